import { constants } from 'node:os';
import { UsageError } from '../errors.js';

export function parseSignal(text: string): NodeJS.Signals {
  const wanted = text.toUpperCase().replace(/^(SIG)?/, 'SIG');
  const found = Object.entries(constants.signals).find(([name, n]) => name === wanted || String(n) === text);
  if (!found) throw new UsageError(`'${text}' is not a signal`, { hint: 'write it as TERM, SIGINT or 9' });
  return found[0] as NodeJS.Signals;
}
