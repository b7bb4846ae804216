import { BadFormatError } from '../../errors/index.js';
import { type Bytes, toBuffer } from '../bytes.js';

/* SSH's binary encoding (RFC 4251). */

export function damagedSshKey(cause?: unknown): BadFormatError {
  return new BadFormatError('the SSH key is damaged', { cause });
}

export class SshReader {
  readonly #bytes: Buffer;
  readonly #damaged: () => Error;
  #at = 0;

  constructor(bytes: Buffer, damaged: () => Error = damagedSshKey) {
    this.#bytes = bytes;
    this.#damaged = damaged;
  }

  /** All that has been read. */
  get taken(): Buffer {
    return this.#bytes.subarray(0, this.#at);
  }

  get done(): boolean {
    return this.#at === this.#bytes.length;
  }

  take(count: number): Buffer {
    if (this.#at + count > this.#bytes.length) throw this.#damaged();
    return this.#bytes.subarray(this.#at, (this.#at += count));
  }

  number(): number {
    return this.take(4).readUInt32BE();
  }

  bytes(): Buffer {
    return this.take(this.number());
  }

  text(): string {
    return this.bytes().toString('latin1');
  }

  integer(): bigint {
    return BigInt(`0x0${this.bytes().toString('hex')}`);
  }

  /** Refuses anything after the last field. */
  end(): void {
    if (!this.done) throw this.#damaged();
  }
}

/** A number is written as four bytes, and anything else with its length before it. */
export function writeSsh(...fields: (Bytes | number)[]): Buffer {
  return Buffer.concat(
    fields.flatMap((field) => {
      const bytes = typeof field === 'number' ? [] : [toBuffer(field)];
      const word = Buffer.alloc(4);
      word.writeUInt32BE(bytes[0]?.length ?? (field as number));
      return [word, ...bytes];
    }),
  );
}

/** The bytes of a number that is not negative, in their shortest signed form. */
export function sshInteger(bytes: Buffer): Buffer {
  const digits = bytes.subarray(Math.max(0, bytes.findIndex(Boolean)));
  return digits[0]! < 0x80 ? digits : Buffer.concat([Buffer.of(0), digits]);
}
