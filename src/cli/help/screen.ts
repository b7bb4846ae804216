import { STDOUT, terminalColumns, usesColor } from '../terminal.js';
import { Page } from './page.js';

const PLAIN_WIDTH = 80;
const WIDEST = 110;

/** An empty page for stdout. */
export function newPage(): Page {
  return new Page(Math.min(terminalColumns() ?? PLAIN_WIDTH, WIDEST), usesColor(STDOUT));
}
