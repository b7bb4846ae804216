import type { Stats } from 'node:fs';
import { BadFormatError } from '../../errors/index.js';
import type { ByteReader } from '../codecs/byte-reader.js';
import { type Compression, splitEnding } from '../codecs/signatures.js';
import { cutShort } from '../errors.js';
import { BLOCK } from '../tar/block.js';
import type { ArchiveEntry } from '../types.js';
import { explainBrokenTar, mayBeCutTar, webPageHint } from './detect.js';
import type { Member, ReadContext } from './member.js';

/** The name of what a compressed file holds: its own, less the endings of its layers. */
export function innerName(name: string, layers: readonly Compression[]): string {
  return layers.reduce((left) => splitEnding(left)?.stem ?? left, name);
}

/**
 * Gives what was compressed but is no archive as the one member of one.
 *
 * @param layers What it was compressed with, the outermost first.
 * @param source The compressed file, whose mode and time it gets, as with gunzip.
 */
export async function* readLoneFile(
  reader: ByteReader,
  layers: readonly Compression[],
  source: Stats | undefined,
  context: ReadContext,
): AsyncGenerator<Member[], void> {
  const { label, name } = context;
  const path = name && innerName(name, layers);
  const head = await reader.peek(BLOCK);
  // Taken for a file, an archive that has gone wrong would pass for a success.
  const broken = explainBrokenTar(head, label);
  if (broken) throw broken;
  if (!path || /\.(tar|zip)$/i.test(path)) {
    if (mayBeCutTar(head)) throw cutShort(label);
    throw new BadFormatError(`${label} is ${layers.at(-1)} data that holds no tar archive`, {
      hint: webPageHint(head) ?? "'sundry fs decompress' gives what it holds",
    });
  }

  const mode = source ? source.mode & 0o777 : 0o644;
  const entry: ArchiveEntry = { path, type: 'file', size: 0, mode, modified: source?.mtime ?? new Date() };
  async function* content(): AsyncGenerator<Buffer, void> {
    for await (const piece of reader.rest()) {
      context.onGrowth?.(piece.length);
      entry.size += piece.length;
      yield piece;
    }
  }
  if (context.selects?.(entry) ?? true) yield [{ entry, content, alone: true }];
  await reader.drain();
}
