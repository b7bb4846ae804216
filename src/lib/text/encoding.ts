import { isAscii } from 'node:buffer';
import { decodeName, encodeName, type Variables } from '../io/index.js';

/** How a tool sees bytes as characters. Either way, every byte comes out as it went in. */
export interface Encoding {
  /** Whether each byte is a character. */
  readonly bytes: boolean;
  decode(data: Buffer): string;
  encode(text: string): Buffer;
}

export const BYTES: Encoding = {
  bytes: true,
  decode: (data) => data.toString('latin1'),
  encode: (text) => Buffer.from(text, 'latin1'),
};

export const UTF8: Encoding = {
  bytes: false,
  decode: (data) => (isAscii(data) ? data.toString('latin1') : decodeName(data)),
  encode: encodeName,
};

/** Text is UTF-8 unless the C locale is asked for by name. Windows and most containers set no locale at all. */
export function encodingOf({ LC_ALL, LC_CTYPE, LANG }: Variables): Encoding {
  return /^(C|POSIX)$/.test(LC_ALL || LC_CTYPE || LANG || '') ? BYTES : UTF8;
}

/** A word of the command line, or a file's name, in an encoding's characters. */
export function recode(word: string, encoding: Encoding): string {
  return encoding.bytes ? BYTES.decode(encodeName(word)) : word;
}
