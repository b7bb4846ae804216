import { checkLimit } from '../../lib/errors/internal.js';
import { quoteUrl, URL_PATTERN_LIMIT } from '../../lib/fetch/internal.js';
import { UsageError } from '../errors.js';

/** One URL of a pattern, and what each set and range stood for in it. */
export interface Expansion {
  text: string;
  picks: string[];
}

interface Choices {
  count: number;
  pick(index: number): string;
}

/** An escaped bracket, a set, or a range. Other brackets, as in `[::1]` and `?filter[name]=x`, are plain text. */
const SPECIAL = /(\\[[\]{}]|\{(?:[^{}\\]|\\.)+\}|\[(?:\d+-\d+|[a-z]-[a-z]|[A-Z]-[A-Z])(?::\d+)?\])/;

function parseChoices(special: string): Choices {
  const inside = special.slice(1, -1);
  if (special.startsWith('{')) {
    const words = inside.split(/(?<!\\),/).map((word) => word.replace(/\\(.)/g, '$1'));
    return { count: words.length, pick: (index) => words[index]! };
  }
  const [from = '', to = '', stepText = '1'] = inside.split(/[-:]/);
  const numeric = /\d/.test(from);
  const toNumber = (text: string): number => (numeric ? Number(text) : text.charCodeAt(0));
  const [first, last, step] = [toNumber(from), toNumber(to), Number(stepText)];
  if (last < first || step === 0 || !Number.isSafeInteger(last))
    throw new UsageError(`'${special}' is not a valid range`, {
      hint: 'to take it as plain text, add --globoff',
    });
  const width = from.startsWith('0') ? from.length : 0;
  return {
    count: Math.floor((last - first) / step) + 1,
    pick: (index) =>
      numeric ? String(first + index * step).padStart(width, '0') : String.fromCharCode(first + index * step),
  };
}

/** Expands curl's `{a,b}` and `[1-9]`. The pattern is checked at once, and its URLs are made as they are needed. */
export function expandPattern(pattern: string): Iterable<Expansion> {
  const parts = pattern
    .split(SPECIAL)
    .map((part, index) => (index % 2 === 0 ? part : part[0] === '\\' ? part[1]! : parseChoices(part)));
  const total = parts.reduce((product, part) => product * (typeof part === 'string' ? 1 : part.count), 1);
  checkLimit(URL_PATTERN_LIMIT, total, quoteUrl(pattern));
  return {
    *[Symbol.iterator]() {
      for (let index = 0; index < total; index++) {
        const picks: string[] = [];
        let stride = total;
        const words = parts.map((part) => {
          if (typeof part === 'string') return part;
          stride /= part.count;
          picks.push(part.pick(Math.floor(index / stride) % part.count));
          return picks.at(-1)!;
        });
        yield { text: words.join(''), picks };
      }
    },
  };
}
