import { readSync } from 'node:fs';

/** Room that is never touched costs nothing. */
const FIRST_BYTES = 256 * 1024;

/** Memory for one file after another. A page's first use costs more than reading into it does. */
export class ScratchBuffer {
  #buffer = Buffer.allocUnsafeSlow(FIRST_BYTES);

  /** The file's next bytes, between two ASCII texts. They are valid until the next call. */
  read(fd: number, length: number, before = '', after = ''): Buffer {
    const room = before.length + length + after.length;
    if (room > this.#buffer.length) this.#buffer = Buffer.allocUnsafeSlow(room);
    let filled = this.#buffer.write(before, 'latin1');
    for (let count = 1; count > 0 && filled < before.length + length; filled += count)
      count = readSync(fd, this.#buffer, filled, before.length + length - filled, null);
    return this.#buffer.subarray(0, filled + this.#buffer.write(after, filled, 'latin1'));
  }
}
