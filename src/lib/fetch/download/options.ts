import type { Digest, KeySource, Verification } from '../../crypto/index.js';
import type { TransferOptions } from '../options.js';
import type { UrlResponse } from '../response.js';

export interface DownloadOptions extends TransferOptions {
  /** `sha256:HEX`, a bare digest, an SRI string, or the path or URL of a checksum list. */
  checksum?: string | Digest | undefined;
  /** The public keys of those who may have signed the checksum list or, where there is none, the body. */
  signers?: readonly KeySource[] | undefined;
  /** Its path, URL or content. Default: beside what it covers, with `.sig`, `.minisig`, `.asc`, `.gpg` or `.sign`. */
  signature?: string | Uint8Array | undefined;
  /** What an SSH signature must have been made for. Default: `file`. */
  namespace?: string | undefined;
  /** Requires an OpenPGP key that is valid today. By default one that has expired since it signed gets a warning. */
  refuseExpired?: boolean | undefined;
  /** @internal With `includeHeaders` and nothing to verify: the headers of a 304 take the file's place. */
  savesUnchangedHeads?: boolean | undefined;
  /** `true` goes on from where an earlier download to the same path stopped, and a number from that offset. */
  resume?: boolean | number | undefined;
  /** Keep `PATH.part` after a failure, so that it can be resumed. Default: true. */
  keepPartial?: boolean | undefined;
  /** If the server suggests a name, use that in the same folder. By default it replaces no file. */
  useServerName?: boolean | undefined;
  /** After a redirect, use the name in the last URL, in the same way. */
  useFinalName?: boolean | undefined;
  /** If the name is taken: replace the file, which is the default, use the first free of `PATH.1` to `PATH.100`, or fail. */
  ifExists?: 'replace' | 'number' | 'fail' | undefined;
  createFolders?: boolean | undefined;
  /** The mode of the folders that are made, less the umask. Default: 0o777. */
  folderMode?: number | undefined;
  /** Give the file the time of the server's last change. */
  useServerTime?: boolean | undefined;
  /** Put the headers of every response before the body, as `curl -i` does. */
  includeHeaders?: boolean | undefined;
}

export interface DownloadResult {
  /** The last one. */
  response: UrlResponse;
  /** Where the body is, if in a file. */
  path: string | undefined;
  /** The bytes of the whole body, including those from before a resume. */
  size: number;
  /** The file was already whole, or a condition in the request did not hold, and nothing was written. */
  unchanged: boolean;
  /** With `signers`: who signed. */
  signedBy?: Verification | undefined;
}
