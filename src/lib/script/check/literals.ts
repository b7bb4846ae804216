import { toSundryError } from '../../errors/index.js';
import { countOf, suggestName } from '../diagnostics.js';
import { parseTimeLiteral } from '../runtime/time.js';
import type * as ast from '../syntax/ast.js';
import type { CheckContext } from './context.js';
import { convert } from './conversions.js';
import { isGeneric } from './generics.js';
import type { Expression } from './tree.js';
import { containerOf, describeType, type Field, type RecordType, TEXT, TIME, type Type } from './types.js';

export function checkTime(checker: CheckContext, { text, at }: ast.ExpressionOf<'time'>): Expression {
  if (!/^\d/.test(text))
    return checker.refuse(at, `'${text}' is not a time`, 'put text between double quotes');
  try {
    return { kind: 'object', type: TIME, value: parseTimeLiteral(text) };
  } catch (error) {
    const { message, hint } = toSundryError(error);
    return checker.refuse(at, message, hint);
  }
}

/** Joins plain texts and values, as an interpolation and `Output` do. */
export function checkText(checker: CheckContext, pieces: (string | ast.Expression)[]): Expression {
  const parts = pieces
    .filter((piece) => piece !== '')
    .map((piece): Expression => {
      if (typeof piece === 'string') return { kind: 'literal', type: TEXT, value: piece };
      const value = checker.infer(piece);
      if (value.type.kind !== 'routine') return value;
      return checker.refuse(
        piece.at,
        'a routine cannot be printed',
        'call it with parentheses, even empty ones',
      );
    });
  return { kind: 'text', type: TEXT, parts };
}

export function checkArray(
  checker: CheckContext,
  node: ast.ExpressionOf<'array'>,
  context: Type | undefined,
): Expression {
  if (context?.kind === 'invalid') return { kind: 'empty', type: context };
  if (context?.kind === 'Json')
    return convert(checker, checkArray(checker, node, containerOf('array', context)), context, node.at);
  let element = context?.kind === 'array' && !isGeneric(context) ? context.element : undefined;
  const items = node.items.map((item) => {
    const value = checker.infer(item, element);
    return convert(checker, value, (element ??= value.type), item.at);
  });
  if (element) return { kind: 'array', type: containerOf('array', element), items };
  if (context && !isGeneric(context))
    return checker.refuse(
      node.at,
      `expected ${describeType(context)}, found an array`,
      'an empty record or map is {}',
    );
  return checker.refuse(
    node.at,
    'the type of this empty array is unknown',
    'declare a variable for it: Number[] list;',
  );
}

export function checkBraces(
  checker: CheckContext,
  node: ast.ExpressionOf<'braces'>,
  context: Type | undefined,
): Expression {
  if (context?.kind === 'invalid') return { kind: 'empty', type: context };
  if (!context || isGeneric(context))
    return checker.refuse(
      node.at,
      'the type of these braces is unknown',
      'declare a variable for it: Point p = {1, 2};',
    );
  if (context.kind === 'Json')
    return convert(checker, checkBraces(checker, node, containerOf('Map', context)), context, node.at);
  if (context.kind === 'record') return checkRecord(checker, node, context);
  if (context.kind !== 'Map') {
    const hint = context.kind === 'array' ? 'an array is written [1, 2, 3]' : 'braces make a record or a map';
    return checker.refuse(node.at, `expected ${describeType(context)}, found braces`, hint);
  }
  const entries = node.entries.map(({ label, value }): [Expression, Expression] => [
    label
      ? checker.expect(label, TEXT)
      : checker.refuse(value.at, 'this entry has no key', 'write {"key" -> value}'),
    checker.expect(value, context.element),
  ]);
  return { kind: 'map', type: context, entries };
}

/** Either every field in order, or some by name with the others left empty. */
function checkRecord(checker: CheckContext, node: ast.ExpressionOf<'braces'>, type: RecordType): Expression {
  const fields = [...type.fields.values()];
  const named = node.entries.some(({ label }) => label);
  if (!named && node.entries.length > 0 && node.entries.length !== fields.length) {
    const message = `${type.name} has ${countOf(fields.length, 'field')}, but this has ${countOf(node.entries.length, 'value')}`;
    return checker.refuse(
      node.at,
      message,
      `give them all in order, or some by name: {${fields[0]?.name ?? 'x'} -> …}`,
    );
  }

  const values = new Map<Field, Expression>();
  for (const [index, { label, value }] of node.entries.entries()) {
    const name = label?.kind === 'name' ? label.text : undefined;
    const field = named ? type.fields.get(name ?? '') : fields[index];
    if (name === undefined && named) {
      checker.refuse((label ?? value).at, "expected a field's name and '->'", 'name all the values or none');
    } else if (!field) {
      checker.refuse(
        label!.at,
        `${type.name} has no field '${name}'`,
        suggestName(name!, type.fields.keys(), 'fields'),
      );
    } else if (values.has(field)) {
      checker.refuse(label!.at, `the field '${name}' is given twice`, 'remove one of them');
    } else {
      values.set(field, checker.expect(value, field.type));
    }
  }
  return {
    kind: 'record',
    type,
    items: fields.map((field) => values.get(field) ?? { kind: 'empty', type: field.type }),
  };
}
