import { type DownloadOptions, fileBody, type RequestBody } from '../../lib/fetch/index.js';
import { quoteUrl } from '../../lib/fetch/internal.js';
import { UsageError } from '../errors.js';
import type { Task } from './plan.js';
import type { Settings } from './settings.js';

async function openUpload({ command }: Settings, path: string): Promise<RequestBody> {
  if (path !== '-') return fileBody(path);
  const input = await command.openInput(path);
  return { repeatable: false, open: (signal) => input.chunks({ signal }) };
}

/** The options for a task's `-T`. */
export async function chooseUpload(settings: Settings, { upload }: Task, url: URL): Promise<DownloadOptions> {
  const { body, form, resume, curlOptions = [] } = settings.options;
  // To the other protocols any body is an upload, which would replace the remote file.
  if ((body ?? form) && !/^(http|mqtt)s?:$/.test(url.protocol))
    throw new UsageError(`cannot post data to ${quoteUrl(url)}`, { hint: 'to upload a file, use -T' });
  if (upload === undefined) return {};

  const options = { method: 'PUT', body: await openUpload(settings, upload) };
  if (!resume || !/^(ftps?|sftp):$/.test(url.protocol)) return options;
  // With -1, libcurl asks the server how much it has.
  return {
    ...options,
    resume: undefined,
    curlOptions: [...curlOptions, ['RESUME_FROM_LARGE', resume === true ? -1 : resume]],
  };
}
