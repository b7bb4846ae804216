import { refuse } from '../../translate/tool.js';

const UNITS: Readonly<Record<string, number>> = { c: 1, w: 2, b: 512, k: 2 ** 10, M: 2 ** 20, G: 2 ** 30 };

export const bracket = (...words: string[]): string[] => ['--begin', ...words, '--end'];

/** find rounds a size up to its unit, so `-1M` is only the empty file. */
export function sizeTest(text: string): string[] {
  const [, sign, digits, unit] = /^([-+]?)(\d+)([cwbkMG]?)$/.exec(text) ?? refuse(`'${text}' is not a size`);
  const [count, bytes] = [BigInt(digits!), BigInt(UNITS[unit || 'b']!)];
  if (sign === '+') return ['--size', `+${count * bytes}`];
  if (sign === '-') return ['--size', `-${count === 0n ? 0 : (count - 1n) * bytes + 1n}`];
  if (count === 0n || bytes === 1n) return ['--size', digits!];
  return bracket('--size', `+${(count - 1n) * bytes}`, '--size', `-${count * bytes + 1n}`);
}

/** find rounds an age down to days, but up to minutes. */
export function ageTest(text: string, unit: 'days' | 'minutes'): string[] {
  const [, sign, digits] =
    /^([-+]?)(\d+)$/.exec(text) ?? refuse(`'${text}' is not a whole number of ${unit}`);
  const count = Number(digits);
  const ago = (length: number): string =>
    length < 0 ? 'in 1m' : unit === 'days' ? `${24 * length}h ago` : `${length}m ago`;
  const most = unit === 'days' ? count + 1 : count;
  if (sign === '+') return ['--older', ago(most)];
  return sign === '-' ? ['--newer', ago(count)] : bracket('--newer', ago(most), '--older', ago(most - 1));
}

/** In find's own syntax, brackets and bars are special only after a backslash, and braces never. */
export function regexSource(pattern: string, type: string): string {
  const extended = /^(posix-)?(extended|egrep)$/.test(type);
  if (!extended && !['emacs', 'findutils-default'].includes(type))
    refuse(`the regex type '${type}' is not supported`);
  const source = pattern.replace(/\[\^?\]?[^\]]*\]|\\.|[(){}|]|[*+?]\?/gs, (token) => {
    if (/^\[.*\[[:=.]|^\\[^-./\\*+?[\]^$(){}| _]|^[*+?]\?$/s.test(token))
      refuse(`'${token}' in a regex is not supported`);
    if (token.startsWith('[')) return token.replaceAll('\\', '\\\\').replace(/^(\[\^?)\]/, '$1\\]');
    if (extended) return token;
    return token.length === 1 ? `\\${token}` : token.replace(/^\\(?=[()|])/, '');
  });
  try {
    new RegExp(source);
  } catch {
    refuse(`the regex '${pattern}' is not supported`);
  }
  return source;
}

export function formatAction(format: string): string[] {
  const [odd] =
    /%T?.?|\\\d*.?/s.exec(format.replace(/%(T@|[%pPfhdylsmugUGn])|\\([ntr\\]|0(?!\d))/g, '')) ?? [];
  return odd === undefined ? ['--format', format] : refuse(`'${odd}' in -printf is not supported`);
}
