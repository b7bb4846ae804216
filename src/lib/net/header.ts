import { IllegalArgumentError } from '../errors/index.js';

/** Splits `Name: value`, and drops the blanks around both. The value may be empty. */
export function splitHeader(text: string): [name: string, value: string] {
  const [, name, value] = /^[ \t]*([^:\s]+)[ \t]*:[ \t]*(.*)$/s.exec(text) ?? [];
  // The text stays out of the message, since it may be a token that lacks its name.
  if (name === undefined) throw new IllegalArgumentError("a header is not written as 'Name: value'");
  return [name, value!.replace(/(?<![ \t])[ \t]+$/, '')];
}
