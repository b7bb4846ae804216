import { checkLimit } from '../../../errors/internal.js';
import { asBuffer, LINE_LIMIT } from '../../../io/index.js';
import type { SignatureCheck } from '../types.js';

const LF = 0x0a;
const CR = 0x0d;

/** Where the CRs and NULs start that end at `end`. */
function startOfFiller(bytes: Buffer, start: number, end: number): number {
  while (end > start && (bytes[end - 1] === CR || bytes[end - 1] === 0)) end--;
  return end;
}

/** In text mode gpg drops every CR and NUL from the end of each line, the last included. The RFC drops none. */
export function trimLinesAsGpg(check: SignatureCheck): SignatureCheck {
  let held: Buffer = Buffer.of();
  return {
    finish: () => check.finish(),
    async write(chunk) {
      const bytes = held.length > 0 ? Buffer.concat([held, chunk]) : asBuffer(chunk);
      const trimmed = Buffer.allocUnsafe(bytes.length);
      let [start, length] = [0, 0];
      for (let end; (end = bytes.indexOf(LF, start)) >= 0; start = end + 1) {
        length += bytes.copy(trimmed, length, start, startOfFiller(bytes, start, end));
        trimmed[length++] = LF;
      }
      const open = startOfFiller(bytes, start, bytes.length);
      length += bytes.copy(trimmed, length, start, open);
      checkLimit(LINE_LIMIT, bytes.length - open);
      held = Buffer.from(bytes.subarray(open));
      if (length > 0) await check.write(trimmed.subarray(0, length));
    },
  };
}
