import { isTerminal, STDOUT, usesColor } from '../terminal.js';
import { Page } from './page.js';

const PLAIN_WIDTH = 80;
const WIDEST = 110;

/** An empty page for stdout. */
export function newPage(): Page {
  const columns = isTerminal(STDOUT) ? process.stdout.columns : 0;
  return new Page(Math.min(columns || PLAIN_WIDTH, WIDEST), usesColor(STDOUT));
}
