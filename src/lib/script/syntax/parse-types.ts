import { PARAMETER_LIMIT } from '../limits.js';
import type { Declaration, Parameter, Signature, TypeNode } from './ast.js';
import type { Cursor } from './cursor.js';
import type { Token } from './lexer.js';
import { parseExpression } from './parse-expressions.js';
import type { Span } from './source.js';

/** `Text`, `Point[]` or `Map Of Text[]`, in which the brackets belong to `Text`. */
export function parseNamedType(cursor: Cursor): TypeNode {
  return cursor.nested(() => {
    const name = cursor.expectName('a type');
    const of = cursor.accept('Of') ? parseNamedType(cursor) : undefined;
    let type: TypeNode = { kind: 'named', at: cursor.spanFrom(name.at), name, of };
    while (cursor.accept('[')) {
      cursor.expect(']', 'an array has no fixed length: make one with Repeat(0, 10)');
      type = { kind: 'array', at: cursor.spanFrom(name.at), element: type };
    }
    return type;
  });
}

/** A named type, or a routine type such as `Number(Number n)`, `Shape(Number size)` or `Function(Text line)`. */
function parseType(cursor: Cursor): TypeNode {
  return cursor.nested(() => {
    const first = cursor.token;
    const shape = cursor.accept('Shape');
    const result = shape || cursor.accept('Function') ? undefined : parseNamedType(cursor);
    if (result && !cursor.sees('(')) return result;
    const signature = { shape, result, parameters: parseParameters(cursor) };
    return { kind: 'routine', at: cursor.spanFrom(first), signature };
  });
}

/** What follows `Type Name =`, which is the one place for a record. */
export function parseTypeDefinition(cursor: Cursor): TypeNode {
  const first = cursor.token;
  if (!cursor.accept('{')) return parseType(cursor);
  const fields = cursor.list('}', () => ({
    type: parseType(cursor),
    name: cursor.expectName("a field's name"),
  }));
  return { kind: 'record', at: cursor.spanFrom(first), fields };
}

/** A comment without its marks and its indentation. */
export function commentText(comment: Span | undefined): string | undefined {
  return comment?.source.text
    .slice(comment.start + 2, comment.end - 2)
    .replace(/^[ \t]+/gm, '')
    .trim();
}

/** The comment that ends the line of `before`. */
function trailingComment(before: Span, { comments, source }: Token): Span | undefined {
  const first = comments?.[0];
  return first && !source.text.slice(before.end, first.start).includes('\n') ? first : undefined;
}

export function parseParameters(cursor: Cursor): Parameter[] {
  const first = cursor.expect('(');
  const parameters = cursor.list(')', () => parseParameter(cursor));
  if (parameters.length > PARAMETER_LIMIT.max)
    cursor.diagnostics.stopAtLimit(first, PARAMETER_LIMIT, 'pass a record or an array');
  return parameters;
}

function parseParameter(cursor: Cursor): Parameter {
  const last = cursor.token.comments?.at(-1);
  const ownedByOther =
    cursor.sees(',', cursor.previous) &&
    cursor.atLineStart &&
    last === trailingComment(cursor.previous, cursor.token);
  const passing = cursor.accept('Ref') ? 'Ref' : cursor.accept('Const') ? 'Const' : 'value';
  const type = parseType(cursor);
  const name = cursor.expectName("a parameter's name after its type");
  const fallback = cursor.accept('=') ? parseExpression(cursor) : undefined;

  const afterComma = cursor.sees(',') ? cursor.peek(1) : undefined;
  const endsLine = afterComma?.source.text.slice(cursor.token.end, afterComma.start).includes('\n');
  const trailing =
    cursor.token.comments?.[0] ?? (endsLine ? trailingComment(cursor.token, afterComma!) : undefined);
  return {
    passing,
    type,
    name,
    fallback,
    comment: commentText(trailing ?? (ownedByOther ? undefined : last)),
  };
}

/** `[result] Name(parameters)`, as after `Function`. */
export function parseHeading(
  cursor: Cursor,
  shape: boolean,
): { name: Parameter['name']; signature: Signature } {
  const result = shape || cursor.sees('(', cursor.peek(1)) ? undefined : parseNamedType(cursor);
  const name = cursor.expectName("the routine's name");
  return { name, signature: { shape, result, parameters: parseParameters(cursor) } };
}

export function seesDeclaration(cursor: Cursor): boolean {
  if (cursor.token.kind !== 'name') return cursor.sees('Const');
  const next = cursor.peek(1);
  return next.kind === 'name' || (cursor.sees('[', next) && cursor.sees(']', cursor.peek(2)));
}

export function parseDeclaration(cursor: Cursor): Declaration {
  const first = cursor.token;
  const constant = cursor.accept('Const');
  const type = parseNamedType(cursor);
  const variables: Declaration['variables'] = [];
  do {
    const name = cursor.expectName('a name after the type');
    if (cursor.sees(':='))
      cursor.failExpecting("'='", "a declaration takes '=', and a later assignment ':='");
    if (cursor.sees('[')) cursor.failExpecting("'=' or ';'", 'the brackets go on the type: Number[] list');
    if (constant && !cursor.sees('=')) cursor.failExpecting("'='", 'a Const needs a value');
    variables.push({ name, value: cursor.accept('=') ? parseExpression(cursor) : undefined });
  } while (cursor.accept(','));
  return { kind: 'declare', at: cursor.spanFrom(first), constant, type, variables };
}
