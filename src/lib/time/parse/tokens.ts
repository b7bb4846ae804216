import { IllegalArgumentError } from '../../errors/index.js';
import { DAY_SECONDS, toEpochDay } from '../calendar.js';
import { type Locale, wallDayjs } from '../dayjs.js';
import { expandLayouts } from '../format/tokens.js';
import { literalPiece, namePiece, numberPiece, type Piece } from './layout.js';
import { patternPieces } from './strptime.js';

const TOKEN = /(\[[^\]]*\]|Y{4}|YY|G{4}|g{4}|M{1,4}|Do|DD?|d{1,4}|[HhkmsZW]{1,2}|w[wo]?|S+|zzz|[AaQXxz])/;

/** The tokens that do not depend on the locale, as strftime conversions. */
const CONVERSIONS: Readonly<Record<string, string>> = {
  YYYY: 'Y',
  YY: 'y',
  GGGG: 'G',
  Q: 'q',
  M: 'm',
  MM: 'm',
  W: 'V',
  WW: 'V',
  D: 'd',
  DD: 'd',
  d: 'w',
  H: 'H',
  HH: 'H',
  h: 'I',
  hh: 'I',
  m: 'M',
  mm: 'M',
  s: 'S',
  ss: 'S',
  X: 's',
  Z: 'z',
  ZZ: 'z',
  z: 'Z',
  zzz: 'Z',
};

/** Learns a locale's words by having dayjs write them. 2024 began on a Monday. */
function pieceFor(token: string, locale: Locale): Piece[] | Piece {
  const spell = (layout: string, month: number, day: number, hour = 0): string =>
    wallDayjs(toEpochDay(2024, month, day) * DAY_SECONDS + hour * 3600, 0, locale).format(layout);
  const list = (length: number, words: (number: number) => string[]): string[][] =>
    Array.from({ length }, (_, index) => words(index + 1));

  if (token in CONVERSIONS) return patternPieces(`%${CONVERSIONS[token]}`);
  if (token.startsWith('S')) return patternPieces(`%${token.length}N`);
  if (token === 'x') return numberPiece('unixMilliseconds', '-?\\d{1,15}');
  if (token.startsWith('k'))
    return numberPiece('hour', '\\d\\d?', (text) => (text === '24' ? 0 : Number(text)));
  if (token === 'Do')
    return namePiece(
      'day',
      list(31, (day) => [spell(token, 1, day)]),
    );
  if (token.startsWith('d'))
    return namePiece(
      'weekday',
      list(7, (day) => [spell(token, 1, day)]),
    );
  // In some languages a month's name changes after a day.
  if (token.startsWith('M'))
    return namePiece(
      'month',
      list(12, (month) => [spell(token, month, 1), spell(`D ${token}`, month, 1).slice(2)]),
    );
  if (/^a$/i.test(token)) {
    const [morning, evening] = list(2, (half) =>
      list(12, (hour) => [spell(token, 1, 1, (half - 1) * 12 + hour - 1)]).flat(),
    );
    if (!morning!.some((word) => evening!.includes(word))) return namePiece('half', [morning!, evening!]);
  }
  throw new IllegalArgumentError(`the dayjs token '${token}' cannot be read in the locale '${locale.name}'`);
}

/** The pieces that read dayjs tokens. dayjs's own parser would roll 30 February over and misread early years. */
export function tokenPieces(tokens: string, locale: Locale): Piece[] {
  return expandLayouts(tokens, locale)
    .split(TOKEN)
    .flatMap((part, index) => {
      if (index % 2 === 0) return literalPiece(part);
      return part.startsWith('[') ? literalPiece(part.slice(1, -1)) : pieceFor(part, locale);
    });
}
