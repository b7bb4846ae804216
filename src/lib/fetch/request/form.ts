import { basename, extname } from 'node:path';
import type { RequestBody } from '../transport.js';
import { type Body, fileBody, joinBodies, toRequestBody } from './body.js';
import { encodeHeaders, type HeaderList, mergeHeaders } from './headers.js';
import { percentEncode } from './url.js';

/** One field of a multipart form: a `value`, or the `file` at a path. */
export type FormPart = ({ value: Body } | { file: string }) & {
  name: string;
  /** Default: the base name of `file`. */
  filename?: string | undefined;
  /** Default: by the ending of the file name. */
  type?: string | undefined;
  headers?: HeaderList | undefined;
};

/** The types that curl knows, so that a server sees the same from both. */
const TYPES: Readonly<Record<string, string>> = {
  '.gif': 'image/gif',
  '.htm': 'text/html',
  '.html': 'text/html',
  '.jpeg': 'image/jpeg',
  '.jpg': 'image/jpeg',
  '.pdf': 'application/pdf',
  '.png': 'image/png',
  '.svg': 'image/svg+xml',
  '.txt': 'text/plain',
  '.xml': 'application/xml',
};

function guessType(name: string | undefined): string | undefined {
  return TYPES[extname(name ?? '').toLowerCase()];
}

function encodeHead(part: FormPart, kind: string): Buffer {
  const path = 'file' in part ? part.file : undefined;
  const filename = part.filename ?? (path && basename(path));
  const quote = (text: string): string => `"${percentEncode(text, /["\r\n]/g)}"`;
  const disposition = `${kind}; name=${quote(part.name)}${filename === undefined ? '' : `; filename=${quote(filename)}`}`;
  const type = part.type ?? guessType(filename) ?? guessType(path) ?? (path && 'application/octet-stream');
  const usual = encodeHeaders({ 'Content-Disposition': disposition, 'Content-Type': type ?? null });
  const headers = mergeHeaders(Object.fromEntries(usual), encodeHeaders(part.headers));
  return Buffer.from(`${headers.map(([name, value]) => `${name}: ${value}\r\n`).join('')}\r\n`, 'latin1');
}

/**
 * The form packages make a stream that can be read once, while a 307 or a retry must send the form again
 * without holding its files in memory.
 */
export function encodeForm(
  parts: readonly FormPart[],
  chosenType: string | null | undefined,
): { body: RequestBody; type: string } {
  // As in curl, the parts of any other type are not called a form's.
  const kind = !chosenType || /^multipart\/form-data/i.test(chosenType) ? 'form-data' : 'attachment';
  const boundary = '-'.repeat(24) + process.getBuiltinModule('node:crypto').randomBytes(12).toString('hex');
  const pieces = parts.flatMap((part) => [
    `--${boundary}\r\n`,
    encodeHead(part, kind),
    'file' in part ? fileBody(part.file) : part.value,
    '\r\n',
  ]);
  return {
    body: joinBodies([...pieces, `--${boundary}--\r\n`].map(toRequestBody)),
    type: `multipart/form-data; boundary=${boundary}`,
  };
}
