import { CurlCode, TransferError, type UrlResponse } from '../../lib/fetch/index.js';
import { type ByteSink, decodeName, escapeControls } from '../../lib/io/index.js';
import type { Stdout } from '../stdout.js';
import { loadColor, STDOUT } from '../terminal.js';
import { indentJson } from './indent-json.js';

/** More JSON than this is shown as it comes. */
const MAX_INDENTED_BYTES = 16 * 2 ** 20;

function isJson(text: string): boolean {
  try {
    JSON.parse(text);
    return true;
  } catch {
    return false;
  }
}

/** Headers have their control characters escaped on a terminal. */
export function formatHeadsFor(terminal: boolean, heads: string): string {
  return terminal ? heads.split(/\r?\n/).map(escapeControls).join('\n') : heads;
}

export function printHeads(stdout: Stdout, heads: string): Promise<void> {
  return stdout.text(formatHeadsFor(stdout.isTerminal, heads));
}

/** A body on its way to a terminal: JSON is indented, and binary data is refused. */
export class Screen implements ByteSink {
  readonly #stdout: Stdout;
  readonly #response: () => UrlResponse | undefined;
  #headsFirst: boolean;
  #held: Buffer[] | undefined;
  #size = 0;

  /** @param headsFirst The first write holds the headers. */
  constructor(stdout: Stdout, response: () => UrlResponse | undefined, headsFirst: boolean) {
    this.#stdout = stdout;
    this.#response = response;
    this.#headsFirst = headsFirst;
  }

  async write(chunk: Uint8Array): Promise<void> {
    if (this.#headsFirst) {
      this.#headsFirst = false;
      return printHeads(this.#stdout, decodeName(chunk));
    }
    if (this.#size === 0) this.#begin(chunk);
    this.#size += chunk.length;
    if (!this.#held) return this.#stdout.write(chunk);
    this.#held.push(Buffer.from(chunk));
    // A line that is a whole value may be one of an endless stream.
    const wholeLine =
      chunk.at(-1) === 0x0a &&
      this.#held.length === 1 &&
      this.#response()?.size === undefined &&
      isJson(decodeName(chunk).split('\n')[0]!);
    if (wholeLine || this.#size > MAX_INDENTED_BYTES) await this.flush();
  }

  async flush(): Promise<void> {
    if (!this.#held) return;
    const text = decodeName(Buffer.concat(this.#held));
    this.#held = undefined;
    await this.#stdout.text(isJson(text) ? indentJson(text, await loadColor(STDOUT)) : text);
  }

  #begin(chunk: Uint8Array): void {
    const response = this.#response();
    if (chunk.subarray(0, 2000).includes(0)) {
      const decoding = response?.header('content-encoding') ? 'decode it with --compressed, ' : '';
      throw new TransferError(CurlCode.cannotWrite, 'the body is binary, and would garble the terminal', {
        hint: `${decoding}save it with -o FILE, or show it anyway with -o -`,
      });
    }
    if (/^[\w.-]+\/([\w.-]+\+)?json\s*(;|$)/i.test(response?.header('content-type') ?? '')) this.#held = [];
  }
}
