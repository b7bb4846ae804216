import { SundryError } from '../../errors/index.js';

/** A shell script is malformed, or uses a construct that this shell lacks. */
export class ShellSyntaxError extends SundryError {
  override name = 'ShellSyntaxError';
  override readonly code: string = 'ERR_SHELL_SYNTAX';
  /** Counted from 1. */
  readonly line: number;

  constructor(message: string, line: number, hint?: string) {
    super(message, { hint });
    this.line = line;
  }
}

export const LACKING_HINT = "it needs the system's bash";
export const BASH_HINT = "run the script with 'sundry bash', or name bash on its #! line";
