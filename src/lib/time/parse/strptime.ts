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
  I: 'hour',
  k: 'hour',
  l: 'hour',
  m: 'month',
  M: 'minute',
  S: 'second',
  U: 'sundayWeek',
  V: 'isoWeek',
  W: 'mondayWeek',
  y: 'shortYear',
} as const;

const ZONE_NAME: Piece = {
  syntax: `[a-z]+(?:/[\\w+-]+){0,2}|${OFFSET}`,
  store: (fields, text) => {
    if (text.includes('/')) fields.zoneName = text;
    else if (/^[+-]/.test(text)) fields.offset ??= text;
    else fields.abbreviation = text;
  },
};

function withAbbreviations(names: readonly string[]): string[][] {
  return names.map((name) => [name, name.slice(0, 3)]);
}

function pieceFor(letter: string, flags: string, width: number): Piece | undefined {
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
    case 'N':
      return numberPiece('microsecond', width ? `\\d{${width}}` : '\\d+', parseFraction);
    case 's':
      return numberPiece('unix', '-?\\d{1,12}');
    case 'a':
    case 'A':
      return namePiece('weekday', withAbbreviations(WEEKDAY_NAMES));
    case 'b':
    case 'B':
    case 'h':
      return namePiece('month', withAbbreviations(MONTH_NAMES));
    case 'p':
    case 'P':
      return namePiece('half', [['am'], ['pm']]);
    case 'z':
      return { syntax: `Z|${OFFSET}`, store: (fields, text) => void (fields.offset = text) };
    case 'Z':
      return ZONE_NAME;
    case 'n':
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
    const [whole, flags = '', width, , letter = ''] = match;
    const own =
      letter in COMPOSITES
        ? patternPieces(COMPOSITES[letter]!)
        : pieceFor(letter, flags, Math.min(99, Number(width)));
    if (!own) throw new IllegalArgumentError(`unknown conversion '${whole}' in the input format`);
    pieces.push(literalPiece(pattern.slice(literalStart, match.index)), ...[own].flat());
    literalStart = match.index + whole.length;
  }
  return [...pieces, literalPiece(pattern.slice(literalStart))];
}
