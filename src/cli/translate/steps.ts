import type { BaseCommand } from '../base-command.js';

/** The words after `sundry`, such as `['fs', 'rm', '-r', 'dist']`. */
export type CommandLine = readonly string[];

export interface CommandStep {
  readonly line: CommandLine;
  readonly options?: object;
  readonly note?: string;
}

export interface WorkStep {
  readonly work: (command: BaseCommand) => Promise<unknown>;
  readonly note: string;
}

/** One thing that a tool's line does. */
export type Step = CommandLine | CommandStep | WorkStep;

/**
 * A command line with options that are no flags, which the command reads as `toolOptions`.
 *
 * @param note A sentence for `explain` on what they change, or '' if a person would not notice.
 */
export function withOptions<Options extends object>(line: CommandLine, options: Options, note: string): Step {
  return { line, options, note };
}

/**
 * Work that none of our commands does. `command` gives it streams, a stop signal and an exit status.
 *
 * @param note A sentence for `explain` on what it does.
 */
export function work(note: string, run: (command: BaseCommand) => Promise<unknown>): Step {
  return { work: run, note };
}

export function describeStep(step: Step): CommandStep | WorkStep {
  return 'line' in step || 'work' in step ? step : { line: step };
}
