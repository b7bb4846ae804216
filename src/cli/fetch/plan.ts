import { existsSync } from 'node:fs';
import { basename, isAbsolute } from 'node:path';
import { CurlCode, TransferError } from '../../lib/fetch/index.js';
import { lastSegmentOf, percentEncode, quoteUrl } from '../../lib/fetch/internal.js';
import { nativePath } from '../../lib/io/index.js';
import { UsageError } from '../errors.js';
import { type FetchFlags, type Invocation, usesOf } from './flags/index.js';
import { claimInput } from './inputs.js';
import { expandPattern, type Expansion } from './url-patterns.js';

/** One transfer that the command line asks for. */
export interface Task {
  url: string;
  /** Which URL of the line it came from, counted from 0. */
  number: number;
  /** A path, `-`, or `true` for the name in the URL. Unset means stdout. */
  output: string | true | undefined;
  /** A path, or `-`. */
  upload: string | undefined;
}

/** Adds an upload's name to a URL that ends in a folder, and the data to its query. */
function completeUrl(url: string, upload: string | undefined, query: string): string {
  const [, base = '', typedQuery = ''] = /^([^?#]*)(?:\?([^#]*))?/.exec(url)!;
  const bare = /^([^/]*\/\/)?[^/]*$/.test(base);
  const named =
    upload !== undefined && upload !== '-' && (bare || base.endsWith('/')) && !/^smtps?[:.]/i.test(base);
  if (!named && !query) return url;
  const name = named ? (bare ? '/' : '') + percentEncode(basename(upload), /[^\w.~-]+/g) : '';
  return [base + name, [typedQuery, query].filter(Boolean).join('&')].filter(Boolean).join('?');
}

/** The operands and the values of `--url`, in the order typed. */
function listUrls({ typed }: Invocation, operands: readonly string[]): string[] {
  const urls = [...operands];
  for (const { name, value, operandsBefore } of typed.toReversed())
    if (name === 'url') urls.splice(operandsBefore, 0, String(value));
  return urls;
}

/** Pairs the URLs with the output and upload flags in the order typed, as curl does. */
export function planTasks(
  invocation: Invocation,
  operands: readonly string[],
  query: string,
): Iterable<Task> {
  const { flags } = invocation;
  const urls = listUrls(invocation, operands);
  if (urls.length === 0) throw new UsageError('missing URL', { hint: "see 'sundry fetch --help'" });
  const outputs = usesOf(invocation, 'output', 'remote-name').map(
    ({ name, value }) => name !== 'output' || value,
  );
  if (outputs.includes('')) throw new UsageError('--output: the file name is empty');
  const expand = (text: string, literal = false): Iterable<Expansion> =>
    flags.globoff || literal ? [{ text, picks: [] }] : expandPattern(text);

  const patterns = urls.map((url) => expand(url));
  const uploads = (flags['upload-file'] ?? []).map((path) =>
    [...expand(path === '.' ? '-' : path, existsSync(nativePath(path)))].map(({ text }) =>
      claimInput(invocation, text),
    ),
  );
  if (uploads.length > urls.length) throw new UsageError('there are more uploads than URLs');
  return {
    *[Symbol.iterator]() {
      for (const [number, pattern] of patterns.entries()) {
        const typed = outputs[number] ?? flags['remote-name-all'];
        for (const upload of uploads[number] ?? [undefined]) {
          for (const { text, picks } of pattern) {
            const output =
              typeof typed === 'string'
                ? typed.replace(/#(\d+)/g, (whole, at: string) => picks[Number(at) - 1] ?? whole)
                : typed || undefined;
            yield { url: completeUrl(text, upload, query), number, output, upload };
          }
        }
      }
    },
  };
}

/** The file that a task's body goes to, or nothing for stdout. */
export function choosePath({ output, url: typed }: Task, url: URL, flags: FetchFlags): string | undefined {
  if (output === undefined || output === '-') return undefined;
  // `URL` tells whether there is a name, but escapes it further than it was typed.
  const own = lastSegmentOf(url) && typed.trim().split(/[?#]/)[0]!.split(/[/\\]/).at(-1)!;
  const name = output === true ? own || (flags['remote-header-name'] ? 'download' : '') : output;
  if (name === '')
    throw new TransferError(CurlCode.cannotWrite, `${quoteUrl(url)} has no file name`, {
      hint: 'give one with -o',
    });
  const folder = flags['output-dir'];
  return folder && !isAbsolute(name) ? `${folder.replace(/\/$/, '')}/${name}` : name;
}
