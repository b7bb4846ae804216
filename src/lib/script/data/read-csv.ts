/* From rows of cells to a script's values. */
import { BadFormatError, ClassCastError, toSundryError } from '../../errors/index.js';
import { openFile, readTextChunks } from '../../io/index.js';
import { type Field, type RecordType, TEXT, type Type } from '../check/types.js';
import { noteEncoding } from '../runtime/legacy-text.js';
import type { Run } from '../runtime/run.js';
import { checkRowType, readCell } from './csv-cells.js';
import { type CsvLayout, findLayout } from './csv-layout.js';
import { DecimalMark } from './csv-numbers.js';
import { parseRows, streamRows } from './csv-rows.js';

const TITLE_HINT =
  'if the first row is a title, read the rows as records, whose fields show where the header is';

/** `First name`, `first_name` and `firstName` are one name. */
const loosen = (name: string): string => name.toLowerCase().replace(/[^\p{L}\p{N}]/gu, '');

const countFilled = (cells: string[]): number => cells.filter((cell) => cell.trim() !== '').length;

function namesFields({ fields }: RecordType, cells: string[]): boolean {
  const names = cells.map(loosen);
  return [...fields.keys()].every((name) => cells.includes(name) || names.includes(loosen(name)));
}

/** Turns rows into values of a type. A header names the columns, unless the type is an array. */
class RowReader {
  readonly #type: Type;
  readonly #subject: string;
  readonly #run: Run;
  #header: string[] | undefined;
  #columns: [Field, number][] = [];
  #count = 0;
  #headerRow = 0;
  /** The rows above the header, with their numbers. */
  readonly #titles: [number, string[]][] = [];
  #decimal: DecimalMark | undefined;

  constructor(type: Type, subject: string, run: Run) {
    checkRowType(type);
    this.#type = type;
    this.#subject = subject;
    this.#run = run;
  }

  /** Looks at the start of the text, before any row is read. */
  findLayout(text: string, separator: string): CsvLayout {
    const type = this.#type;
    const isHeader = type.kind === 'record' ? (cells: string[]) => namesFields(type, cells) : undefined;
    const layout = findLayout(text, separator, { hasHeader: type.kind !== 'array', isHeader });
    this.#headerRow = layout.headerRow ?? 0;
    this.#decimal = layout.separator.includes(',') ? undefined : new DecimalMark();
    return layout;
  }

