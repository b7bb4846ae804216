import type { SundryError } from '../../lib/errors/index.js';
import { UnsafeLineError, UsageError } from '../errors.js';
import type { ToolLine } from './line.js';
import type { Step } from './steps.js';

export { type CommandLine, type Step, withOptions, work } from './steps.js';

/** What becomes of one of a tool's flags. */
export type FlagMeaning =
  /** Sundry's words for it, which the flag's value follows. They are gathered in {@link ToolLine.passed}. */
  | string
  | { readonly kind: 'special' | 'ignored' | 'refused'; readonly text: string }
  | { readonly kind: 'help' | 'version' };

/** A flag that `translate` reads for itself. `text` says what it does, for the help and the manual. */
export const special = (text: string): FlagMeaning => ({ kind: 'special', text });
/** A flag that changes no file, no stdout and no status. */
export const ignored = (text = 'No effect'): FlagMeaning => ({ kind: 'ignored', text });
/** A flag that is refused with a hint of its own. Any that the table lacks is refused without one. */
export const refused = (hint: string): FlagMeaning => ({ kind: 'refused', text: hint });
/** Further spellings of `--help` and `--version`, which every tool has. */
export const HELP: FlagMeaning = { kind: 'help' };
export const VERSION: FlagMeaning = { kind: 'version' };

/** Another tool's command line in Sundry's terms. Each file of src/cli/tools exports one, named by the file. */
export interface Tool {
  /** The Sundry commands that do its work, the nearest first. A tool that does its own work has none. */
  readonly commands: readonly string[];
  /** Lines as they stand after the tool's name, for the help and the manual. */
  readonly examples: readonly string[];
  /**
   * Keyed as in a manual: `-f, --force`, `-C, --directory DIR`, or `-I, --iso-8601 [FORM]` for a value that may
   * be left out and must be attached. A spelling such as `-nc` or `-base64` is matched as a whole word.
   */
  readonly flags: Readonly<Record<string, FlagMeaning>>;
  /**
   * The tool's status for a failure, by the `code` of the last error that was reported or else by our status.
   * What the table lacks stays as it is.
   */
  readonly statuses?: Readonly<Record<string, number>>;
  /** Outranks `statuses`, for a status that a table cannot give. It gets the errors of one command line. */
  readonly statusOf?: (errors: readonly SundryError[], status: number) => number | undefined;
  /** Where our safety rules give another result than the tool's. Sentences for the manual. */
  readonly differences?: readonly string[];
  /**
   * `mixed`, the default, takes flags anywhere before `--`. `first` takes them up to the first operand. With
   * `none` every word is an operand, and the table serves only the help and the manual.
   */
  readonly flagPlace?: 'mixed' | 'first' | 'none';
  /** Run the remaining steps after one has failed. The last failure gives the status. */
  readonly keepGoing?: boolean;
  /** Whether it needs a process of its own. The default is what its commands say. */
  readonly ownsProcess?: boolean;
  /** Rewrites the words before they are scanned, for forms such as `tar xzf`. */
  readonly prepare?: (argv: readonly string[]) => readonly string[];
  /** Variables for the command lines, by name. Our commands take no secret as an argument. */
  readonly secrets?: (line: ToolLine) => Readonly<Record<string, string>>;
  /** Does no I/O. Calls {@link refuse} for whatever it cannot say exactly. */
  readonly translate: (line: ToolLine) => readonly Step[];
}

/** Ends a translation with status 2. The tool's name goes before `message`, and its nearest command is the default hint. */
export function refuse(message: string, hint?: string): never {
  throw new UsageError(message, { hint });
}

/** As {@link refuse}, for a line that is dangerous. A shell does not hand it to the system's program. */
export function refuseUnsafe(message: string, hint?: string): never {
  throw new UnsafeLineError(message, { hint });
}
