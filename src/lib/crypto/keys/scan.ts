import { BadFormatError } from '../../errors/index.js';
import { splitJoinedKeys } from './joined.js';

/** A line that should hold a key, or a whole PEM block. */
export interface KeyText {
  /** Where it starts, counted from 1. */
  line: number;
  text: string;
}

const RFC_4716_BEGIN = '---- BEGIN SSH2 PUBLIC KEY ----';
const FLAT_BLOCK = /(-----BEGIN [A-Z\d ]{1,40}-----)((?:(?!-----).)*)(-----END [A-Z\d ]{1,40}-----)/g;
const JOINED_END = /^(-----END [A-Z\d ]{1,40}-----)(.+)$/;
/** The end of a block whose start was not seen: quoted, indented with more than blanks, or with other dashes. */
const STRAY_END = /^(?!#)[^\w"'`]{1,20}END [A-Z\d ]{1,40}[-\u2013\u2014]+(?:BEGIN .*)?$/;
const WRITTEN_LINE_END = /(?:\\+[rn])+/;

export function isPemBlock(text: string): boolean {
  return text.startsWith('-----BEGIN ');
}

function joinBlock(lines: string[]): string {
  // An old locked key needs the blank line after its headers, and no other block may have one.
  return lines
    .map((line) => line.trim())
    .filter(Boolean)
    .join('\n')
    .replace(/^DEK-Info:.*$/m, '$&\n');
}

/** Keys as a variable or a JSON string holds them: on one line, with `\n` or a blank for each line end. */
function unflatten(line: string): string[] {
  if (/\\nAGE-SECRET-KEY-/.test(line))
    return line
      .replaceAll(/^["']|["']$/g, '')
      .split(WRITTEN_LINE_END)
      .filter((part) => /^[^#]/.test(part));
  if (line.startsWith('#')) return [];
  return [...line.matchAll(FLAT_BLOCK)].map(([, begin, body, end]) =>
    joinBlock([begin!, ...body!.split(body!.includes('\\') ? WRITTEN_LINE_END : /(?<!:)\s+/), end!]),
  );
}

/** The block of RFC 4716, which `ssh-keygen -e` and PuTTY write, as a line of `authorized_keys`. */
function toSshLine(block: string[]): string {
  const lines = block.slice(1, -1).join('\n').replaceAll('\\\n', '').split('\n');
  const base64 = lines.filter((line) => !line.includes(':')).join('');
  const comment = lines.map((line) => /^Comment: "?(.*?)"?$/i.exec(line)?.[1] ?? '').join('');
  const blob = Buffer.from(base64, 'base64');
  return `${blob.toString('latin1', 4, 4 + (blob[3] ?? 0))} ${base64} ${comment}`;
}

/** Where files were joined and one lacked its last line end, what follows a block's end is a line of its own. */
function splitIntoLines(text: string): KeyText[] {
  return text.split(/\r*\n|\r/).flatMap((whole, index) => {
    const parts = JOINED_END.exec(whole.trim())?.slice(1) ?? [whole];
    return parts.map((part) => ({ line: index + 1, text: part.trim() }));
  });
}

/** Splits the text of a key file into its keys, without comments, blank lines and indentation. */
export function scanKeys(text: string): KeyText[] {
  const numbered = splitIntoLines(text);
  const lines = numbered.map((line) => line.text);
  const keys: KeyText[] = [];
  for (let at = 0; at < lines.length; at++) {
    const { text: first, line } = numbered[at]!;
    const flattened = unflatten(first);
    if (flattened.length > 0) for (const text of flattened) keys.push({ line, text });
    else if (isPemBlock(first) || first === RFC_4716_BEGIN) {
      const end = lines.indexOf(first.replace('BEGIN', 'END'), at);
      const block = lines.slice(at, end + 1);
      if (end < 0 || block.slice(1).some(isPemBlock))
        throw new BadFormatError(`the PEM block on line ${line} has no end`);
      keys.push({ line, text: isPemBlock(first) ? joinBlock(block) : toSshLine(block) });
      at = end;
    } else if (STRAY_END.test(first))
      throw new BadFormatError(
        `the block that ends on line ${line} is damaged: its BEGIN line cannot be read`,
        {
          hint: 'it must start a line. gpg puts a colon before that of a revocation certificate, which is to be removed to use it',
        },
      );
    else if (first !== '' && !/^#|^untrusted comment:/.test(first))
      for (const text of splitJoinedKeys(first, line)) keys.push({ line, text });
  }
  // OpenSSL writes descriptions around its blocks, and a curve's name before an EC key.
  if (!keys.some((key) => isPemBlock(key.text))) return keys;
  return keys.filter(({ text }) =>
    /^-----(?!BEGIN \w+ PARAMETERS)|^age[1-]|^RW\S{54}$|\bAAAA\S{20}|^@revoked/i.test(text),
  );
}
