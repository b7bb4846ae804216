import type { Span } from '../syntax/source.js';
import type { CheckContext } from './context.js';
import { isGeneric } from './generics.js';
import type { Expression } from './tree.js';
import { BYTES, describeType, findRoutineMisfit, isAssignable, isData, type Type } from './types.js';

/** How to get from one type to another, by their keys. */
const CONVERSIONS: Readonly<Record<string, string>> = {
  'Text Number': 'read it with ToNumber(…)',
  'Text Time': 'write a time in single quotes, or read it with ParseTime(…)',
  'Bytes Text': 'decode it with Decode(…), or show it with ToHex(…)',
  'Json Bytes': 'write it as JSON with ToJson(…), or take a string of it with ToText(…)',
  'Number Logical': 'compare it, as in count <> 0',
  'Text Logical': 'compare it, as in name <> ""',
};

export function isConvertible(from: Type, to: Type): boolean {
  return isAssignable(from, to) || (from.kind === 'Text' && to.kind === 'Bytes');
}

/** Json does not become Bytes, which could as well mean its text, its string's UTF-8 or its string's base64. */
export function isCastable(from: Type, to: Type): boolean {
  if (from.kind === 'Json') return isData(to) && !isGeneric(to) && to.kind !== 'Bytes';
  return to.kind === 'Json' && isData(from);
}

export function convert(checker: CheckContext, value: Expression, type: Type, at: Span): Expression {
  if (isAssignable(value.type, type)) return value;
  if (isConvertible(value.type, type)) return { kind: 'encode', type: BYTES, operand: value };
  if (isCastable(value.type, type)) return { kind: 'cast', type, operand: value };
  const [wanted, found] = [describeType(type), describeType(value.type)];
  const hint =
    wanted === found
      ? `the script's own '${found}' is not the built-in one`
      : explainMisfit(value.type, type);
  return checker.refuse(at, `expected ${wanted}, found ${found}`, hint);
}

function explainMisfit(found: Type, wanted: Type): string | undefined {
  if (found.kind === 'routine')
    return wanted.kind === 'routine'
      ? findRoutineMisfit(found, wanted)
      : 'call it with parentheses, even empty ones';
  if (wanted.kind === 'Json') return 'JSON cannot hold handles, heaps, streams or errors';
  if (wanted.kind === 'array' && isAssignable(found, wanted.element)) return 'put it between [ and ]';
  return (
    CONVERSIONS[`${found.key} ${wanted.key}`] ??
    (wanted.kind === 'Text' ? 'convert it with ToText(…)' : undefined)
  );
}
