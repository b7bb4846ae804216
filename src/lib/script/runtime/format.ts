import type { Heap } from '../../heap/index.js';
import { describeType, type Type } from '../check/types.js';
import type { Json } from './json/value.js';
import { formatJson } from './json/write.js';
import { listHeap, need } from './values.js';

/** Whole numbers in full, and others to 15 significant digits, which hides the error of binary fractions. */
export function formatNumber(value: number): string {
  if (!Number.isInteger(value)) return String(Number(value.toPrecision(15)));
  return String(Number.isSafeInteger(value) ? value : BigInt(value));
}

/** What `Output` prints. */
export function formatValue(type: Type, value: unknown): string {
  const list = (items: unknown[], element: Type): string =>
    `[${items.map((item) => formatPart(element, item)).join(', ')}]`;
  switch (type.kind) {
    case 'Number':
      return formatNumber(value as number);
    case 'Logical':
      return value ? 'True' : 'False';
    case 'Text':
    case 'Time':
      return String(value);
    case 'Bytes':
      return (value as Buffer).toString('hex');
    case 'Json':
      return typeof value === 'string' ? value : formatJson(value as Json);
    case 'error':
      return need(value as Error).message;
    case 'array':
      return list(value as unknown[], type.element);
    case 'Heap':
      return list(listHeap(value as Heap<unknown>), type.element);
    case 'Map': {
      const entries = [...(value as Map<string, unknown>)];
      return `{${entries.map(([key, item]) => `${JSON.stringify(key)} -> ${formatPart(type.element, item)}`).join(', ')}}`;
    }
    case 'record': {
      const record = value as Record<string, unknown>;
      const fields = [...type.fields.values()];
      return `{${fields.map((field) => `${field.name} -> ${formatPart(field.type, record[field.property])}`).join(', ')}}`;
    }
    default:
      return `<${describeType(type)}>`;
  }
}

/** Inside an array, a map or a record, texts and times have their quotes. */
function formatPart(type: Type, value: unknown): string {
  if (typeof value === 'string') return JSON.stringify(value);
  if (type.kind === 'error' && !(value instanceof Error)) return `<${type.name}>`;
  return type.kind === 'Time' ? `'${formatValue(type, value)}'` : formatValue(type, value);
}
