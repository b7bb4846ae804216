import { decodeText, encodeName } from '../../io/index.js';
import { formatScript } from './format.js';

const toUtf16 = (text: string): Buffer => Buffer.from(text, 'utf16le');

const ENCODERS = [encodeName, toUtf16, (text: string) => toUtf16(text).swap16()].flatMap((encode) => [
  encode,
  (text: string) => encode(`\ufeff${text}`),
]);

/** Formats the content of a script file, in the encoding that it was saved in. */
export function formatSaved(bytes: Buffer, name: string): Buffer {
  const text = decodeText(bytes);
  const encode = ENCODERS.find((candidate) => candidate(text).equals(bytes)) ?? encodeName;
  return encode(formatScript(text, { name }));
}
