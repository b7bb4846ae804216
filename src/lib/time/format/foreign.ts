import { quote } from '../errors.js';

/** The tokens of Java, .NET, Oracle and dayjs that mean the same wherever they are known. */
const CONVERSIONS: Readonly<Record<string, string>> = Object.fromEntries(
  Object.entries({
    '%Y': 'yyyy YYYY uuuu',
    '%y': 'yy YY',
    '%B': 'MMMM MONTH Month',
    '%b': 'MMM mmm MON Mon',
    '%d': 'dd DD',
    '%-d': 'd D',
    '%-m': 'M',
    '%A': 'EEEE dddd',
    '%a': 'E EEE ddd',
    '%H': 'HH HH24',
    '%-H': 'H',
    '%M': 'MI mi',
    '%S': 'ss SS',
    '%3N': 'SSS sss fff',
    '%6N': 'SSSSSS ffffff',
    '%p': 'a A tt',
    '%:z': 'XXX xxx K',
    '%z': 'XX xx ZZ',
    '%Z': 'z',
    T: 'T',
  }).flatMap(([conversion, tokens]) => tokens.split(' ').map((token) => [token, conversion])),
);

/** The same format as a strftime pattern, if each of its tokens is sure. People write `mm` and `MM` for either. */
function toPattern(format: string): string | undefined {
  const hasHalf = /\b(a|A|tt)\b/.test(format);
  let [isSure, previous] = [true, ''];
  const pattern = format.replace(
    /'([^']*)'|\[([^\]]*)\]|HH24|MI|mi|MONTH|Month|MON|Mon|([a-zA-Z])\3*/g,
    (token, quoted?: string, bracketed?: string) => {
      let conversion = quoted ?? bracketed ?? CONVERSIONS[token];
      if (/^mm$/i.test(token)) conversion = /[HI]$/.test(previous) ? '%M' : '%m';
      if (/^hh?$/.test(token)) conversion = `%${token === 'h' ? '-' : ''}${hasHalf ? 'I' : 'H'}`;
      if (conversion === undefined) isSure = false;
      return (previous = conversion ?? token);
    },
  );
  return isSure ? pattern : undefined;
}

/** For a format in another library's tokens. dayjs would print its own idea of `yyyy-MM-dd`, so it is not offered for that. */
export function adviseOnTokens(format: string): string {
  const pattern = toPattern(format);
  const known =
    /\[[^\]]*\]|YYYY|YY|M{1,4}|Do|DD?(?!D)|dddd?|(?:HH?|hh?(?=.*\b[Aa]\b)):?mm(?::?ss(?:\.SSS)?)?|[AaZT]/g;
  const isDayjs = !/[a-z']/i.test(format.replace(known, '')) && !format.includes('DDD');
  const choices = [pattern, isDayjs ? `dayjs:${format}` : undefined].filter((choice) => choice !== undefined);
  return choices.length > 0
    ? `write ${choices.map(quote).join(' or ')}`
    : "give a strftime pattern, such as '%Y-%m-%d %H:%M:%S'";
}
