import { Flags } from '@oclif/core';
import type { SocketOption, SocketOptionName } from '../../lib/net/index.js';
import { INT_MAX, levelOf } from '../../lib/net/internal.js';
import { UsageError } from '../errors.js';
import { parseInteger } from '../flags.js';

const SWITCHES = ['off', 'on', 'false', 'true'];

function parseValue(name: string, text: string): number | Uint8Array {
  if (/^hex:([\da-f]{2})+$/i.test(text)) return Buffer.from(text.slice('hex:'.length), 'hex');
  if (/^SO_(RCV|SND)TIMEO$/.test(name)) {
    throw new UsageError(`${name} takes the bytes of a timeval, as hex:…`, {
      hint: 'to close silent connections, use --idle-timeout',
    });
  }
  // A `struct linger`: whether to linger, and for how many seconds.
  if (name === 'SO_LINGER') return new Uint8Array(Int32Array.of(1, parseInteger(text, 0, INT_MAX)).buffer);
  const position = SWITCHES.indexOf(text.toLowerCase());
  return position === -1 ? parseInteger(text, -INT_MAX - 1, INT_MAX) : position % 2;
}

/** Reads `NAME=VALUE`, where the value is a whole number, `on` or `off`, or `hex:` and bytes. */
export function parseSocketOption(text: string): SocketOption {
  const match = /^(\w+)=(.+)$/.exec(text);
  if (!match) throw new UsageError(`'${text}' is not NAME=VALUE`, { hint: 'write it as SO_KEEPALIVE=1' });
  const name = match[1]!.toUpperCase();
  return { level: levelOf(name), name: name as SocketOptionName, value: parseValue(name, match[2]!) };
}

export const socketOptionFlag = Flags.custom<SocketOption>({
  helpValue: 'NAME=VALUE',
  parse: (text) => Promise.resolve(parseSocketOption(text)),
});
