import { BadFormatError } from '../../errors/index.js';

/** A line that should hold a key, or a whole PEM block. */
export interface KeyText {
  /** Where it starts, counted from 1. */
  line: number;
  text: string;
}

export function isPemBlock(text: string): boolean {
  return text.startsWith('-----BEGIN ');
}

/** Splits the text of a key file into its keys, without comments, blank lines and indentation. */
export function scanKeys(text: string): KeyText[] {
  const lines = text.split(/\r*\n|\r/).map((line) => line.trim());
  const keys: KeyText[] = [];
  for (let at = 0; at < lines.length; at++) {
    const first = lines[at]!;
    if (first === '' || first.startsWith('#')) continue;
    const end = isPemBlock(first) ? lines.indexOf(first.replace('BEGIN', 'END'), at) : at;
    if (end < 0) throw new BadFormatError(`the PEM block on line ${at + 1} has no end`);
    // An old locked key needs the blank line after its headers, and no other block may have one.
    const body = lines
      .slice(at, end + 1)
      .filter(Boolean)
      .join('\n');
    keys.push({ line: at + 1, text: body.replace(/^DEK-Info:.*$/m, '$&\n') });
    at = end;
  }
  // OpenSSL writes descriptions around its blocks.
  const described = keys.some((key) => isPemBlock(key.text));
  return described ? keys.filter((key) => /^-----|^age[1-]|\bAAAA/i.test(key.text)) : keys;
}
