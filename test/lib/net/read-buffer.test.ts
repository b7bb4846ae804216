import fc from 'fast-check';
import { expect, test } from 'vitest';
import { ReadBuffer } from '../../../src/lib/net/tcp/read-buffer.js';

const PATTERNS = { line: /^([^\n]*?)(?:\r?(\n)|$)/, word: /^[ \t]*([^ \t\n]*?)(?:([ \t])|\r?(\n)|$)/ };

/** The same rules, on the whole input at once. */
function expected(text, kinds) {
  return kinds.map((kind) => {
    const [all, value, ...ends] = PATTERNS[kind].exec(text);
    text = text.slice(all.length);
    return [value, ends.find(Boolean) ?? 'eof'];
  });
}

test('words and lines do not depend on how the input is cut into packets', () => {
  const packet = fc.string({ unit: fc.constantFrom(...'ab\xff \t\r\n'), minLength: 1, maxLength: 5 });
  const kinds = fc.array(fc.constantFrom('line', 'word'), { minLength: 1, maxLength: 12 });
  fc.assert(
    fc.property(fc.array(packet, { maxLength: 12 }), kinds, fc.nat(4), (packets, kinds, early) => {
      const buffer = new ReadBuffer();
      const waiting = packets.map((text) => Buffer.from(text, 'latin1'));
      for (const chunk of waiting.splice(0, early)) buffer.push(chunk);
      const results = kinds.map((kind) => {
        const read = buffer[kind]();
        let value;
        while (!(value = read())) {
          if (waiting.length > 0) buffer.push(waiting.shift());
          else buffer.ended = true;
        }
        return [value, buffer.terminator];
      });
      // Decoded last, so that a result which a later packet overwrote would show.
      const decoded = results.map(([value, terminator]) => [value.toString('latin1'), terminator]);
      expect(decoded).toEqual(expected(packets.join(''), kinds));
    }),
    { numRuns: 3000 },
  );
});
