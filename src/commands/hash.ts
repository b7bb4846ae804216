import { Args, Flags, type Interfaces } from '@oclif/core';
import { BaseCommand } from '../cli/base-command.js';
import { refuseBinaryOnTerminal } from '../cli/crypto/binary.js';
import { checkList, printVerdict } from '../cli/crypto/check.js';
import { computeDigests } from '../cli/crypto/digests.js';
import { algorithmFlag } from '../cli/crypto/flags.js';
import { useOneIoThread } from '../cli/crypto/io-thread.js';
import { readHmacKey } from '../cli/crypto/keys.js';
import { readVerifyOptions, signerFlags } from '../cli/crypto/signatures.js';
import { SPELLINGS } from '../cli/crypto/spelling.js';
import { asUsage, UsageError } from '../cli/errors.js';
import { inGroup, jsonFlag } from '../cli/flags.js';
import { literalFlag, selectPaths } from '../cli/globs.js';
import { secretFromEnv } from '../cli/secrets.js';
import {
  type Bytes,
  type Digest,
  type DigestEncoding,
  DigestMismatchError,
  formatChecksumLine,
  formatDigest,
  HASH_ALGORITHMS,
  type HashAlgorithm,
  hmac,
  parseDigest,
} from '../lib/crypto/index.js';
import { IsADirectoryError, type SundryError } from '../lib/errors/index.js';

type HashFlags = Interfaces.InferredFlags<typeof Hash.flags>;

export default class Hash extends BaseCommand {
  static override summary = 'Print or check checksums, as sha256sum does';
  static override examples = [
    'sundry hash release.tgz',
    'sundry hash -a md5 -a sha512 release.tgz',
    'sundry hash -r dist > SHA256SUMS',
    'sundry hash -c SHA256SUMS --ignore-missing',
    'sundry hash -c SHA256SUMS --signer KEYS',
    'sundry hash --tree src',
    'sundry hash --text abc --expect md5:900150983cd24fb0d6963f7d28e17f72',
  ];

  static override args = {
    file: Args.string({
      description: 'Files, or with --check lists of checksums. The default is stdin.',
      multiple: true,
    }),
  };

  static override flags = {
    ...inGroup('INPUT', {
      algorithm: algorithmFlag({
        char: 'a',
        summary: `One of ${HASH_ALGORITHMS.join(', ')}, or blake2b-BITS. The default is sha256. Repeat it for several digests in one pass.`,
        multiple: true,
      }),
      recursive: Flags.boolean({
        char: 'r',
        summary: 'Hash the regular files below each folder, in byte order of their paths.',
      }),
      tree: Flags.boolean({ summary: 'Print one digest for each folder.', exclusive: ['recursive'] }),
      text: Flags.string({
        summary: 'Hash this text, with no newline added.',
        helpValue: 'STRING',
        exclusive: ['recursive', 'tree'],
      }),
      literal: literalFlag,
    }),
    ...inGroup('CHECKING', {
      check: Flags.boolean({
        char: 'c',
        summary: 'Read lists of checksums and check the files that they name.',
        exclusive: [
          'recursive',
          'tree',
          'text',
          'tag',
          'digest-only',
          'binary',
          'template',
          'encoding',
          'expect',
        ],
      }),
      expect: Flags.string({
        summary: 'Fail unless the digest is this one: HEX, sha256:HEX or sha256-BASE64.',
        helpValue: 'DIGEST',
        exclusive: ['tag', 'digest-only', 'binary', 'template', 'null'],
      }),
      quiet: Flags.boolean({ char: 'q', summary: 'Print nothing for files that match.' }),
      status: Flags.boolean({
        summary: 'Print no results, and answer by exit status. Implies --strict.',
      }),
      strict: Flags.boolean({ summary: 'Fail on a line that is not a checksum.' }),
      'ignore-missing': Flags.boolean({
        summary: 'Pass over listed files that do not exist.',
      }),
    }),
    ...inGroup('OUTPUT', {
      tag: Flags.boolean({ summary: 'Name the algorithm on each line, as the BSDs do.' }),
      'digest-only': Flags.boolean({ summary: 'Print the digest without a name.', exclusive: ['tag'] }),
      binary: Flags.boolean({
        summary: 'Write * before each name, as sha256sum --binary does.',
        exclusive: ['tag', 'digest-only'],
      }),
      template: Flags.string({
        summary: 'Write this line for each digest, with {digest}, {path} and {algorithm} filled in.',
        helpValue: 'TEXT',
        exclusive: ['tag', 'digest-only', 'binary', 'json'],
      }),
      null: Flags.boolean({
        char: '0' as 'a',
        aliases: ['zero'],
        charAliases: ['z'],
        summary: 'End each line with NUL, and do not escape names. With --check, read such a list.',
      }),
      encoding: Flags.option({ options: ['hex', 'base64', 'sri', 'raw'] as const })({
        summary: 'How to write digests. The default is hex.',
        helpValue: 'ENCODING',
      }),
      json: jsonFlag,
    }),
    ...signerFlags,
    ...inGroup('HMAC', {
      'hmac-key-file': Flags.string({
        summary: 'Compute HMACs, with the key in this file: one line of text, or else all its bytes.',
        helpValue: 'PATH',
        exclusive: ['hmac-key-env'],
      }),
      'hmac-key-env': Flags.string({
        summary: 'Compute HMACs, with this environment variable as the key.',
        helpValue: 'NAME',
      }),
    }),
  };

  static override otherSpellings = SPELLINGS.hash;

