/*
 * What names mean at a place. The checker's references settle that in statements that are whole. For the one being
 * typed, this goes by the tokens around it.
 */
import { DIVIDERS, ENDS, OPENERS, ROUTINES } from '../blocks.js';
import { findBuiltins, findBuiltinType } from '../check/builtin-scope.js';
import type { Reference } from '../check/references.js';
import type { Type } from '../check/types.js';
import type { Token } from '../syntax/lexer.js';
import type { Span } from '../syntax/source.js';
import type { Analysis } from './analysis.js';

/** A reference, without a place where it is made. */
export type Meaning = Omit<Reference, 'at'>;

export const textOf = ({ source, start, end }: Span): string => source.text.slice(start, end);
export const isSymbol = (token: Token | undefined, ...symbols: string[]): boolean =>
  token?.kind === 'fixed' && symbols.includes(token.text);

function findDeclarations({ references }: Analysis): Reference[] {
  return references.filter(
    ({ at, declaredAt }) => at.source === declaredAt?.source && at.start === declaredAt.start,
  );
}

export function listOwnTypes(analysis: Analysis): Map<string, Meaning> {
  const types = findDeclarations(analysis).filter(({ kind }) => kind === 'type');
  return new Map(types.map((reference) => [textOf(reference.at), reference]));
}

/** The script's own routines, constants and variables that can be used at an offset, with the innermost winning. */
export function listVisible(analysis: Analysis, offset: number): Map<string, Meaning> {
  const { files, source, tokens } = analysis;
  const globalNames = new Set(
    files.flatMap(({ routines, constants }) =>
      [...routines, ...constants.flatMap(({ variables }) => variables)].map(({ name }) => name.at),
    ),
  );
  const declarations = findDeclarations(analysis).filter(({ kind }) => kind !== 'type' && kind !== 'field');
  const locals = new Map(
    declarations
      .filter(({ at }) => at.source === source && !globalNames.has(at))
      .map((local) => [local.at.start, local]),
  );

  const bare: Reference[] = [];
  let blocks = [bare];
  for (const [index, token] of tokens.entries()) {
    if (token.end >= offset) break;
    const word = token.kind === 'fixed' ? token.text : '';
    if (ROUTINES.has(word)) {
      if (!isSymbol(tokens[index - 1], '(', '{', ',', '=', 'Ref', 'Const')) blocks = [[]];
    } else if (OPENERS.has(word)) blocks.push([]);
    else if (ENDS.has(word)) blocks = blocks.length > 1 ? blocks.slice(0, -1) : [bare];
    else if (DIVIDERS.has(word) && word !== 'Begin') blocks.at(-1)?.splice(0);
    else if (locals.has(token.start)) blocks.at(-1)?.push(locals.get(token.start)!);
  }
  const visible = [...declarations.filter(({ at }) => globalNames.has(at)), ...blocks.flat()];
  return new Map(visible.map((reference) => [textOf(reference.at), reference]));
}

export function findBuiltinMeanings(name: string): Meaning[] {
  return (findBuiltins(name) ?? []).map((builtin) => ({
    kind: builtin.type.kind === 'routine' ? 'routine' : 'constant',
    type: builtin.type,
    declaredAt: undefined,
    builtin,
  }));
}

export function findTypeMeaning(analysis: Analysis, name: string): Meaning | undefined {
  const type = findBuiltinType(name);
  return listOwnTypes(analysis).get(name) ?? (type && { kind: 'type', type, declaredAt: undefined });
}

export function listFields(type: Type | undefined): Map<string, Meaning> {
  const fields = type && 'fields' in type ? [...type.fields.values()] : [];
  return new Map(fields.map(({ name, type, declaredAt }) => [name, { kind: 'field', type, declaredAt }]));
}

/** The index of the bracket that is open at a token, in the same statement, or -1. */
export function findOpenBracket(tokens: readonly Token[], index: number): number {
  for (let at = index - 1, depth = 0; at >= 0 && !isSymbol(tokens[at], ';'); at--) {
    const token = tokens[at]!;
    // The `}` that ends a value in a `$"…"` has no `{` among the tokens.
    if (token.pieces) depth = Math.max(0, depth - (token.pieces.length - 1) / 2);
    else if (isSymbol(token, ')', ']', '}')) depth++;
    else if (isSymbol(token, '(', '[', '{') && depth-- === 0) return at;
  }
  return -1;
}

/** The type of the chain of names, fields, items and calls that ends with a token. */
export function findTypeEndingAt(analysis: Analysis, index: number): Type | undefined {
  const token = analysis.tokens[index];
  if (token?.kind === 'name') return findMeanings(analysis, index)[0]?.type;
  if (!isSymbol(token, ')', ']')) return undefined;
  const outer = findTypeEndingAt(analysis, findOpenBracket(analysis.tokens, index) - 1);
  if (outer?.kind === 'routine') return outer.result;
  return outer && 'element' in outer ? outer.element : undefined;
}

/** What a token stands for. There are several meanings for a built-in whose form is not yet settled. */
export function findMeanings(analysis: Analysis, index: number): Meaning[] {
  const { tokens, references, source } = analysis;
  const token = tokens[index];
  if (token?.kind !== 'name') return [];
  const known = references.findLast(({ at }) => at.source === source && at.start === token.start);
  if (known) return [known];
  if (isSymbol(tokens[index - 1], '.')) {
    const field = listFields(findTypeEndingAt(analysis, index - 2)).get(token.text);
    return field ? [field] : [];
  }
  const own = listVisible(analysis, token.start + 1).get(token.text);
  const meanings = own ? [own] : findBuiltinMeanings(token.text);
  const type = meanings.length === 0 ? findTypeMeaning(analysis, token.text) : undefined;
  return type ? [type] : meanings;
}
