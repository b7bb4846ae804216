import { type SundryError, toSundryError } from '../../lib/errors/index.js';
import { convertTime, type TimeValue } from '../../lib/time/index.js';
import {
  atLine,
  lineEndOf,
  readBlocks,
  readCommonForm,
  render,
  TextWriter,
  type Write,
} from '../../lib/time/internal.js';
import type { BaseCommand } from '../base-command.js';
import { createTimeWriter, NEWLINE } from './print.js';
import { createReader, type Settings } from './settings.js';

/** Chunks that are small enough to be collected while they are young, and so not worth a trip through the thread pool. */
export const READING = { chunkSize: 64 * 1024, readAhead: false };

const CR = 0x0d;

/** Answers a list a block at a time. Blank lines have no answer. */
class ListAnswerer {
  readonly out = new TextWriter();
  /** The number of the last line that was begun. */
  line = 0;
  readonly #read: (text: string) => TimeValue;
  readonly #write: Write<TimeValue>;
  readonly #settings: Settings;
  #text = '';
  #next = 0;

  constructor(settings: Settings, write: Write<TimeValue>) {
    this.#read = createReader(settings, true);
    this.#write = write;
    this.#settings = settings;
  }

  load(text: string): void {
    this.#text = text;
    this.#next = 0;
  }

  /** Goes to the end of the block, or returns the error of a line that fails. */
  run(): SundryError | undefined {
    const [text, out, lineEnd] = [this.#text, this.out, lineEndOf(this.#text)];
    let whole = out.length;
    try {
      for (let start; (start = this.#next) < text.length; whole = out.length) {
        let end = text.indexOf(lineEnd, start);
        if (end < 0) end = text.length;
        this.#next = end + 1;
        this.line++;
        while (end > start && text.charCodeAt(end - 1) === CR) end--;
        this.#answer(text, start, end);
      }
      return undefined;
    } catch (error) {
      out.rewind(whole);
      return atLine(toSundryError(error), this.line);
    }
  }

  #answer(text: string, start: number, end: number): void {
    const settings = this.#settings;
    // Most lines can be read where they are, without a string of their own.
    const common = settings.inputFormat === undefined ? readCommonForm(text, start, end) : undefined;
    const line = common ? '' : text.slice(start, end);
    if (!common && line.trim() === '') return;
    this.#write(common ? convertTime(common, settings) : this.#read(line), this.out);
    this.out.code(NEWLINE);
  }
}

async function answerStdin(command: BaseCommand, answerer: ListAnswerer): Promise<void> {
  const chunks = (await command.openInput()).chunks({ signal: command.signal, ...READING });
  await command.writeOutput(
    undefined,
    async (sink) => {
      for await (const block of readBlocks(chunks)) {
        answerer.load(block);
        for (;;) {
          const error = answerer.run();
          await sink.write(answerer.out.take());
          if (!error) break;
          await command.fail(error);
        }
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
  const read = createReader(settings, operands.length > 1);
  const answer: Write<string> = (text, out) => write(read(text), out);
  const answerOperand = (operand: string): Promise<void> =>
    operand === '-'
      ? answerStdin(command, new ListAnswerer(settings, write))
      : command.stdout.text(`${render(answer, operand)}\n`);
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
