import { UsageError } from '../errors.js';

/** A word that the command has no use for, and that may come from another tool's line. */
export class StrayWordError extends UsageError {
  constructor(
    message: string,
    readonly word: string,
    readonly role: 'flag' | 'operand',
    hint?: string,
  ) {
    super(message, { hint });
  }
}
