import { IllegalArgumentError } from '../../errors/index.js';
import { encodeName } from '../../io/index.js';
import { splitHeader } from '../../net/internal.js';
import type { Credentials, Header } from '../transport.js';

/** Headers by name, or in pairs where names repeat. `null` leaves out a header that Sundry would send. */
export type HeaderList =
  Readonly<Record<string, string | null>> | Iterable<readonly [name: string, value: string | null]>;

/** A header to send or, with `null`, to leave out. */
export type HeaderChoice = readonly [name: string, value: string | null];

export const TOKEN = /^[\w!#$%&'*+.^`|~-]+$/;

/** The values of a header, whatever the case of its name. */
export function valuesOf<V>(headers: readonly (readonly [string, V])[], name: string): V[] {
  const wanted = name.toLowerCase();
  return headers.filter(([other]) => other.toLowerCase() === wanted).map(([, value]) => value);
}

export function omitHeaders<H extends HeaderChoice>(headers: readonly H[], names: RegExp): H[] {
  return headers.filter(([name]) => !names.test(name));
}

export function listHeaderChoices(list: HeaderList = []): HeaderChoice[] {
  return Symbol.iterator in list ? [...list] : Object.entries(list);
}

/** In curl's notation, `Name: value` sends a header, `Name:` leaves it out, and `Name;` sends it empty. */
export function parseHeaderLine(text: string): HeaderChoice {
  const empty = /^([^:;\s]+);[ \t]*$/.exec(text);
  if (empty) return [empty[1]!, ''];
  const [name, value] = splitHeader(text);
  return [name, value || null];
}

/** Refuses what could end a header early. The messages leave the value out, since it may be a secret. */
export function encodeHeaders(list?: HeaderList): HeaderChoice[] {
  return listHeaderChoices(list).map(([name, value]) => {
    if (!TOKEN.test(name)) throw new IllegalArgumentError(`'${name}' is not a valid header name`);
    if (value === null) return [name, null];
    if (/[\0-\x08\n-\x1f\x7f]/.test(value)) {
      const what = /[\r\n]/.test(value) ? 'a line break' : 'a control character';
      throw new IllegalArgumentError(`the value of the header '${name}' has ${what}`);
    }
    return [name, encodeName(String(value)).toString('latin1')];
  });
}

/** A chosen header replaces the default of its name. */
export function mergeHeaders(
  defaults: Readonly<Record<string, string | null | undefined>>,
  chosen: readonly HeaderChoice[],
): Header[] {
  const kept = Object.entries(defaults).filter(([name]) => valuesOf(chosen, name).length === 0);
  return [...kept, ...chosen].filter((header): header is [string, string] => typeof header[1] === 'string');
}

/** Adds a header, unless there is one of its name. */
export function addUnlessChosen(headers: Header[], [name, value]: Header): void {
  if (valuesOf(headers, name).length === 0) headers.push([name, value]);
}

export function encodeBasicAuth({ username, password = '' }: Credentials): string {
  return `Basic ${encodeName(`${username}:${password}`).toString('base64')}`;
}
