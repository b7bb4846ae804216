import { pump } from '../../io/index.js';
import type { TransferOptions } from '../options.js';
import { parseUrl } from '../request/url.js';
import { chunksOf, Transfer } from '../transfer.js';
import type { CurlSetting } from '../transport.js';

const isOption = (name: string, [option]: CurlSetting): boolean =>
  option === name || option === `CURLOPT_${name}`;

/**
 * libcurl sends the commands of `POSTQUOTE` as soon as the last byte has come, and they often remove or move the
 * file. This holds them back until `deliver` has verified the download and put it in place.
 */
export async function holdLastCommands<Options extends TransferOptions, Result>(
  url: string | URL,
  options: Options,
  deliver: (options: Options) => Promise<Result>,
): Promise<Result> {
  const { curlOptions = [], body } = options;
  const early = curlOptions.filter((setting) => !isOption('POSTQUOTE', setting));
  if (
    early.length === curlOptions.length ||
    body !== undefined ||
    !/ftps?:$/.test(parseUrl(url).url.protocol)
  )
    return deliver(options);

  const result = await deliver({ ...options, curlOptions: early });
  // Of the first commands, only those that chose the folder are needed again.
  const late = curlOptions.map((setting): CurlSetting => {
    if (!isOption('QUOTE', setting) && !isOption('PREQUOTE', setting)) return setting;
    const commands = [...((setting[1] ?? []) as Iterable<unknown>)];
    return [setting[0], commands.filter((command) => /^\*?X?(CWD|CDUP|CUP)\b/i.test(String(command)))];
  });
  const quiet = { onResponse: undefined, onProgress: undefined, timeCondition: undefined, range: undefined };
  const transfer = new Transfer(url, { ...options, ...quiet, method: 'HEAD', curlOptions: late });
  await pump(chunksOf(transfer.run()), { write: () => Promise.resolve() });
  return result;
}
