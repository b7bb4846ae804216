import { IllegalArgumentError } from '../../errors/index.js';
import { COMPOSITES, DIRECTIVE } from '../format/conversions.js';
import { MONTH_NAMES, WEEKDAY_NAMES } from '../names.js';
import { digitsSyntax, literalPiece, namePiece, numberPiece, type Piece } from './layout.js';
import { parseFraction, widenYear } from './parts.js';

const OFFSET = '[+-]\\d\\d?(?::?\\d\\d){0,2}';

const TWO_DIGITS = {
  C: 'century',
  d: 'day',
  e: 'day',
  H: 'hour',
  I: 'hourOfTwelve',
  k: 'hour',
  l: 'hourOfTwelve',
  m: 'month',
  M: 'minute',
  S: 'second',
  U: 'sundayWeek',
  V: 'isoWeek',
  W: 'mondayWeek',
  y: 'shortYear',
} as const;

const ZONE_NAME: Piece = {
  syntax: `(?:[a-z.]+ ){1,4}Time|(?:UTC|GMT)${OFFSET}|[a-z]+(?:/[\\w+-]+){0,2}|${OFFSET}`,
  store: (fields, text) => {
    if (text.includes('/')) fields.zoneName = text;
    else if (text.includes(' ')) fields.longName = text;
    else if (/[+-]/.test(text)) fields.offset ??= text;
    else fields.abbreviation = text;
  },
};

function withAbbreviations(names: readonly string[]): string[][] {
  return names.map((name) => [name, name.slice(0, 3)]);
}

/** With the flags `-` and `_`, or a width, the digits of an offset are one number that may have any zeros before it. */
function paddedOffsetPiece(colons: string): Piece {
  return {
    syntax: '[+-]\\d+(?::\\d\\d){0,2}',
    store: (fields, text) => {
      const size = colons ? 2 : 4;
      fields.offset = text.replace(/\d+/, (digits) => String(Number(digits)).padStart(size, '0'));
    },
  };
}

interface Directive {
  letter: string;
  flags: string;
  width: number;
  colons: string;
  /** Digits may stand right before or after it. */
  isCrowded: boolean;
}

function pieceFor({ letter, flags, width, colons, isCrowded }: Directive): Piece | undefined {
  const padding = /[ekl]/.test(letter) || flags.includes('_') ? ' *' : '';
  const digits = (most: number): string => `${padding}(?:${digitsSyntax(Math.max(most, width))})`;
  if (letter in TWO_DIGITS) return numberPiece(TWO_DIGITS[letter as keyof typeof TWO_DIGITS], digits(2));
  switch (letter) {
    case 'Y':
    case 'G':
      // Taking `24` for the year 24 would be a silent mistake, so a short year needs a flag.
      return numberPiece(
        letter === 'Y' ? 'year' : 'weekYear',
        flags || width ? `[+-]?${digits(4)}` : '-\\d{3,4}|\\d{4}',
      );
    case 'g':
      return numberPiece('weekYear', digits(2), (text) => widenYear(Number(text)));
    case 'j':
      return numberPiece('dayOfYear', digits(3));
    case 'q':
      return numberPiece('quarter', '[1-4]');
    case 'u':
    case 'w':
      return numberPiece('weekday', letter === 'u' ? '[1-7]' : '[0-6]', (text) => Number(text) || 7);
    case 'f':
    case 'N': {
      // Only its usual length tells a fraction from the digits beside it, as in `%s%N`.
      const length = width || (isCrowded ? (letter === 'N' ? 9 : 6) : 0);
      const isTrimmed = letter === 'N' && /[-_]/.test(flags) && !isCrowded;
      return numberPiece('microsecond', length && !isTrimmed ? `\\d{${length}}` : '\\d+', parseFraction);
    }
    case 's':
      return numberPiece('unix', `-?\\d{1,${Math.max(12, width)}}`);
    case 'a':
    case 'A':
      return namePiece('weekday', withAbbreviations(WEEKDAY_NAMES));
    case 'b':
    case 'B':
    case 'h':
      return namePiece('month', withAbbreviations(MONTH_NAMES));
    case 'p':
    case 'P':
      return namePiece('half', [
        ['am', 'a.m.'],
        ['pm', 'p.m.'],
      ]);
    case 'z':
      if (/[-_]/.test(flags) || width) return paddedOffsetPiece(colons);
      return { syntax: `Z|${OFFSET}`, store: (fields, text) => void (fields.offset = text) };
    case 'Z':
      return ZONE_NAME;
    case 'n':
      return literalPiece('\n');
    case 't':
      return literalPiece(' ');
    case '%':
      return literalPiece('%');
  }
  return undefined;
}

/** The pieces that read what the same strftime pattern writes. */
export function patternPieces(pattern: string): Piece[] {
  const pieces: Piece[] = [];
  let literalStart = 0;
  for (const match of pattern.matchAll(DIRECTIVE)) {
    const [whole, flags = '', digits, colons = '', letter = ''] = match;
    const [before, after] = [pattern.slice(0, match.index), pattern.slice(match.index + whole.length)];
    const isCrowded = /%\d*s$/.test(before) || /^%[\dCdHjmMsSyY]/.test(after);
    const width = Math.min(99, Number(digits));
    // The flags and width of `%F` belong to its year.
    const composite =
      letter === 'F' && width ? `%${flags}${Math.max(1, width - 6)}Y-%m-%d` : COMPOSITES[letter];
    const own = composite ? patternPieces(composite) : pieceFor({ letter, flags, width, colons, isCrowded });
    if (!own) throw new IllegalArgumentError(`unknown conversion '${whole}' in the input format`);
    // A width pads a word, and stands for the zeros that a fraction has lost.
    const padding =
      width || flags.includes('_') ? [{ syntax: /[aAbBhpPZc]/.test(letter) ? '[ 0]*' : ' *' }] : [];
    const padded = letter === 'N' ? [own, ...padding] : [...padding, own];
    pieces.push(literalPiece(before.slice(literalStart)), ...padded.flat());
    literalStart = match.index + whole.length;
  }
  return [...pieces, literalPiece(pattern.slice(literalStart))];
}
