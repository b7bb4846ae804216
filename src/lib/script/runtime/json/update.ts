import { deleteJson, setJson } from '../../../json/index.js';
import { parseJson } from './read.js';
import type { Json } from './value.js';
import { formatJson } from './write.js';

/** Puts a value at a path, or with none deletes what is there. */
interface Edit {
  path: (string | number)[];
  value?: Json;
}

/** Each edit reads the whole text. Where they would read more characters than this, their parent is written anew. */
const MAX_READING = 20_000_000;

function listEdits(old: Json | undefined, value: Json | undefined, path: Edit['path'], most: number): Edit[] {
  if (value === undefined) return [{ path }];
  const whole: Edit[] = [{ path, value }];
  if (old === undefined) return whole;
  const parts = pairParts(old, value);
  if (!parts) return formatJson(old) === formatJson(value) ? [] : whole;
  const edits = parts.flatMap(([key, before, after]) => listEdits(before, after, [...path, key], most));
  return edits.length > most ? whole : edits;
}

type Pair = [key: string | number, old: Json | undefined, value: Json | undefined];

/** The parts of two containers side by side, in an order in which they can be edited. New ones can only go last. */
function pairParts(old: Json, value: Json): Pair[] | undefined {
  if (Array.isArray(old) && Array.isArray(value)) return pairItems(old, value);
  if (!(old instanceof Map && value instanceof Map)) return undefined;
  const keys = [...value.keys()];
  const inOrder = [...old.keys()].filter((key) => value.has(key)).every((key, index) => key === keys[index]);
  return inOrder
    ? [...new Set([...keys, ...old.keys()])].map((key) => [key, old.get(key), value.get(key)])
    : undefined;
}

/** Items that were taken out are looked for before the end that both share, so that this keeps its layout. */
function pairItems(old: Json[], items: Json[]): Pair[] {
  const removed = Math.max(0, old.length - items.length);
  let end = items.length;
  while (removed > 0 && end > 0 && formatJson(old[end - 1 + removed]!) === formatJson(items[end - 1]!)) end--;
  return [
    ...items.slice(0, end).map((item, index): Pair => [index, old[index], item]),
    ...old.slice(end, end + removed).map((item): Pair => [end, item, undefined]),
  ];
}

/** The text of `value`, made by changing as little of `original` as will do. */
export function updateJson(original: string, value: Json): string {
  const mark = original.startsWith('\ufeff') ? '\ufeff' : '';
  const indent = /\n([ \t]+)\S/.exec(original)?.[1];
  const edits = listEdits(parseJson(original), value, [], Math.max(4, MAX_READING / original.length));
  const apply = (text: string, edit: Edit): string =>
    edit.value === undefined
      ? deleteJson(text, edit.path)
      : setJson(text, edit.path, formatJson(edit.value, indent));
  return mark + edits.reduce(apply, original.slice(mark.length));
}
