import { Document, Scalar, type ScalarTag } from 'yaml';
import { checkLimit } from '../../errors/internal.js';
import { NESTING_LIMIT } from '../limits.js';
import { type Json, NULL, WrittenNumber } from '../runtime/json/value.js';

/** The library writes these as they are, and other readers refuse them or take them for line breaks. */
const UNPRINTABLE = /[\x7f-\x9f\u2028\u2029\ufeff\ufffe\uffff]/g;
/** Texts that it would write in a way that some readers misread. */
const TRICKY = /^(=|<<|\s+)$/;

const WRITTEN_NUMBER: ScalarTag = {
  tag: 'tag:yaml.org,2002:float',
  default: true,
  identify: (value) => value instanceof WrittenNumber,
  resolve: Number,
  stringify: ({ value }) => String(value),
};

function prepare(json: Json, depth = 0): unknown {
  checkLimit(NESTING_LIMIT, depth, 'the YAML');
  if (Array.isArray(json)) return json.map((item) => prepare(item, depth + 1));
  if (json instanceof Map)
    return new Map(Array.from(json, ([key, member]) => [prepare(key), prepare(member, depth + 1)]));
  if (typeof json === 'string' && (TRICKY.test(json) || json.search(UNPRINTABLE) !== -1))
    return Object.assign(new Scalar(json), { type: Scalar.QUOTE_DOUBLE });
  return json === NULL ? null : json;
}

/** Quotes what a reader of YAML 1.1 would take for something else, such as `no` and `1:30`. */
export function writeYaml(json: Json): string {
  const options = { compat: 'yaml-1.1', customTags: [WRITTEN_NUMBER], aliasDuplicateObjects: false };
  return new Document(prepare(json), options)
    .toString({ lineWidth: 0 })
    .replace(UNPRINTABLE, (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`);
}
