/* Numbers as a spreadsheet saves them: `1,5`, `1.234,5` and `1,234.5`. */
import { BadFormatError } from '../../errors/index.js';

type Mark = '.' | ',';

/** One mark before three digits, which may start the fraction or group the thousands. */
const EITHER_WAY = /^[+-]?[1-9]\d{0,2}[.,]\d{3}$/;
/** By the decimal mark. The first group of a match is what groups the thousands. */
const FORMS: Record<Mark, RegExp> = {
  '.': /^[+-]?(?:[1-9]\d{0,2}([,' \xa0\u202f\u2019])\d{3}(?:\1\d{3})*|\d*)(?:\.\d+)?(?:e[+-]?\d+)?$/i,
  ',': /^[+-]?(?:[1-9]\d{0,2}([.' \xa0\u202f\u2019])\d{3}(?:\1\d{3})*|\d*)(?:,\d+)?(?:e[+-]?\d+)?$/i,
};

/** The decimal mark that a cell shows, if it can be read with only one. */
function markOf(text: string): Mark | undefined {
  const [point, comma] = [FORMS['.'].test(text), FORMS[','].test(text)];
  return point === comma ? undefined : point ? '.' : ',';
}

/** Learns a table's decimal mark from the numbers that show it, and reads the others by that. */
export class DecimalMark {
  readonly #seen = new Set<Mark>();
  /** The first number that could be read either way, and the mark that it was read with. */
  #settled: { text: string; mark: Mark } | undefined;

  /** To be given all the numbers of a batch before any is read. */
  learn(cell: string): void {
    const mark = markOf(cell.trim());
    if (mark) this.#seen.add(mark);
  }

  /** The number with a decimal point and no grouping. Other text is left as it is. */
  toPlain(text: string): string {
    const mark = EITHER_WAY.test(text) ? this.#settle(text) : markOf(text);
    // In a large file, the number that shows the mark may come long after one that was read with the other.
    if (mark && this.#settled && mark !== this.#settled.mark)
      throw new BadFormatError(
        `'${text}' shows that the earlier '${this.#settled.text}' may have been misread`,
        {
          hint: 'read the column as Text',
        },
      );
    const [matched, grouping] = FORMS[mark ?? '.'].exec(text) ?? [];
    return matched === undefined ? text : (grouping ? text.replaceAll(grouping, '') : text).replace(',', '.');
  }

  #settle(text: string): Mark {
    const [only, other] = this.#seen;
    const mark = other ? undefined : (only ?? (text.includes('.') ? '.' : undefined));
    if (mark) return ((this.#settled ??= { text, mark }), mark);
    const readings = `${text.replace(',', '.')} or ${text.replace(/[.,]/, '')}`;
    const reason = other
      ? 'the table has both decimal points and decimal commas'
      : 'no other number shows which';
    throw new BadFormatError(`'${text}' may be ${readings}, and ${reason}`, {
      hint: 'read the column as Text',
    });
  }
}
