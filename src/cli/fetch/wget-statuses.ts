/* Where wget takes an answer or a failure otherwise than curl does. */
import { type SundryError, SystemError } from '../../lib/errors/index.js';
import {
  CurlCode,
  type DownloadOptions,
  type DownloadResult,
  HttpStatusError,
  TransferError,
  type UrlResponse,
} from '../../lib/fetch/index.js';
import type { Task } from './plan.js';

const FOLLOWED = [300, 301, 302, 303, 307, 308];
const CANNOT_OPEN = ['EACCES', 'EISDIR', 'ELOOP', 'ENAMETOOLONG', 'ENOENT', 'ENOTDIR', 'EPERM', 'EROFS'];

function leadsNowhere(
  { httpVersion, status, redirectUrl }: UrlResponse,
  { timeCondition }: DownloadOptions,
): boolean {
  if (httpVersion === undefined || (redirectUrl && FOLLOWED.includes(status))) return false;
  // The body of a 300 is a list of choices, which is saved.
  return status > 300 && status < 400 && !(status === 304 && timeCondition);
}

/** wget opens the file that it was given while it reads its command line, so that is no failed transfer. */
function findOpeningFailure(error: unknown, { output }: Task): SundryError | undefined {
  if (typeof output !== 'string' || !(error instanceof TransferError)) return undefined;
  const { curlCode, cause } = error;
  return curlCode === CurlCode.cannotWrite && cause instanceof SystemError && CANNOT_OPEN.includes(cause.code)
    ? cause
    : undefined;
}

/** Gives nothing where there was nothing to save. */
export async function deliverAsWget(
  task: Task,
  options: DownloadOptions,
  deliver: (options: DownloadOptions) => Promise<DownloadResult | undefined>,
): Promise<DownloadResult | undefined> {
  let isEmpty = false;
  const onResponse = async (response: UrlResponse): Promise<void> => {
    await options.onResponse?.(response);
    isEmpty = response.status === 204 && task.output === true;
    // Either way the download is broken off before it has made a file.
    if (isEmpty || leadsNowhere(response, options)) throw new HttpStatusError(response);
  };
  try {
    return await deliver({ ...options, onResponse });
  } catch (error) {
    if (isEmpty) return undefined;
    throw findOpeningFailure(error, task) ?? error;
  }
}
