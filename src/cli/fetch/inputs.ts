import { fileBody, type RequestBody } from '../../lib/fetch/index.js';
import { toReadError, toRequestBody, WHOLE_BODY_LIMIT } from '../../lib/fetch/internal.js';
import { decodeText } from '../../lib/io/index.js';
import { UsageError } from '../errors.js';
import type { Invocation } from './flags/index.js';

/** Notes that a file, or stdin for `-`, is going to be read. */
export function claimInput({ inputs }: Invocation, path: string): string {
  if (path === '-' && inputs.includes(path)) throw new UsageError('stdin can be read only once');
  inputs.push(path);
  return path;
}

export async function readBytes(invocation: Invocation, path: string): Promise<Buffer> {
  const { command } = invocation;
  claimInput(invocation, path);
  try {
    return await (await command.openInput(path)).readAll(WHOLE_BODY_LIMIT, { signal: command.signal });
  } catch (error) {
    throw toReadError(error);
  }
}

export async function readSavedText(invocation: Invocation, path: string): Promise<string> {
  return decodeText(await readBytes(invocation, path));
}

/** A file is streamed. Stdin and pipes are read first, as in curl, so that their length is known. */
export async function readBody(invocation: Invocation, path: string): Promise<RequestBody> {
  const body = path === '-' ? undefined : fileBody(path);
  if (body?.size === undefined) return toRequestBody(await readBytes(invocation, path));
  claimInput(invocation, path);
  return body;
}
