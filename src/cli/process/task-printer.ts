import type { ChalkInstance } from 'chalk';
import { asBuffer, encodeName, escapeControls } from '../../lib/io/index.js';
import type { TaskInfo, TaskResult } from '../../lib/process/index.js';
import type { StreamName, TaskStreams } from './task-streams.js';

export interface PrinterOptions {
  /** Each line carries its task's name. */
  label: boolean;
  /** A task's stdout is kept back until the task ends. */
  group: boolean;
  colors: Record<StreamName, ChalkInstance | undefined>;
}

const COLORS = ['cyan', 'magenta', 'yellow', 'blue', 'green', 'cyanBright', 'magentaBright'] as const;
const NEWLINE = 0x0a;
const MOST_GROUPED_BYTES = 64 * 2 ** 20;

/** Shows the lines of several tasks side by side. */
export class TaskPrinter {
  readonly #streams: TaskStreams;
  readonly #options: PrinterOptions;
  /** For each destination, whose line it is that has not ended. */
  readonly #unfinished: Partial<Record<StreamName, { task: TaskInfo; stream: StreamName }>> = {};
  readonly #grouped = new Map<TaskInfo, { chunks: Uint8Array[]; bytes: number }>();
  #tasks: readonly TaskInfo[] = [];
  #width = 0;

  constructor(streams: TaskStreams, options: PrinterOptions) {
    this.#streams = streams;
    this.#options = options;
  }

  plan(tasks: readonly TaskInfo[]): void {
    this.#tasks = tasks;
    this.#width = Math.max(...tasks.map(({ name }) => escapeControls(name).length));
  }

  heading(task: TaskInfo, name: string, command: string): Promise<void> {
    const text = escapeControls(`> ${name}: ${command}`);
    return this.#write(task, 'stderr', encodeName(`${this.#options.colors.stderr?.dim(text) ?? text}\n`));
  }

  async lines(task: TaskInfo, stream: StreamName, lines: Uint8Array): Promise<void> {
    if (!this.#options.group || stream === 'stderr') return this.#write(task, stream, lines);
    const group = this.#grouped.get(task) ?? { chunks: [], bytes: 0 };
    this.#grouped.set(task, group);
    group.chunks.push(lines);
    if ((group.bytes += lines.length) > MOST_GROUPED_BYTES) await this.release(task);
  }

  /** Prints what has been kept back for a task. */
  async release(task: TaskInfo): Promise<void> {
    const chunks = this.#grouped.get(task)?.chunks ?? [];
    this.#grouped.delete(task);
    await Promise.all(chunks.map((chunk) => this.#write(task, 'stdout', chunk)));
  }

  async finish(): Promise<void> {
    for (const task of this.#tasks) await this.release(task);
    for (const stream of ['stdout', 'stderr'] as const) {
      const open = this.#unfinished[stream];
      // Without labels, stdout stays byte for byte what a lone task wrote.
      if (open && (this.#options.label || open.stream === 'stderr'))
        await this.#streams.write(open.stream, Buffer.of(NEWLINE));
    }
  }

  summary(results: readonly TaskResult[]): Promise<void> {
    const color = this.#options.colors.stderr;
    const rows = results.map(({ outcome, status, milliseconds }, at) => {
      const words = (outcome === 'failed' ? `failed (${status})` : outcome).padEnd('failed (255)'.length);
      const paint = color?.[outcome === 'succeeded' ? 'green' : outcome === 'failed' ? 'red' : 'dim'];
      const time = outcome === 'skipped' ? '' : `${(milliseconds / 1000).toFixed(2)}s`;
      return `${this.#label(this.#tasks[at]!, 'stderr')}${paint?.(words) ?? words} ${time}`.trimEnd();
    });
    return this.#streams.write('stderr', encodeName(`\n${rows.join('\n')}\n`));
  }

  #label(task: TaskInfo, stream: StreamName): string {
    const text = `[${escapeControls(task.name).padEnd(this.#width)}]`;
    const paint = this.#options.colors[stream]?.[COLORS[this.#tasks.indexOf(task) % COLORS.length]!];
    return `${paint?.(text) ?? text} `;
  }

  #write(task: TaskInfo, stream: StreamName, lines: Uint8Array): Promise<void> {
    const destination = this.#streams.areOne ? 'stdout' : stream;
    const open = this.#unfinished[destination];
    this.#unfinished[destination] = lines.at(-1) === NEWLINE ? undefined : { task, stream };
    const continues = open?.task === task && open.stream === stream;
    const breaksIn = open !== undefined && !continues;
    if (!this.#options.label)
      return this.#streams.write(stream, breaksIn ? Buffer.concat([Buffer.of(NEWLINE), lines]) : lines);
    // Latin-1 is a byte a character, so output in any encoding passes unchanged.
    const label = encodeName(this.#label(task, stream)).toString('latin1');
    const text = asBuffer(lines).toString('latin1');
    const labelled = text.slice(0, -1).split('\n').join(`\n${label}`) + text.slice(-1);
    const start = continues ? '' : breaksIn ? `\n${label}` : label;
    return this.#streams.write(stream, Buffer.from(start + labelled, 'latin1'));
  }
}
