import { accessSync, constants, existsSync, lstatSync } from 'node:fs';
import { type Digest, DigestMismatchError } from '../../crypto/index.js';
import { FileExistsError, IllegalArgumentError } from '../../errors/index.js';
import { throwIfAborted } from '../../errors/internal.js';
import { folderPrefix, followLinks, nativePath } from '../../io/index.js';
import { formatHeads, isFailure } from '../response.js';
import { quoteUrl } from '../secrets.js';
import { type Beginning, chunksOf, NOTHING_HELD, type Transfer } from '../transfer.js';
import type { DownloadOptions, DownloadResult } from './options.js';
import { type Earlier, findEarlier, PartFile } from './part-file.js';
import { findServerName } from './server-name.js';
import { Verifier } from './verifier.js';

export interface Job {
  transfer: Transfer;
  options: DownloadOptions;
  expected: Digest | undefined;
}

/** One pass at filling a file, from its start or from earlier bytes. */
class FileDownload {
  readonly #job: Job;
  readonly #earlier: Earlier | undefined;
  readonly #verifier: Verifier | undefined;
  #path: string;
  #target: string;
  #exclusive = false;
  #part: PartFile | undefined;
  #latest!: Beginning;
  #size = 0;
  /** The first bytes are of no known version, and only the checksum will tell whether they fit. */
  #doubtful: boolean;

  constructor(job: Job, path: string, target: string, earlier: Earlier | undefined) {
    this.#job = job;
    this.#path = path;
    this.#target = target;
    this.#earlier = earlier;
    this.#verifier = job.expected && new Verifier(job.expected);
    this.#doubtful =
      earlier !== undefined && earlier.version.validator === undefined && job.options.resume === true;
  }

  async run(): Promise<DownloadResult> {
    const { transfer, options, expected } = this.#job;
    const earlier = this.#earlier;
    const offset = typeof options.resume === 'number' ? options.resume : (earlier?.size ?? 0);
    const held = earlier
      ? { offset, version: earlier.version, vouched: expected !== undefined || options.resume !== true }
      : NOTHING_HELD;
    if (earlier) await this.#verifier?.updateFrom(earlier.path, offset, options.signal);
    try {
      for await (const chunk of chunksOf(transfer.run(held, true), (beginning) => this.#begin(beginning))) {
        this.#verifier?.update(chunk);
        this.#part!.write(chunk);
        this.#size += chunk.length;
      }
      const { response } = this.#latest;
      this.#verifier?.verify(quoteUrl(transfer.url));
      throwIfAborted(options.signal);
      await this.#part?.commit(options.useServerTime ? response.modified : undefined, this.#exclusive);
      return { response, path: this.#path, size: this.#size, unchanged: !this.#part };
    } catch (error) {
      const useful = this.#latest?.resumable && !(error instanceof DigestMismatchError);
      this.#part?.abandon(useful && options.keepPartial !== false);
      throw error;
    }
  }

  async #begin(beginning: Beginning): Promise<void> {
    const { response, offset, version, finished } = (this.#latest = beginning);
    const { options, transfer } = this.#job;
    const earlier = this.#earlier;
    this.#size = offset;
    if (offset === 0) {
      this.#verifier?.reset();
      this.#doubtful = false;
    }
    if (!this.#part) {
      if (finished && earlier?.path === this.#target && earlier.size === offset) return;
      if (response.httpVersion && response.status === 304) {
        if (existsSync(nativePath(this.#target)))
          await this.#verifier?.updateFrom(this.#target, Infinity, options.signal);
        return;
      }
      if (options.useServerName && !isFailure(response))
        this.#takeServerName(response.header('content-disposition'));
      const resumable = beginning.resumable && !this.#exclusive && !options.includeHeaders;
      this.#part = new PartFile(this.#target, transfer.url.href);
      await this.#part.open(resumable, Boolean(options.resume), offset > 0 ? earlier : undefined);
    }
    if (!options.includeHeaders) return this.#part.continueAt(offset, this.#doubtful ? {} : version);
    if (offset > 0) return;
    this.#part.continueAt(0, {});
    this.#part.write(formatHeads(response));
  }

  #takeServerName(disposition: string | undefined): void {
    const name = findServerName(disposition);
    if (name === undefined) return;
    const path = (this.#path = this.#target = folderPrefix(this.#path) + name);
    this.#exclusive = true;
    if (lstatSync(nativePath(path), { throwIfNoEntry: false }))
      throw new FileExistsError(`cannot write '${path}'`, {
        path,
        hint: 'a name from the server never replaces a file',
      });
  }
}

/** Downloads to a path where there is a regular file or nothing. */
export async function downloadToFile(job: Job, path: string): Promise<DownloadResult> {
  const { resume, onWarning } = job.options;
  const target = followLinks(path);
  accessSync(nativePath(folderPrefix(target) || '.'), constants.W_OK);
  // A rename would replace a read-only file without a word.
  if (existsSync(nativePath(target))) accessSync(nativePath(target), constants.W_OK);

  const earlier = resume ? findEarlier(target, job.transfer.url.href) : undefined;
  if (typeof resume === 'number' && resume > (earlier?.size ?? 0))
    throw new IllegalArgumentError(
      `cannot resume '${path}' at byte ${resume}: there are only ${earlier?.size ?? 0}`,
      { hint: `to get the rest alone, ask for the range ${resume}-` },
    );
  try {
    return await new FileDownload(job, path, target, earlier).run();
  } catch (error) {
    if (!earlier || !(error instanceof DigestMismatchError) || !job.transfer.hasResumed) throw error;
    await onWarning?.(
      `starting ${quoteUrl(job.transfer.url)} over: with the earlier bytes it fails its checksum`,
    );
    return new FileDownload(job, path, target, undefined).run();
  }
}
