import { IllegalArgumentError } from '../../errors/index.js';
import { splitLines } from '../../io/index.js';
import { checkWhole } from '../runtime/checks.js';
import { formatValue } from '../runtime/format.js';
import { slice } from './arrays.js';
import { type Group, pure } from './entry.js';

/** Without one, each UTF-16 unit is a character. */
const PAIR_START = /[\ud800-\udbff]/;

function countCharacters(text: string): number {
  return PAIR_START.test(text) ? [...text].length : text.length;
}

function sliceText(text: string, from: number, to: number): string {
  return PAIR_START.test(text) ? slice([...text], from, to).join('') : slice(text, from, to);
}

function findText(text: string, part: string, from: number): number {
  const found = text.indexOf(part, sliceText(text, 0, from).length);
  return found === -1 ? -1 : countCharacters(text.slice(0, found));
}

function makePadding(text: string, width: number, fill: string): string {
  if (countCharacters(fill) !== 1)
    throw new IllegalArgumentError(`the fill must be one character, not '${fill}'`);
  return fill.repeat(Math.max(0, checkWhole('width', width) - countCharacters(text)));
}

function refuseEmpty(name: string, text: string): string {
  if (text === '') throw new IllegalArgumentError(`the ${name} is empty`);
  return text;
}

export const TEXT: Group = {
  title: 'Text',
  intro: 'Lengths and positions count Unicode code points, from 0.',
  routines: [
    {
      signature: 'Text ToText(T value)',
      doc: 'What `Output` would print.',
      effects: [],
      typed: true,
      make: () => formatValue,
    },
    pure('Number Length(Text text)', 'The number of characters.', countCharacters),
    pure(
      'Text Slice(Text text, Number from, Number to = Infinity)',
      'From `from` up to but not including `to`. A negative position counts from the end.',
      sliceText,
    ),
    pure(
      'Number IndexOf(Text text, Text part, Number from = 0)',
      'Where `part` first starts, or -1.',
      findText,
    ),
    pure(
      'Logical Contains(Text text, Text part)',
      'Whether `part` is anywhere in it.',
      (text: string, part: string) => text.includes(part),
    ),
    pure('Logical StartsWith(Text text, Text part)', 'Whether it starts so.', (text: string, part: string) =>
      text.startsWith(part),
    ),
    pure('Logical EndsWith(Text text, Text part)', 'Whether it ends so.', (text: string, part: string) =>
      text.endsWith(part),
    ),
    pure('Text Upper(Text text)', 'In upper case.', (text: string) => text.toUpperCase()),
    pure('Text Lower(Text text)', 'In lower case.', (text: string) => text.toLowerCase()),
    pure('Text Trim(Text text)', 'Without white space at either end.', (text: string) => text.trim()),
    pure(
      'Text PadLeft(Text text, Number width, Text fill = " ")',
      'Filled on the left to at least `width`.',
      (text: string, width: number, fill: string) => makePadding(text, width, fill) + text,
    ),
    pure(
      'Text PadRight(Text text, Number width, Text fill = " ")',
      'Filled on the right.',
      (text: string, width: number, fill: string) => text + makePadding(text, width, fill),
    ),
    pure(
      'Text RepeatText(Text text, Number count)',
      'The text `count` times over.',
      (text: string, count: number) => text.repeat(checkWhole('count', count)),
    ),
    pure(
      'Text Replace(Text text, Text old, Text new)',
      'With every `old` replaced.',
      (text: string, old: string, replacement: string) =>
        text.replaceAll(refuseEmpty('text to replace', old), () => replacement),
    ),
    pure(
      'Text[] Split(Text text, Text separator)',
      'The parts between the separators.',
      (text: string, separator: string) => text.split(refuseEmpty('separator', separator)),
    ),
    pure(
      'Text[] Words(Text text)',
      'The parts between white space.',
      (text: string) => text.match(/\S+/g)?.slice() ?? [],
    ),
    pure('Text[] Lines(Text text)', 'The lines, without their LF or CRLF.', splitLines),
    pure('Text[] Characters(Text text)', 'Each character.', (text: string) => [...text]),
    pure(
      'Text Join(Text[] parts, Text separator = "")',
      'The parts as one text.',
      (parts: string[], separator: string) => parts.join(separator),
    ),
    pure('Number CodeOf(Text character)', 'The code point of the first character.', (text: string) =>
      refuseEmpty('text', text).codePointAt(0),
    ),
    pure('Text CharacterOf(Number code)', 'The character of a code point.', (code: number) =>
      String.fromCodePoint(checkWhole('code', code, 0, 0x10ffff)),
    ),
  ],
};
