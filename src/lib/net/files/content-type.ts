import { extname } from 'node:path';
import { contentType } from 'mime-types';

/** By extension. Browsers refuse to run the `application/node` that the registry has for `.cjs`. */
const known = new Map([['.cjs', 'text/javascript; charset=utf-8']]);

/** As far as a browser looks for a declaration. */
export const DECLARATION_BYTES = 1024;
const DECLARATION =
  /<meta\s[^>]*?charset\s*=\s*["']?\s*([\w-]+)|^@charset "([\w-]+)|^<\?xml\s[^>]*?encoding=["']([\w-]+)/i;

function declaresOtherEncoding(start: string): boolean {
  if (/^(\xff\xfe|\xfe\xff)/.test(start)) return true;
  const name = DECLARATION.exec(start.replace(/<!--.*?-->/gs, ''))
    ?.slice(1)
    .join('');
  return name !== undefined && !/^utf-?8$/i.test(name);
}

/**
 * Text is called UTF-8 unless it says otherwise itself, which a charset in the header would overrule.
 *
 * @param readStart Gives the file's first bytes, each as one character.
 */
export function contentTypeOf(name: string, readStart: () => string): string {
  const type = typeByExtension(name);
  const mayDeclare = /^(text\/(html|css|xml)|application\/(xhtml\+)?xml);/.test(type);
  return mayDeclare && declaresOtherEncoding(readStart()) ? type.split(';')[0]! : type;
}

function typeByExtension(name: string): string {
  const extension = extname(name).toLowerCase();
  const type = known.get(extension) ?? contentType(extension);
  if (!type) return 'application/octet-stream';
  known.set(extension, type);
  return type;
}
