import { type ByteSource, openFile, peek, writeFileSafely } from '../../io/index.js';
import type { Identity } from '../age/types.js';
import type { Passphrase } from '../arguments.js';
import { inContext } from '../errors.js';
import type { KeySource } from '../keys/source.js';
import { type Chunks, writeChunks } from '../streams.js';
import { readIdentities, startDecrypting } from './decrypt.js';
import { startEncrypting } from './encrypt.js';
import type { DecryptOptions } from './options.js';
import { HEAD_LENGTH, recognizeFormat } from './recognize.js';

export interface RekeyOptions extends Pick<
  DecryptOptions,
  'identities' | 'maxWorkFactor' | 'keyPassphrase' | 'onWarning' | 'signal' | 'onProgress'
> {
  /** All who can open the new file. The old recipients are not carried over. */
  recipients: readonly KeySource[];
  /** Opens the old file, in place of `identities`. */
  passphrase?: Passphrase | undefined;
  /** Default: as the old file. */
  armor?: boolean | undefined;
}

/** Returns the new file, which reads the old one as it is read. */
export async function startRekeying(
  file: ByteSource,
  identities: readonly Identity[],
  options: RekeyOptions,
): Promise<Chunks> {
  const { head, source } = await peek(file, HEAD_LENGTH);
  const { recipients, armor = recognizeFormat(head)?.armored, keyPassphrase, onWarning, signal } = options;
  const { plaintext } = await startDecrypting(source, identities, { ...options, format: 'age' });
  return startEncrypting(plaintext, { recipients, armor, keyPassphrase, onWarning, signal });
}

/**
 * Encrypts an age file anew, with a new file key and no plaintext on disk. `to` is written whole or not at all,
 * and may be `from`.
 *
 * @example
 * await rekeyFile('db.age', 'db.age', { identities: [oldKey], recipients: [alice, bob] });
 */
export async function rekeyFile(from: string, to: string, options: RekeyOptions): Promise<void> {
  const identities = await readIdentities(options);
  const input = await openFile(from);
  const source = input.chunks(options);
  try {
    await inContext(`cannot rekey ${input.label}`, () =>
      writeFileSafely(
        to,
        async (sink) => writeChunks(await startRekeying(source, identities, options), sink),
        { signal: options.signal },
      ),
    );
  } finally {
    await source.return();
    input.close();
  }
}
