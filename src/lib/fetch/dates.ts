/* Dates as curl reads them, in headers and in `-z`: the parts in any order, and in UTC unless a zone is named. */

const MONTHS = 'january february march april may june july august september october november december'.split(
  ' ',
);
const WEEKDAYS = 'monday tuesday wednesday thursday friday saturday sunday'.split(' ');

/** By hours east of Greenwich. The names are curl's, and its single letters have the reversed signs of RFC 822. */
const ZONES: readonly (readonly [hours: number, names: string])[] = [
  [-12, 'idlw m'],
  [-11, 'nt l'],
  [-10, 'ahst cat hst k'],
  [-9, 'hdt yst i'],
  [-8, 'pst ydt h'],
  [-7, 'mst pdt g'],
  [-6, 'cst mdt f'],
  [-5, 'cdt est e'],
  [-4, 'ast edt d'],
  [-3, 'adt c'],
  [-2, 'b'],
  [-1, 'wat a'],
  [0, 'gmt ut utc wet z'],
  [1, 'bst cet fwt met mewt n'],
  [2, 'cest eet fst mest mesz o'],
  [3, 'p'],
  [4, 'q'],
  [5, 'r'],
  [6, 's'],
  [7, 'wast t'],
  [8, 'cct wadt u'],
  [9, 'jst v'],
  [10, 'east gst w'],
  [11, 'eadt x'],
  [12, 'idle nzst nzt y'],
  [13, 'nzdt'],
];

/** A time of day, an offset, a number or a word. Anything else only separates them. */
const PART =
  /(\d\d?):(\d\d?)(?::(\d\d?))?(?: ?([ap])m\b)?|(?:(?:gmt|utc)(?=[+-]))?([+-])(0\d|1[0-4]):?(\d\d)(?![\d:])|(\d+)|([a-z]+)/g;
/** A weekday, a day, a month, a year, a time and a zone. What follows them is a comment. */
const MAX_PARTS = 6;
const FIRST_YEAR = 1583;

interface Parts {
  weekday?: number;
  year?: number;
  month?: number;
  day?: number;
  seconds?: number;
  /** Minutes east of Greenwich. */
  offset?: number;
}

function findName(names: string[], word: string): number | undefined {
  const index = names.findIndex((name) => name === word || name.slice(0, 3) === word);
  return index === -1 ? undefined : index;
}

function readWord(word: string): Parts {
  const hours = ZONES.find(([, names]) => names.split(' ').includes(word))?.[0];
  if (hours !== undefined) return { offset: hours * 60 };
  const month = findName(MONTHS, word);
  return month === undefined ? { weekday: findName(WEEKDAYS, word) } : { month };
}

function readNumber(digits: string, known: Parts): Parts {
  const value = Number(digits);
  if (digits.length === 8)
    return { year: Math.floor(value / 1e4), month: (Math.floor(value / 100) % 100) - 1, day: value % 100 };
  if (known.day === undefined && value >= 1 && value <= 31) return { day: value };
  return { year: value >= 100 ? value : value + (value > 70 ? 1900 : 2000) };
}

function readPart(match: RegExpExecArray, known: Parts): Parts {
  const [, hour, minute, second = '0', half, sign, zoneHours, zoneMinutes, digits, word] = match;
  if (word) return readWord(word);
  if (digits) return readNumber(digits, known);
  if (sign) return { offset: Number(`${sign}1`) * (Number(zoneHours) * 60 + Number(zoneMinutes)) };
  const hours = half ? (Number(hour) % 12) + (half === 'p' ? 12 : 0) : Number(hour);
  const valid = Number(hour) < 24 && Number(minute) < 60 && Number(second) <= 60;
  return { seconds: valid ? hours * 3600 + Number(minute) * 60 + Number(second) : undefined };
}

/** Reads what curl's `curl_getdate` reads, and also ISO 8601, whole names of months, and AM and PM. */
export function parseDate(text: string | undefined): Date | undefined {
  if (text === undefined) return undefined;
  const compact = text
    .toLowerCase()
    .replace(/^(\d{4})-(\d\d)-(\d\d)(?:[t ]([\d:]+)(?:\.\d+)?|\b)/, '$1$2$3 $4');
  const known: Parts = {};
  for (const match of [...compact.matchAll(PART)].slice(0, MAX_PARTS)) {
    const found = Object.entries(readPart(match, known));
    if (found.some(([name, value]) => value === undefined || name in known)) return undefined;
    Object.assign(known, Object.fromEntries(found));
  }
  const { year = NaN, month = NaN, day = NaN, seconds = 0, offset = 0 } = known;
  if (!(year >= FIRST_YEAR && month >= 0 && month < 12 && day >= 1 && day <= 31)) return undefined;
  const date = new Date(Date.UTC(year, month, day, 0, -offset, seconds));
  return Number.isNaN(date.getTime()) ? undefined : date;
}
