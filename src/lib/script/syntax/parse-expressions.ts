import type { BinaryOperator, Entry, Expression } from './ast.js';
import type { Cursor } from './cursor.js';

const NOT = 3;
const COMPARISON = 4;
const SIGN = 7;

/** How tightly each operator binds. */
const BINDING = new Map<string, number>([
  ['Or', 1],
  ['And', 2],
  ...['=', '<>', '<', '<=', '>', '>='].map((operator) => [operator, COMPARISON] as const),
  ['+', 5],
  ['-', 5],
  ['*', 6],
  ['/', 6],
  ['Mod', 6],
  ['^', 8],
]);

function bindingOf({ token }: Cursor): number {
  return token.kind === 'fixed' ? (BINDING.get(token.text) ?? 0) : 0;
}

/** Parses as far as the operators bind more tightly than `floor`. */
export function parseExpression(cursor: Cursor, floor = 0): Expression {
  return cursor.nested(() => {
    const first = cursor.token;
    let left = parseUnary(cursor);
    for (let binding; (binding = bindingOf(cursor)) > floor;) {
      const operatorAt = cursor.advance();
      const operator = operatorAt.text as BinaryOperator;
      const right = parseExpression(cursor, operator === '^' ? SIGN : binding);
      left = { kind: 'binary', at: cursor.spanFrom(first), operator, operatorAt, left, right };
      if (binding === COMPARISON && bindingOf(cursor) === COMPARISON)
        cursor.fail(cursor.token, 'comparisons cannot be chained', 'write a < b And b < c');
    }
    return left;
  });
}

function parseUnary(cursor: Cursor): Expression {
  const first = cursor.token;
  if (first.kind !== 'fixed' || !['-', '+', 'Not'].includes(first.text)) return parsePostfix(cursor);
  const operator = cursor.advance().text as '-' | '+' | 'Not';
  const operand = parseExpression(cursor, operator === 'Not' ? NOT : SIGN);
  const at = cursor.spanFrom(first);
  if (operator === '-' && operand.kind === 'literal' && typeof operand.value === 'number')
    return { kind: 'literal', at, value: -operand.value };
  return { kind: 'unary', at, operator, operand };
}

/** A value with its calls, indexes and fields. */
export function parsePostfix(cursor: Cursor): Expression {
  const first = cursor.token;
  let value = parsePrimary(cursor);
  for (;;) {
    if (cursor.accept('(')) {
      const entries = cursor.list(')', () => parseEntry(cursor));
      value = { kind: 'call', at: cursor.spanFrom(first), callee: value, entries };
    } else if (cursor.accept('[')) {
      const index = parseExpression(cursor);
      cursor.expect(']');
      value = { kind: 'index', at: cursor.spanFrom(first), container: value, index };
    } else if (cursor.accept('.')) {
      const name = cursor.expectName("a field's name");
      value = { kind: 'field', at: cursor.spanFrom(first), record: value, name };
    } else {
      return value;
    }
  }
}

function parseEntry(cursor: Cursor): Entry {
  const first = parseExpression(cursor);
  return cursor.accept('->')
    ? { label: first, value: parseExpression(cursor) }
    : { label: undefined, value: first };
}

function parseInterpolation(cursor: Cursor): Expression {
  const at = cursor.advance();
  const parseHole = (): Expression => {
    if (cursor.sees('}')) cursor.failExpecting('a value', 'for the braces themselves, write {{}}');
    const value = parseExpression(cursor);
    if (!cursor.sees('}'))
      cursor.failExpecting("'}'", 'braces hold one value; for a brace itself, write it twice');
    return value;
  };
  const pieces = at.pieces!.map((piece) =>
    typeof piece === 'string' ? piece : cursor.inside(piece, parseHole),
  );
  return { kind: 'interpolation', at, pieces };
}

function parsePrimary(cursor: Cursor): Expression {
  const first = cursor.token;
  const { kind, text } = first;
  if (kind === 'name' || kind === 'time') return { kind, at: cursor.advance(), text };
  if (kind === 'text') return { kind: 'literal', at: cursor.advance(), value: text };
  if (kind === 'interpolation') return parseInterpolation(cursor);
  if (kind === 'number') {
    const value = Number(text.replaceAll('_', ''));
    if (value === Infinity)
      cursor.diagnostics.report(first, 'this number is too large', 'the largest is about 1.8e308');
    return { kind: 'literal', at: cursor.advance(), value };
  }
  if (cursor.accept('True') || cursor.accept('False'))
    return { kind: 'literal', at: first, value: text === 'True' };
  if (cursor.accept('[')) {
    const items = cursor.list(']', () => parseExpression(cursor));
    return { kind: 'array', at: cursor.spanFrom(first), items };
  }
  if (cursor.accept('{')) {
    const entries = cursor.list('}', () => parseEntry(cursor));
    return { kind: 'braces', at: cursor.spanFrom(first), entries };
  }
  if (!cursor.accept('(')) {
    const hint = cursor.sees('Ref') ? "'Ref' goes on the parameter, not on the argument" : undefined;
    cursor.failExpecting('a value', hint);
  }
  const inner = parseExpression(cursor);
  cursor.expect(')');
  return inner;
}