  read(rows: string[][]): unknown[] {
    const type = this.#type;
    const values: unknown[] = [];
    let learnt = false;
    for (const [index, cells] of rows.entries()) {
      this.#count++;
      for (const cell of cells) noteEncoding(cell, this.#subject, this.#run);
      if (!learnt && (this.#header || type.kind === 'array')) learnt = this.#learnNumbers(rows.slice(index));
      if (type.kind === 'array')
        values.push(cells.map((_, index) => this.#readCell(type.element, cells, index)));
      else if (this.#isBlank(cells)) continue;
      else if (this.#header) values.push(this.#readNamed(cells, this.#header));
      else if (this.#count <= this.#headerRow) this.#titles.push([this.#count, cells]);
      else this.#readHeader(cells);
    }
    return values;
  }

  #learnNumbers(rows: string[][]): true {
    const [type, decimal] = [this.#type, this.#decimal];
    const columns = this.#columns.flatMap(([field, index]) => (field.type.kind === 'Number' ? index : []));
    const everyCell = 'element' in type && type.element.kind === 'Number';
    for (const cells of decimal ? rows : [])
      for (const index of everyCell ? cells.keys() : columns) decimal!.learn(cells[index] ?? '');
    return true;
  }

  /** Rows above the header are passed over, unless they look like rows of this table or of another. */
  #checkTitles(header: string[]): void {
    const full = this.#titles.filter(
      ([, cells]) => cells.length === header.length && countFilled(cells) === cells.length,
    );
    const typed = this.#columns.filter(([{ type }]) => type.kind !== 'Text');
    const readsAsData = (cells: string[]): boolean => {
      try {
        for (const [{ type }, index] of typed) readCell(type, cells[index]!, new DecimalMark(), this.#run);
        return typed.length > 0;
      } catch {
        return false;
      }
    };
    const [number] = (full.length > 1 ? full[0] : full.find(([, cells]) => readsAsData(cells))) ?? [];
    if (number !== undefined)
      throw new BadFormatError(
        `${this.#subject} has its header in row ${this.#count}, but row ${number} looks like data and not like a title`,
        { hint: 'move the header to the top, or read it as Text[][]' },
      );
  }

  /** Spreadsheets write an empty row as separators alone. In a table of one column, a blank cell is a value. */
  #isBlank(cells: string[]): boolean {
    return this.#header?.length !== 1 && cells.every((cell) => cell.trim() === '');
  }

  #readHeader(header: string[]): void {
    this.#header = header;
    if (this.#type.kind === 'record') {
      this.#findColumns(this.#type, header);
      return this.#checkTitles(header);
    }
    if (header.length > 1 && header[0] !== '' && countFilled(header) === 1)
      this.#run.warnOnce(`the header of ${this.#subject} names only one column; ${TITLE_HINT}`);
    const seen = new Set<string>();
    const twice = header.find((name) => name !== '' && seen.size === seen.add(name).size);
    if (twice !== undefined) throw this.#failTwice(twice);
  }

  #findColumns({ fields }: RecordType, header: string[]): void {
    this.#columns = Array.from(fields.values(), (field) => {
      const [names, name] = header.includes(field.name)
        ? [header, field.name]
        : [header.map(loosen), loosen(field.name)];
      const index = names.indexOf(name);
      if (index !== names.lastIndexOf(name)) throw this.#failTwice(field.name);
      if (index !== -1) return [field, index];
      throw new ClassCastError(`${this.#subject} has no column '${field.name}'`, {
        hint: `its first row has '${header.join("', '").slice(0, 200)}'`,
      });
    });
  }

  #failTwice(name: string): Error {
    return new BadFormatError(`${this.#subject} has two columns named '${name}'`, {
      hint: 'read it as Text[][]',
    });
  }

  #readNamed(cells: string[], header: string[]): unknown {
    const advice = 'give the separator if that is the cause, or read it as Text[][]';
    if (cells.length !== header.length)
      throw new BadFormatError(
        `${this.#subject}, row ${this.#count}: the header has ${header.length} cells, and this row ${cells.length}`,
        { hint: this.#type.kind !== 'record' && this.#count === 2 ? `${TITLE_HINT}; or ${advice}` : advice },
      );
    const type = this.#type;
    if (type.kind === 'record') {
      const record: Record<string, unknown> = {};
      for (const [field, index] of this.#columns)
        record[field.property] = this.#readCell(field.type, cells, index);
      return record;
    }
    const named = [...header.entries()].filter(([index, name]) => name !== '' || cells[index] !== '');
    if (named.filter(([, name]) => name === '').length > 1) throw this.#failTwice('');
    const cellType = type.kind === 'Map' ? type.element : TEXT;
    return new Map(named.map(([index, name]) => [name, this.#readCell(cellType, cells, index)]));
  }

  #readCell(type: Type, cells: string[], index: number): unknown {
    try {
      return readCell(type, cells[index]!, this.#decimal, this.#run);
    } catch (cause) {
      const { message, hint } = toSundryError(cause);
      const column = this.#header ? `'${this.#header[index]}'` : index + 1;
      throw new ClassCastError(`${this.#subject}, row ${this.#count}, column ${column}: ${message}`, {
        hint,
        cause,
      });
    }
  }
}

export function readCsv(type: Type, text: string, separator: string, run: Run): unknown[] {
  const reader = new RowReader(type, 'the CSV', run);
  return reader.read(parseRows(text, reader.findLayout(text, separator), 'the CSV'));
}

export async function* readCsvFile(
  type: Type,
  path: string,
  separator: string,
  run: Run,
): AsyncGenerator<unknown[], void> {
  const { signal } = run;
  const reader = new RowReader(type, `'${path}'`, run);
  const pieces = readTextChunks((await openFile(path)).chunks({ signal }));
  const layoutOf = (start: string): CsvLayout => reader.findLayout(start, separator);
  for await (const rows of streamRows(pieces, layoutOf, `'${path}'`)) yield reader.read(rows);
}
