import type { ByteSink } from '../../io/index.js';
import { CutGuard } from './cut-guard.js';

/** Where a pipeline's blocks go. */
export interface BlockEncoder {
  /** How many blocks may be on their way at once. */
  depth: number;
  /** Default: 1 MiB. */
  blockBytes?: number;
  /** Whether the output could pass for whole after any of its chunks. */
  framed?: boolean;
  /** Called in order. `block` stays untouched until the result has been written. */
  encode(block: Buffer, last: boolean): Promise<Uint8Array[]>;
  /** Is given each chunk back once it has been written. */
  recycle?(chunk: Uint8Array): void;
  /** Ends its threads, if it has any. */
  close?(): Promise<void>;
}

export const UNCOMPRESSED: BlockEncoder = { depth: 2, encode: (block) => Promise.resolve([block]) };

/** The gzip stream's bytes depend on this, so a change breaks the promise of reproducible archives. */
const BLOCK_BYTES = 2 ** 20;

/** Gathers bytes into large blocks, which are encoded and written, in order, while the next ones fill. */
export class BlockOutput {
  readonly #guard: CutGuard;
  readonly #encoder: BlockEncoder;
  /** Each resolves to its block once that is free again. */
  readonly #underway: Promise<Buffer>[] = [];
  #block: Buffer;
  #used = 0;
  /** The bytes of the blocks before this one. */
  #sent = 0;
  #abandoned = false;

  /** @param isPipe Whether the sink may be one. */
  constructor(sink: ByteSink, encoder: BlockEncoder, isPipe = true) {
    this.#guard = new CutGuard(sink, isPipe);
    this.#encoder = encoder;
    this.#block = Buffer.allocUnsafeSlow(encoder.blockBytes ?? BLOCK_BYTES);
  }

  /**
   * Adds `length` bytes. `fill` puts some of them straight into the block, at most `room`, and returns how many.
   */
  async add(length: number, fill: (block: Buffer, at: number, room: number) => number): Promise<void> {
    for (let left = length; left > 0;) {
      if (this.#used === this.#block.length) await this.#advance();
      const count = fill(this.#block, this.#used, Math.min(left, this.#block.length - this.#used));
      this.#used += count;
      left -= count;
    }
  }

  addBytes(bytes: Uint8Array): Promise<void> {
    let done = 0;
    return this.add(
      bytes.length,
      (block, at, room) => (block.set(bytes.subarray(done, (done += room)), at), room),
    );
  }

  addZeros(length: number): Promise<void> {
    return this.add(length, (block, at, room) => (block.fill(0, at, at + room), room));
  }

  /** Says that a reader may not notice a cut just before or within the next `length` bytes. */
  avoidCutIn(length: number): void {
    const start = this.#sent + this.#used;
    if (this.#encoder === UNCOMPRESSED) this.#guard.avoid(start, start + length - 1);
  }

  async finish(): Promise<void> {
    await this.#send(true);
    await this.#guard.finish();
  }

  /** Starts no further write, and waits for one in progress, after which the sink may be closed. */
  async abandon(): Promise<void> {
    this.#abandoned = true;
    await this.#encoder.close?.();
    await Promise.allSettled(this.#underway);
  }

  async #advance(): Promise<void> {
    void this.#send(false);
    const full = this.#underway.length >= this.#encoder.depth;
    this.#block = full ? await this.#underway.shift()! : Buffer.allocUnsafeSlow(this.#block.length);
    this.#sent += this.#used;
    this.#used = 0;
  }

  #send(last: boolean): Promise<Buffer> {
    const block = this.#block;
    const encoding = this.#encoder.encode(block.subarray(0, this.#used), last);
    const previous = this.#underway.at(-1);
    const sending = (async () => {
      await previous;
      for (const chunk of await encoding) {
        if (this.#abandoned) break;
        await (this.#encoder.framed && !last ? this.#guard.writePart(chunk) : this.#guard.write(chunk));
        this.#encoder.recycle?.(chunk);
      }
      return block;
    })();
    // A failure is met later, when this block's turn comes to be awaited.
    encoding.catch(() => {});
    sending.catch(() => {});
    this.#underway.push(sending);
    return sending;
  }
}
