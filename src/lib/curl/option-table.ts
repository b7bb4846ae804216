import { IllegalArgumentError } from '../errors/index.js';
import { didYouMean } from '../errors/internal.js';
import { native } from './native.js';
import { wrongType } from './values.js';

/** In the order of libcurl's `curl_easytype`. */
const TYPES = ['long', 'long', 'offset', 'pointer', 'string', 'list', 'pointer', 'blob', 'callback'] as const;
const ALIAS_FLAG = 1;

export interface Option {
  /** The current name, without `CURLOPT_`. */
  name: string;
  id: number;
  type: (typeof TYPES)[number];
}

let table: Map<string | number, Option> | undefined;

/** Asking libcurl gives the options of the very version that is installed, each with its true type. */
function readTable(): Map<string | number, Option> {
  const curl = native();
  const layout = curl.koffi.struct({ name: 'str', id: 'int', type: 'int', flags: 'uint' });
  const options = new Map<string | number, Option>();
  const aliases: [string, number][] = [];
  for (let entry = curl.easy_option_next(null); entry; entry = curl.easy_option_next(entry)) {
    const { name, id, type, flags } = curl.koffi.decode(entry, layout) as {
      name: string;
      id: number;
      type: number;
      flags: number;
    };
    const option = { name, id, type: TYPES[type] ?? 'pointer' };
    if (flags & ALIAS_FLAG) aliases.push([name, id]);
    else options.set(name, option).set(id, option);
  }
  for (const [name, id] of aliases) if (options.has(id)) options.set(name, options.get(id)!);
  return options;
}

/** Finds an option by its number, or by its name with or without `CURLOPT_`. */
export function findOption(key: string | number): Option {
  if (typeof key !== 'string' && typeof key !== 'number')
    throw wrongType('an option', 'a name or a number', key);
  table ??= readTable();
  const name = typeof key === 'string' ? key.replace(/^CURLOPT_/, '') : key;
  const option = table.get(name);
  if (option) return option;
  const names = [...table.keys()].filter((candidate) => typeof candidate === 'string');
  throw new IllegalArgumentError(`this libcurl has no option '${key}'`, {
    hint: didYouMean(String(name), names),
  });
}
