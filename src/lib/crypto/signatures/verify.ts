import { FileNotFoundError, IllegalArgumentError } from '../../errors/index.js';
import { type ByteSource, type Input, openFile, pump } from '../../io/index.js';
import { type Bytes, toBuffer } from '../bytes.js';
import { SignatureError } from '../errors.js';
import type { KeyFile } from '../keys/source.js';
import { SIGNATURE_LIMIT } from '../limits.js';
import { readSource } from '../streams.js';
import { type StartOptions, startVerifying, verifyList } from './start.js';
import type { Verification, VerifyFileOptions, VerifyOptions } from './types.js';

async function readSignature(path: string): Promise<KeyFile> {
  return { name: path, content: await (await openFile(path)).readAll(SIGNATURE_LIMIT) };
}

async function optionsFor(input: Input, options: VerifyFileOptions): Promise<StartOptions> {
  const { signature, signaturePath } = options;
  if (signature !== undefined && signaturePath !== undefined)
    throw new IllegalArgumentError('give signature or signaturePath, not both');
  const readBeside = (suffix: string): Promise<KeyFile | undefined> =>
    readSignature(input.path + suffix).catch((error: Error) =>
      error instanceof FileNotFoundError ? undefined : Promise.reject(error),
    );
  return {
    ...options,
    subject: input.label,
    signature: signaturePath === undefined ? signature : await readSignature(signaturePath),
    readBeside: input.label === 'stdin' ? undefined : readBeside,
  };
}

async function verifySource(source: ByteSource, options: StartOptions): Promise<Verification> {
  const check = await startVerifying(options);
  await pump(source, check);
  return check.finish();
}

export async function verifyListFile(
  list: Input,
  content: Uint8Array,
  options: VerifyFileOptions,
): Promise<Verification> {
  return verifyList(content, await optionsFor(list, options));
}

/** {@link verifyFile} for a file that is open, or stdin. */
export async function verifyInput(
  input: Input,
  options: VerifyFileOptions & Pick<StartOptions, 'usesSignedPart'>,
): Promise<Verification> {
  let hasOtherHashes = false;
  try {
    const start = await optionsFor(input, options);
    const quick = input.stats.isFile() && input.label !== 'stdin' && (() => (hasOtherHashes = true));
    return await verifySource(input.chunks(options), { ...start, onHashesLeftOut: quick || undefined }).catch(
      async (error: Error) => {
        if (!hasOtherHashes || !(error instanceof SignatureError)) throw error;
        return verifySource((await openFile(input.path)).chunks(options), { ...start, onWarning: () => {} });
      },
    );
  } finally {
    input.close();
  }
}

/**
 * Says which of the `signers` signed a file, in bounded memory, or throws a `SignatureError`. The signature may be
 * SSH, minisign, signify, OpenPGP or a bare one, and is looked for beside the file unless it is given.
 *
 * @example
 * const { signer } = await verifyFile('app.tgz', { signers: [await readKeyFile('KEYS')] });
 */
export async function verifyFile(path: string, options: VerifyFileOptions): Promise<Verification> {
  return verifyInput(await openFile(path), options);
}

/** As {@link verifyFile}, for a stream. */
export function verifyStream(source: ByteSource, options: VerifyOptions): Promise<Verification> {
  return verifySource(readSource(source, options), { ...options, subject: 'the data' });
}

/**
 * As {@link verifyFile}, for data in memory.
 *
 * @example
 * await verify('text', { signature, signers: [publicKey] });
 */
export async function verify(data: Bytes, options: VerifyOptions): Promise<Verification> {
  return verifyStream([toBuffer(data)], options);
}
