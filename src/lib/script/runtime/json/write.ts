import { type Json, NULL } from './value.js';

/** Lays it out as `JSON.stringify` does. With no `indent` it is one line with no spaces. */
export function formatJson(json: Json, indent = '', lineStart = indent && '\n'): string {
  if (typeof json === 'string') return JSON.stringify(json);
  if (json === NULL) return 'null';
  const isArray = Array.isArray(json);
  if (!isArray && !(json instanceof Map)) return String(json);

  const inner = lineStart + indent;
  const colon = indent ? ': ' : ':';
  const parts = isArray
    ? json.map((item) => formatJson(item, indent, inner))
    : Array.from(json, ([key, member]) => JSON.stringify(key) + colon + formatJson(member, indent, inner));
  const inside = parts.length > 0 ? inner + parts.join(`,${inner}`) + lineStart : '';
  return isArray ? `[${inside}]` : `{${inside}}`;
}
