import { ASCII_END, type CharacterTest, isStrayByte, namedClass, NEWLINE, widthOf } from './characters.js';
import { badPattern, type SetMaker, type Tree } from './tree.js';

/**
 * Reads a POSIX bracket expression, from just after its `[`. Ranges go by code point.
 *
 * @param multiline Keeps a line end out of `[^…]`.
 */
export function parseBracket(
  source: string,
  from: number,
  sets: SetMaker,
  multiline: boolean,
): { tree: Tree; end: number } {
  const negated = source[from] === '^';
  const first = negated ? from + 1 : from;
  const tests: CharacterTest[] = negated && multiline ? [(code) => code === NEWLINE] : [];
  let isWide = false;
  let at = first;

  const readElement = (): number | CharacterTest => {
    if (at >= source.length) badPattern(source, 'a [ is not closed');
    const mark = source[at] === '[' ? source[at + 1] : undefined;
    if (mark !== ':' && mark !== '.' && mark !== '=') {
      const code = source.codePointAt(at)!;
      at += widthOf(code);
      return code;
    }
    const close = source.indexOf(`${mark}]`, at + 2);
    if (close === -1) badPattern(source, `a [${mark} is not closed`);
    const name = source.slice(at + 2, close);
    at = close + 2;
    if (mark === ':') {
      isWide ||= !name.endsWith('digit');
      const caseless = sets.ignoreCase && (name === 'upper' || name === 'lower') ? 'alpha' : name;
      return namedClass(caseless, sets.bytes) ?? badPattern(source, `there is no class [:${name}:]`);
    }
    if ([...name].length !== 1) badPattern(source, `[${mark}${name}${mark}] is not one character`);
    return name.codePointAt(0)!;
  };
  const startsRange = (): boolean => source[at] === '-' && at + 1 < source.length && source[at + 1] !== ']';

  do {
    const low = readElement();
    const isRange = startsRange();
    if (isRange) at++;
    const high = isRange ? readElement() : low;
    if (typeof low === 'number' && typeof high === 'number' && low <= high && !(isRange && startsRange())) {
      isWide ||= high >= ASCII_END;
      // As in GNU's tools, `[\x80-\xff]` is the characters with those numbers.
      const [from, to] = [low, high].map((code) => (isRange && isStrayByte(code) ? code & 0xff : code));
      tests.push((code) => code >= from! && code <= to!);
    } else if (typeof low === 'function' && !isRange) {
      tests.push(low);
    } else {
      badPattern(source, 'a range has a wrong end', 'for a plain -, put it last in the brackets');
    }
  } while (source[at] !== ']');

  return { tree: sets.members((code) => tests.some((test) => test(code)), isWide, negated), end: at + 1 };
}
