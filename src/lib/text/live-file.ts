import { closeSync, open } from 'node:fs';
import { promisify } from 'node:util';
import { attempt, attemptAsync } from '../errors/internal.js';
import {
  abortable,
  type ByteSink,
  devicePath,
  fileSink,
  namesDescriptor,
  nativePath,
  refuseReservedName,
  isNullDevice,
} from '../io/index.js';

export interface LiveFile extends ByteSink {
  close(): void;
}

const ACTION = 'cannot write';

/** A file that is written in place, for `tee` and sed's `w`: others read it as it grows, and a stop keeps what it has. */
export async function openLiveFile(path: string, append: boolean, signal?: AbortSignal): Promise<LiveFile> {
  if (!isNullDevice(path)) refuseReservedName(path);
  const flags = isNullDevice(path) ? 'r+' : append || namesDescriptor(path) ? 'a' : 'w';
  const fd = await abortable(
    attemptAsync(ACTION, path, () => promisify(open)(nativePath(devicePath(path)), flags)),
    signal,
  );
  const sink = fileSink(fd, path);
  return {
    write: (chunk) => abortable(sink.write(chunk), signal),
    close: () => attempt(ACTION, path, () => closeSync(fd)),
  };
}
