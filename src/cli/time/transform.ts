import { toSundryError } from '../../lib/errors/index.js';
import { splitLines } from '../../lib/io/index.js';
import type { TimeValue } from '../../lib/time/index.js';
import { atLine, readBlocks, render, TextWriter, type Write } from '../../lib/time/internal.js';
import type { BaseCommand } from '../base-command.js';
import { createTimeWriter, NEWLINE } from './print.js';
import { createReader, type Settings } from './settings.js';

/** Small enough that a chunk's lines are collected while they are young. */
export const CHUNK_SIZE = 64 * 1024;

/** Writes the results of the lines from `start` on, and returns at the first that fails. Blank lines have none. */
function writeLines(
  lines: readonly string[],
  start: number,
  write: Write<string>,
  out: TextWriter,
): [index: number, error: unknown] | undefined {
  let [index, whole] = [start, out.length];
  try {
    for (; index < lines.length; index++) {
      const line = lines[index]!;
      if (line === '' || (line.charCodeAt(0) <= 0x20 && line.trim() === '')) continue;
      write(line, out);
      out.code(NEWLINE);
      whole = out.length;
    }
    return undefined;
  } catch (error) {
    out.rewind(whole);
    return [index, error];
  }
}

async function answerStdin(command: BaseCommand, write: Write<string>): Promise<void> {
  const [input, out] = [await command.openInput(), new TextWriter()];
  let linesBefore = 0;
  await command.writeOutput(
    undefined,
    async (sink) => {
      for await (const block of readBlocks(input.chunks({ signal: command.signal, chunkSize: CHUNK_SIZE }))) {
        const lines = splitLines(block.includes('\n') ? block : block.replaceAll('\r', '\n'));
        for (let next = 0; next < lines.length;) {
          const [index = lines.length, error] = writeLines(lines, next, write, out) ?? [];
          await sink.write(out.take());
          next = index + 1;
          if (error) await command.fail(atLine(toSundryError(error), linesBefore + next));
        }
        linesBefore += lines.length;
      }
    },
    { inputs: ['-'] },
  );
}

/** Prints what `write` makes of each TIME, and for `-` of each line of stdin. Only a lone bad TIME is a usage error. */
export async function answerEach(
  command: BaseCommand,
  operands: readonly string[],
  settings: Settings,
  write: Write<TimeValue>,
): Promise<void> {
  const read = createReader(settings, operands.length > 1 || operands[0] === '-');
  const answer: Write<string> = (text, out) => write(read(text), out);
  const answerOperand = (operand: string): Promise<void> =>
    operand === '-' ? answerStdin(command, answer) : command.stdout.text(`${render(answer, operand)}\n`);
  await (operands.length === 1 ? answerOperand(operands[0]!) : command.forEachInput(operands, answerOperand));
}

/** {@link answerEach} for the commands whose answer is a time. */
export function transformEach(
  command: BaseCommand,
  operands: readonly string[],
  settings: Settings,
  change?: (value: TimeValue) => TimeValue,
): Promise<void> {
  const write = createTimeWriter(command, settings);
  return answerEach(command, operands, settings, change ? (value, out) => write(change(value), out) : write);
}
