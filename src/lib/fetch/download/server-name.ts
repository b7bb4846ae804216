import { encodeName } from '../../io/index.js';
import { lastSegmentOf, percentDecode } from '../request/url.js';

const PARAMETER = /(?:^|;)\s*([\w*-]+)\s*=\s*(?:"((?:[^"\\]|\\.)*)"|([^;]*))/g;

/** The package for this header throws on the unquoted spaces that servers do send. */
function readFilename(disposition: string): string | undefined {
  const parameters = new Map<string, string>();
  for (const [, name, quoted, bare] of disposition.matchAll(PARAMETER))
    parameters.set(name!.toLowerCase(), quoted?.replace(/\\(["\\])/g, '$1') ?? bare!);
  const [, charset, escaped] =
    /^(utf-8|iso-8859-1)'[^']*'(.+)$/i.exec(parameters.get('filename*') ?? '') ?? [];
  if (!escaped) return parameters.get('filename');
  return /^utf/i.test(charset!)
    ? percentDecode(escaped)
    : encodeName(percentDecode(escaped)).toString('latin1');
}

/** No folder, not hidden, and valid on every platform. */
function makePlain(suggested: string): string | undefined {
  const name = suggested
    .split(/[/\\]/)
    .at(-1)!
    .replace(/[\0-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069<>:"|?*]/g, '_')
    .replace(/^[\s.]+/, '')
    .replace(/(?<![\s.])[\s.]+$/, '')
    .replace(/^(?=-|(con|conin\$|conout\$|prn|aux|nul|(com|lpt)[\d\xb9\xb2\xb3]) *(\.|$))/i, '_');
  return name || undefined;
}

/** The name in a `Content-Disposition` header, made plain. */
export function findServerName(disposition = ''): string | undefined {
  return makePlain(readFilename(disposition) ?? '');
}

/** The name in a URL that a server has redirected to, made plain. */
export function findUrlName(url: string): string | undefined {
  return makePlain(percentDecode(lastSegmentOf(new URL(url))));
}
