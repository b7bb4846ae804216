import { IllegalArgumentError } from '../errors/index.js';
import { didYouMean } from '../errors/internal.js';
import { checkEasy } from './errors.js';
import { DOUBLE_INFO, LIST_INFO, LONG_INFO, OFFSET_INFO, STRING_INFO } from './info-table.js';
import { native, type Pointer } from './native.js';
import { wrongType } from './values.js';

type Value = string | number | string[] | null;

interface Kind {
  base: number;
  items: Readonly<Record<string, number>>;
  read(result: Buffer): Value;
}

function readList(result: Buffer): string[] {
  const curl = native();
  const layout = curl.koffi.struct({ text: 'str', next: 'void *' });
  const head = curl.koffi.decode(result, 'void *') as Pointer | null;
  const items: string[] = [];
  for (let link = head; link;) {
    const { text, next } = curl.koffi.decode(link, layout) as { text: string; next: Pointer | null };
    items.push(text);
    link = next;
  }
  curl.slist_free_all(head);
  return items;
}

function readNumber(type: string): Kind['read'] {
  return (result) => Number(native().koffi.decode(result, type));
}

const KINDS: readonly Kind[] = [
  {
    base: 0x100000,
    items: STRING_INFO,
    read: (result) => native().koffi.decode(result, 'str') as string | null,
  },
  { base: 0x200000, items: LONG_INFO, read: readNumber('long') },
  { base: 0x300000, items: DOUBLE_INFO, read: readNumber('double') },
  { base: 0x400000, items: LIST_INFO, read: readList },
  { base: 0x600000, items: OFFSET_INFO, read: readNumber('int64') },
];

function findInfo(key: string | number): { id: number; kind: Kind } {
  if (typeof key === 'number') {
    const kind = KINDS.find(({ base }) => Number.isInteger(key) && key > base && key < base + 0x100000);
    // Lists share their base with pointers to structures, which must not be read as lists.
    if (kind && (kind.items !== LIST_INFO || Object.values(kind.items).includes(key - kind.base)))
      return { id: key, kind };
    throw new IllegalArgumentError(`the info '${key}' is not a number, a string or a list`);
  }
  if (typeof key !== 'string') throw wrongType('an info', 'a name or a number', key);
  const name = key.replace(/^CURLINFO_/, '');
  const kind = KINDS.find(({ items }) => Object.hasOwn(items, name));
  if (kind) return { id: kind.base + kind.items[name]!, kind };
  throw new IllegalArgumentError(`unknown info '${key}'`, {
    hint: didYouMean(
      name,
      KINDS.flatMap(({ items }) => Object.keys(items)),
    ),
  });
}

export function getInfo(easy: Pointer, key: string | number): Value {
  const { id, kind } = findInfo(key);
  const result = Buffer.alloc(8);
  checkEasy(native().easy_getinfo(easy, id, 'void *', result), `cannot get the info '${key}'`);
  return kind.read(result);
}