  async run(): Promise<void> {
    const { args, flags } = await this.parse(Hash);
    const chosen = [...new Set(flags.algorithm)];
    checkUsage(flags, chosen, args.file ?? []);
    // A list that is a pipe is read while its files are.
    if (!flags.check) useOneIoThread();
    const { expect } = flags;
    const expected =
      expect === undefined ? undefined : asUsage(() => parseDigest(expect, chosen[0]), 'expect');
    const { paths, leavesOut } = await selectPaths(args.file ?? [flags.recursive || flags.tree ? '.' : '-'], {
      literal: flags.literal,
      signal: this.signal,
    });
    const key = await this.#readKey(flags, paths);
    // An algorithm that has no HMAC is one mistake, not one for each file.
    if (key !== undefined) for (const algorithm of chosen) hmac(algorithm, key, '');

    if (flags.check) {
      const options = {
        ...(await readVerifyOptions(this, flags, paths)),
        algorithm: chosen[0],
        zero: flags.null,
        key,
      };
      return this.withProgress('Checking', (task) =>
        this.forEachInput(paths, (path) => checkList(this, path, flags, { ...options, ...task })),
      );
    }

    const algorithms = expected ? [expected.algorithm] : chosen.length > 0 ? chosen : ['sha256' as const];
    if (flags.encoding === 'raw') refuseBinaryOnTerminal(this, '-', 'use another --encoding');
    if (flags.text === undefined && paths.includes('-')) this.announceStdin();
    await this.withProgress('Hashing', async (task) => {
      for await (const batch of computeDigests(paths, { ...flags, ...task, algorithms, key, leavesOut })) {
        let lines = '';
        for (const { path, digests, error } of batch) {
          if (digests && !expected && flags.encoding !== 'raw') {
            for (const digest of digests) lines += this.#format(digest, path, digests.length > 1, flags);
            continue;
          }
          await this.stdout.text(lines);
          lines = '';
          if (error) await this.fail(withRecursiveHint(error, path));
          else if (digests && !expected)
            await this.stdout.write(Buffer.from(digests.map(({ hex }) => hex).join(''), 'hex'));
          else if (digests) await this.#compare(expected!, digests[0]!, path, flags);
          else await this.stderr.warn(`'${path}' is left out, since it is the output`);
        }
        await this.stdout.text(lines);
      }
    });
  }

  async #readKey(flags: HashFlags, paths: string[]): Promise<Bytes | undefined> {
    const { 'hmac-key-env': name, 'hmac-key-file': file } = flags;
    if (name !== undefined) return secretFromEnv(name, 'hmac-key-env');
    if (file === '-' && flags.text === undefined && paths.includes('-'))
      throw new UsageError('stdin cannot give both the key and the data');
    return file === undefined ? undefined : readHmacKey(this, file);
  }

  #format(digest: Digest, path: string, several: boolean, flags: HashFlags): string {
    const { null: zero, binary, template } = flags;
    const encoding = flags.encoding as DigestEncoding | undefined;
    if (template !== undefined) {
      const fields = {
        digest: formatDigest(digest, encoding),
        path: this.stdout.name(path),
        algorithm: digest.algorithm,
      };
      return (
        template.replaceAll(/\{(digest|path|algorithm)\}/g, (_, name: keyof typeof fields) => fields[name]) +
        (zero ? '\0' : '\n')
      );
    }
    if (flags.json)
      return `${JSON.stringify({ path, algorithm: digest.algorithm, digest: formatDigest(digest, encoding) })}\n`;
    if (flags['digest-only']) return formatDigest(digest, encoding) + (zero ? '\0' : '\n');
    const keyed = (flags['hmac-key-env'] ?? flags['hmac-key-file']) !== undefined;
    const line = formatChecksumLine(digest, path, {
      tag: flags.tag || several,
      zero,
      binary,
      encoding,
      hmac: keyed,
    });
    return this.stdout.isTerminal ? this.stdout.name(line.slice(0, -1)) + line.slice(-1) : line;
  }

  async #compare(expected: Digest, actual: Digest, path: string, flags: HashFlags): Promise<void> {
    const status = actual.hex === expected.hex ? 'ok' : 'failed';
    await printVerdict(this, { ...expected, path, status, actual: actual.hex }, flags);
    const subject = flags.text !== undefined ? 'the text' : path === '-' ? 'stdin' : `'${path}'`;
    if (status === 'failed' && !flags.status)
      await this.fail(new DigestMismatchError(subject, expected, actual));
  }
}

function checkUsage(flags: HashFlags, algorithms: HashAlgorithm[], files: string[]): void {
  const compares = flags.check || flags.expect !== undefined;
  for (const name of ['quiet', 'status'] as const)
    if (flags[name] && !compares) throw new UsageError(`--${name} needs --check or --expect`);
  for (const name of [
    'strict',
    'ignore-missing',
    'signer',
    'signature',
    'namespace',
    'refuse-expired',
  ] as const)
    if (flags[name] && !flags.check) throw new UsageError(`--${name} needs --check`);
  for (const name of ['json', 'tag', 'binary', 'template', 'null', 'expect'] as const)
    if (flags[name] && flags.encoding === 'raw')
      throw new UsageError(`--${name} cannot be used with --encoding raw`);
  if (compares && algorithms.length > 1)
    throw new UsageError(`--${flags.check ? 'check' : 'expect'} takes one algorithm`);
  if (flags.text !== undefined && files.length > 0) throw new UsageError('--text cannot be used with files');
  if (flags.expect !== undefined && flags.recursive)
    throw new UsageError('--expect cannot be used with --recursive', { hint: 'use --tree for a folder' });
}

function withRecursiveHint(error: SundryError, path: string): SundryError {
  if (!(error instanceof IsADirectoryError) || path === '-') return error;
  return new IsADirectoryError(`cannot read '${path}'`, {
    path,
    hint: 'use -r for each file in it, or --tree for one digest',
  });
}
