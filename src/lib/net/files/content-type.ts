import { extname } from 'node:path';
import { contentType } from 'mime-types';

/** By extension. Browsers refuse to run the `application/node` that the registry has for `.cjs`. */
const known = new Map([['.cjs', 'text/javascript; charset=utf-8']]);

export function contentTypeOf(name: string): string {
  const extension = extname(name).toLowerCase();
  const type = known.get(extension) ?? contentType(extension);
  if (!type) return 'application/octet-stream';
  known.set(extension, type);
  return type;
}
