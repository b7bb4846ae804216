import { encodeName } from '../../io/index.js';

/** As bash's `printf %q` writes a word. */
export function backslashQuote(text: string): string {
  if (text === '') return "''";
  const unprintable = /[\0-\x1f\x7f\udc80-\udcff]/gu;
  if (!unprintable.test(text)) return text.replace(/[ !"$&'()*,;<>?[\\\]^`{|}]|^[#~]/g, '\\$&');
  const escape = (character: string): string =>
    /[\t\n\r]/.test(character)
      ? JSON.stringify(character).slice(1, -1)
      : `\\${encodeName(character)[0]!.toString(8).padStart(3, '0')}`;
  return `$'${text.replace(/['\\]/g, '\\$&').replace(unprintable, escape)}'`;
}
