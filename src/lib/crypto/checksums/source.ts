import { checkLimit } from '../../errors/internal.js';
import { decodeText, type Input, readLineBatches, splitLines, TEXT_FILE_LIMIT } from '../../io/index.js';
import { inContext } from '../errors.js';
import { warn } from '../keys/source.js';
import {
  beginsClearsigned,
  type Clearsigned,
  findClearsigned,
  signedLinesInPlace,
} from '../signatures/openpgp/clearsigned.js';
import { blankEmbeddedSignature, hasEmbeddedMessage } from '../signatures/signify.js';
import type { Verification, VerifyFileOptions } from '../signatures/types.js';
import { verifyListFile } from '../signatures/verify.js';

/** With `signers`, a list is read only if one of them has signed it. */
export interface ListSourceOptions extends Partial<VerifyFileOptions> {
  zero?: boolean | undefined;
  /** Hears who signed the list, before any file is checked. */
  onVerified?: ((verification: Verification) => void) | undefined;
  /** Hears that a list holds its own signature, when there are no `signers` to check that by. */
  onUnverified?: (() => void) | undefined;
}

/** Either makes a run of a few thousand files. */
const CHUNK_BYTES = 256 * 1024;
const RUN_LENGTH = 2048;

function* inRuns(lines: string[]): Generator<string[], void> {
  for (let at = 0; at < lines.length; at += RUN_LENGTH) yield lines.slice(at, at + RUN_LENGTH);
}

function signedPart(clearsigned: Clearsigned, list: Input, options: ListSourceOptions): string[] {
  if (clearsigned.unsigned !== undefined)
    warn(options, `${list.label} has text outside its signed part, which is ignored`);
  return options.zero ? clearsigned.lines.join('\n').split('\0') : signedLinesInPlace(clearsigned);
}

async function readWhole(list: Input, options: ListSourceOptions): Promise<string[]> {
  const { signers, zero, signal } = options;
  const content = await list.readAll(TEXT_FILE_LIMIT, { signal });
  if (signers) {
    const verification = await verifyListFile(list, content, { ...options, signers });
    options.onVerified?.(verification);
  }
  const text = blankEmbeddedSignature(decodeText(content), zero);
  const lines = splitLines(text);
  const clearsigned = signers && findClearsigned(lines);
  if (clearsigned) return signedPart(clearsigned, list, options);
  return zero ? text.split('\0') : lines;
}

/** Yields the lines of a list that count, in batches. A plain list streams. */
export async function* readListLines(
  list: Input,
  options: ListSourceOptions,
): AsyncGenerator<string[], void> {
  if (options.zero || options.signers) return yield* inRuns(await readWhole(list, options));

  let held: string[][] | undefined;
  let size = 0;
  let isFirst = true;
  for await (const lines of readLineBatches(
    list.chunks({ signal: options.signal, chunkSize: CHUNK_BYTES }),
  )) {
    if (isFirst && hasEmbeddedMessage(lines.slice(0, 3).join('\n'))) {
      lines.fill('', 0, 2);
      options.onUnverified?.();
    }
    isFirst = false;
    if (!held && !lines.some(beginsClearsigned)) yield lines;
    else {
      (held ??= []).push(lines);
      size = lines.reduce((sum, line) => sum + line.length + 1, size);
      checkLimit(TEXT_FILE_LIMIT, size, list.label);
    }
  }
  if (!held) return;
  const clearsigned = await inContext(list.label, () => findClearsigned(held.flat())!);
  options.onUnverified?.();
  yield* inRuns(signedPart(clearsigned, list, options));
}
