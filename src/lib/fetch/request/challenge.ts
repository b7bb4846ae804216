import type { Header } from '../transport.js';
import { valuesOf } from './headers.js';

/** One way to log in that a server offers. The scheme and the parameters' names are in lower case. */
export interface Challenge {
  scheme: string;
  parameters: Map<string, string>;
}

/** A scheme, or a parameter of the last one: RFC 9110, section 11.3. */
const ITEM = /([^\s,="]+)(?:\s*=\s*(?:"((?:[^"\\]|\\.)*)"|([^\s,]*)))?/gs;

export function parseChallenges(headers: readonly Header[]): Challenge[] {
  const challenges: Challenge[] = [];
  for (const [, name, quoted, bare] of valuesOf(headers, 'www-authenticate').join().matchAll(ITEM)) {
    const value = quoted?.replace(/\\(.)/gs, '$1') ?? bare;
    if (value === undefined) challenges.push({ scheme: name!.toLowerCase(), parameters: new Map() });
    else challenges.at(-1)?.parameters.set(name!.toLowerCase(), value);
  }
  return challenges;
}
