import { isUtf8 } from 'node:buffer';
import { DecodeError } from '../../errors/index.js';
import { asBuffer, encodeName } from '../../io/index.js';
import { checkWhole } from '../runtime/checks.js';
import { checkPosition } from './arrays.js';
import { defineGroup, pure } from './entry.js';

function decode(bytes: Buffer): string {
  if (isUtf8(bytes)) return bytes.toString();
  throw new DecodeError('the bytes are not UTF-8', { hint: 'show them with ToHex or ToBase64' });
}

export const BYTES = defineGroup(() => import('../../crypto/index.js'), {
  title: 'Bytes',
  intro: 'Wherever `Bytes` are wanted, a `Text` stands for its UTF-8.',
  routines: [
    pure('Bytes ToBytes(Text text)', 'Its UTF-8.', encodeName),
    pure('Bytes ToBytes(Number[] values)', 'From numbers from 0 to 255.', (values: number[]) =>
      Buffer.from(values.map((value) => checkWhole('byte', value, 0, 255))),
    ),
    pure('Text Decode(Bytes bytes)', 'Reads UTF-8. Anything else is a `DecodeError`.', decode),
    pure('Number Length(Bytes bytes)', 'The number of bytes.', (bytes: Buffer) => bytes.length),
    pure(
      'Bytes Slice(Bytes bytes, Number from, Number to = Infinity)',
      'From `from` up to but not including `to`. A negative position counts from the end.',
      (bytes: Buffer, from: number, to: number) => bytes.subarray(checkPosition(from), checkPosition(to)),
    ),
    pure('Text ToHex(Bytes bytes)', 'In lower case.', (bytes: Buffer) => bytes.toString('hex')),
    pure('Text ToBase64(Bytes bytes)', 'With padding.', (bytes: Buffer) => bytes.toString('base64')),
    {
      signature: 'Bytes FromHex(Text hex)',
      doc: 'Takes either case.',
      effects: [],
      make:
        ({ CryptoBuffer }) =>
        (hex: string) =>
          asBuffer(CryptoBuffer.fromHex(hex)),
    },
    {
      signature: 'Bytes FromBase64(Text base64)',
      doc: 'Padding is optional.',
      effects: [],
      make:
        ({ CryptoBuffer }) =>
        (text: string) =>
          asBuffer(CryptoBuffer.fromBase64(text)),
    },
  ],
});
