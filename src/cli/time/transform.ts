import { type SundryError, toSundryError } from '../../lib/errors/index.js';
import { convertTime, type TimeValue } from '../../lib/time/index.js';
import {
  atLine,
  Block,
  CommonForm,
  forInstants,
  readBlocks,
  render,
  TextWriter,
  toZone,
  type Write,
  type WriteInstant,
} from '../../lib/time/internal.js';
import type { BaseCommand } from '../base-command.js';
import { createTimeWriter, NEWLINE } from './print.js';
import { createReader, type Settings } from './settings.js';

/** Reading takes little of the time, so it is not worth a trip through the thread pool. */
export const READING = { chunkSize: 512 * 1024, readAhead: false };

const CR = 0x0d;

/** Answers a list a block at a time. Blank lines have no answer. */
class ListAnswerer {
  readonly out = new TextWriter();
  /** The number of the last line that was begun. */
  line = 0;
  readonly #read: (text: string) => TimeValue;
  readonly #write: Write<TimeValue>;
  readonly #settings: Settings;
  readonly #writeInstant: WriteInstant;
  readonly #common = new CommonForm();
  #block = new Block('');
  #next = 0;
  /** The length of the output before the last line. */
  #whole = 0;

  constructor(settings: Settings, write: Write<TimeValue>) {
    this.#read = createReader(settings, true);
    this.#write = write;
    this.#writeInstant = forInstants(write);
    this.#settings = settings;
  }

  load(block: Block): void {
    this.#block = block;
    this.#next = 0;
  }

  /** Goes to the end of the block, or returns the error of a line that fails. */
  run(): SundryError | undefined {
    const { ascii, length, lineEnd } = this.#block;
    const bytes = this.#settings.inputFormat === undefined && lineEnd === '\n' ? ascii?.bytes : undefined;
    try {
      while (this.#next < length) {
        if (bytes) this.#answerCommonLines(bytes, length);
        if (this.#next < length) this.#answerLine(this.#block.text, lineEnd);
      }
      return undefined;
    } catch (error) {
      this.out.rewind(this.#whole);
      return atLine(toSundryError(error), this.line);
    }
  }

  #beginLine(next: number): void {
    this.#whole = this.out.length;
    this.#next = next;
    this.line++;
  }

  /** Most lines can be read where they are, without a string or a value of their own. Stops at any other. */
  #answerCommonLines(bytes: Uint8Array, length: number): void {
    const [common, out, settings, writeInstant] = [
      this.#common,
      this.out,
      this.#settings,
      this.#writeInstant,
    ];
    const zone = settings.zone === undefined ? undefined : toZone(settings.zone);
    while (this.#next < length) {
      let end = common.read(bytes, this.#next);
      if (end < 0) return;
      if (bytes[end] === CR) end++;
      if (bytes[end] !== NEWLINE) return;
      this.#beginLine(end + 1);
      if (zone !== undefined && common.hasOffset)
        writeInstant(common.wall - common.offset, common.microsecond, zone, out);
      else this.#write(convertTime(common.toValue(), settings), out);
      out.code(NEWLINE);
    }
  }

  #answerLine(text: string, lineEnd: string): void {
    const start = this.#next;
    let end = text.indexOf(lineEnd, start);
    if (end < 0) end = text.length;
    this.#beginLine(end + 1);
    while (end > start && text.charCodeAt(end - 1) === CR) end--;
    const line = text.slice(start, end);
    if (line.trim() === '') return;
    this.#write(this.#read(line), this.out);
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
