import fc from 'fast-check';
import { expect, test } from 'vitest';
import { exitStatusOf } from '../../../src/cli/errors.js';
import { parseSocketOption } from '../../../src/cli/net/sockopt.js';

test.each([
  ['SO_RCVBUF=65536', 'SOL_SOCKET', 65_536],
  ['tcp_nodelay=ON', 'IPPROTO_TCP', 1],
  ['IPV6_V6ONLY=false', 'IPPROTO_IPV6', 0],
  ['SO_LINGER=5', 'SOL_SOCKET', new Uint8Array(Int32Array.of(1, 5).buffer)],
  ['SO_RCVTIMEO=hex:01fF', 'SOL_SOCKET', Buffer.of(1, 255)],
])('%s', (text, level, value) => {
  expect(parseSocketOption(text)).toEqual({ level, name: text.split('=')[0].toUpperCase(), value });
});

test.each(['SO_RCVBUF', 'SO_RCVBUF=', 'SO_RCVBUF=big', 'SO_RCVBUF=hex:1', 'SO_RCVTIMEO=5', '__proto__=1'])(
  '%s is refused',
  (text) => expect(() => parseSocketOption(text)).toThrow(),
);

test('any text gives an option or a usage error', () => {
  const unit = fc.constantFrom('SO_LINGER=', 'IP_TTL=', '=', 'hex:', '0', '99999', '-', 'on', 'f', '\n');
  fc.assert(
    fc.property(fc.string({ unit, maxLength: 4 }), (text) => {
      let option;
      try {
        option = parseSocketOption(text);
      } catch (error) {
        return void expect(exitStatusOf(error)).toBe(2);
      }
      expect(option.value instanceof Uint8Array || option.value === (option.value | 0)).toBe(true);
    }),
    { numRuns: 1000 },
  );
});
