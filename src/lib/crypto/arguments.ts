import { IllegalArgumentError } from '../errors/index.js';

/** @param what Starts the message, as in "the number of bytes". */
export function checkWholeNumber(what: string, value: number, min = 1, max = Infinity): void {
  if (Number.isInteger(value) && value >= min && value <= max) return;
  const range = max === Infinity ? `of at least ${min}` : `from ${min} to ${max}`;
  throw new IllegalArgumentError(`${what} must be a whole number ${range}, not ${value}`);
}

/** A passphrase, or a function that is asked for it only if it is needed. */
export type Passphrase = string | (() => string | Promise<string>);

export async function resolvePassphrase(passphrase: Passphrase | undefined): Promise<string> {
  const text = typeof passphrase === 'function' ? await passphrase() : passphrase;
  if (!text)
    throw new IllegalArgumentError(text === '' ? 'the passphrase is empty' : 'a passphrase is needed');
  return text;
}
