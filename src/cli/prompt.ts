import { openSync } from 'node:fs';
import { AbortError, EofError } from '../lib/errors/index.js';
import { abortable } from '../lib/io/index.js';
import { UsageError } from './errors.js';
import { raiseInterrupt } from './signals.js';
import type { Stderr } from './stderr.js';

/**
 * Asks for a secret without echoing it. It reads the terminal itself, so stdin stays free for data.
 *
 * @param hint How to give the secret where there is no terminal.
 */
export async function promptSecret(
  question: string,
  { stderr, signal, hint }: { stderr: Stderr; signal: AbortSignal; hint: string },
): Promise<string> {
  let fd: number;
  try {
    fd = openSync(process.platform === 'win32' ? '\\\\.\\CONIN$' : '/dev/tty', 'r+');
  } catch (cause) {
    throw new UsageError('there is no terminal to ask for a secret on', { hint, cause });
  }
  const { ReadStream } = await import('node:tty');
  const { createInterface } = await import('node:readline');
  const input = new ReadStream(fd);
  // With no output stream, readline edits the line and echoes nothing.
  const lines = createInterface({ input, terminal: true, historySize: 0 });
  stderr.text(question);
  try {
    const answer = new Promise<string>((resolve, reject) => {
      lines.once('line', resolve);
      lines.once('close', () => reject(new EofError('nothing was typed')));
      // In raw mode Ctrl-C is a key, and the signal is ours to raise.
      lines.once('SIGINT', () => {
        raiseInterrupt();
        reject(new AbortError('interrupted'));
      });
    });
    return await abortable(answer, signal);
  } finally {
    lines.close();
    input.destroy();
    stderr.text('\n');
  }
}
