/* What an editor asks about an offset in a script. */
import { listBuiltins, listBuiltinTypes } from '../check/builtin-scope.js';
import { bindPlaceholder } from '../check/generics.js';
import { isAssignable, type RoutineType } from '../check/types.js';
import { locateInclude } from '../load.js';
import { KEYWORDS, type Token } from '../syntax/lexer.js';
import type { Span } from '../syntax/source.js';
import type { Analysis } from './analysis.js';
import { describe, type Description } from './describe.js';
import {
  findBuiltinMeanings,
  findMeanings,
  findOpenBracket,
  findTypeEndingAt,
  findTypeMeaning,
  isSymbol,
  listFields,
  listOwnTypes,
  listVisible,
  type Meaning,
} from './scope.js';

export interface Completion extends Partial<Description> {
  label: string;
  kind: Meaning['kind'] | 'keyword' | 'parameter';
}

export interface Form extends Description {
  /** Where each parameter stands in `code`. */
  parameters: [start: number, end: number][];
  /** The index of the one that is being given. */
  active: number;
}

const SOFT_KEYWORDS = ['From', 'To', 'Step', 'Parallel', 'Rotate', 'Scale', 'Map', 'Heap', 'Stream', 'Of'];

function findNameAt({ tokens }: Analysis, offset: number): number {
  return tokens.findIndex(({ kind, start, end }) => kind === 'name' && start <= offset && offset <= end);
}

function countTokensBefore({ tokens }: Analysis, offset: number): number {
  return tokens.findLastIndex(({ start, kind }) => start < offset && kind !== 'end') + 1;
}

export function hover(analysis: Analysis, offset: number): { at: Span; forms: Description[] } | undefined {
  const index = findNameAt(analysis, offset);
  const at = analysis.tokens[index]!;
  const forms = findMeanings(analysis, index).map((meaning) => describe(analysis, at.text, meaning));
  return forms.length > 0 ? { at, forms } : undefined;
}

/** Where a name is declared, or the start of the file that an `Include` names. */
export function findDefinition(analysis: Analysis, offset: number): Span | undefined {
  const { files, source } = analysis;
  const include = files.at(-1)?.includes.find(({ at }) => at.start <= offset && offset < at.end);
  if (!include) return findMeanings(analysis, findNameAt(analysis, offset))[0]?.declaredAt;
  const file = files.find((other) => other.source.name === locateInclude(source.name, include.text));
  return file && { source: file.source, start: 0, end: 0 };
}

/** The `Include` of the script through which a file comes in. */
export function findIncludeOf({ files, source }: Analysis, name: string): Span | undefined {
  const includes = files.at(-1)?.includes ?? [];
  const position = (path: string): number => files.findIndex((file) => file.source.name === path);
  return (
    includes.find(({ text }) => position(locateInclude(source.name, text)) >= position(name)) ?? includes[0]
  )?.at;
}

function isInCode({ tokens, source }: Analysis, offset: number): boolean {
  const holds = ({ start, end }: Span): boolean => start < offset && offset < end;
  if (tokens.some(({ comments }) => comments?.some(holds))) return false;
  const token = tokens.findLast((other) => holds(other) || (other.kind === 'bad' && other.end === offset));
  if (!token || token.kind === 'name' || token.kind === 'fixed') return true;
  // In a `$"…"`, code is what follows a single `{`.
  const before = source.text.slice(token.start, offset).replaceAll('{{', '');
  return token.kind === 'interpolation' && before.lastIndexOf('{') > before.lastIndexOf('}');
}

/** The call that is open at a token: the routines that it may be of, and the first token of each argument so far. */
function findOpenCall(
  analysis: Analysis,
  index: number,
): { name: string; callees: Meaning[]; starts: number[] } {
  const { tokens } = analysis;
  let open = findOpenBracket(tokens, index);
  while (open > 0 && !(isSymbol(tokens[open], '(') && tokens[open - 1]!.kind === 'name'))
    open = findOpenBracket(tokens, open);
  const name = tokens[open - 1]?.text ?? '';
  const meanings = findMeanings(analysis, open - 1);
  const callees = (meanings[0]?.builtin ? findBuiltinMeanings(name) : meanings).filter(
    ({ type }) => type.kind === 'routine',
  );
  const starts = [open + 1];
  for (let at = open + 1; at < index && callees.length > 0; at++)
    if (isSymbol(tokens[at], ',') && findOpenBracket(tokens, at) === open) starts.push(at + 1);
  return { name, callees, starts };
}

const parametersOf = ({ type }: Meaning): RoutineType['parameters'] => (type as RoutineType).parameters;

export function complete(analysis: Analysis, offset: number): Completion[] {
  if (!isInCode(analysis, offset)) return [];
  const { tokens } = analysis;
  let index = countTokensBefore(analysis, offset);
  const typed: Token | undefined = tokens[index - 1];
  if (typed && typed.end >= offset && /^[\p{L}_]/u.test(typed.text) && !typed.pieces) index--;
  const offer = ([label, meaning]: readonly [string, Meaning]): Completion => ({
    label,
    kind: meaning.kind,
    ...describe(analysis, label, meaning),
  });
  if (isSymbol(tokens[index - 1], '.'))
    return Array.from(listFields(findTypeEndingAt(analysis, index - 2)), offer);

  const { callees, starts } = findOpenCall(analysis, index);
  const parameters =
    starts.at(-1) === index ? callees.flatMap(parametersOf).map(({ name }) => `${name} ->`) : [];
  const meanings = new Map([
    ...Array.from(listBuiltins(), (name) => [name, findBuiltinMeanings(name)[0]!] as const),
    ...listBuiltinTypes().map((name) => [name, findTypeMeaning(analysis, name)!] as const),
    ...listOwnTypes(analysis),
    ...listVisible(analysis, offset),
  ]);
  return [
    ...Array.from(new Set(parameters), (label): Completion => ({ label, kind: 'parameter' })),
    ...Array.from(meanings, offer),
    ...[...KEYWORDS, ...SOFT_KEYWORDS].map((label): Completion => ({ label, kind: 'keyword' })),
  ];
}

function locateParameters(code: string): Form['parameters'] {
  const spans: Form['parameters'] = [];
  let [depth, start] = [0, code.indexOf('(') + 1];
  for (const { 0: mark, index } of code.matchAll(/"(?:\\.|[^"\\])*"|`[^`]*`|[()[\]{},]/g)) {
    if (index < start) continue;
    if (depth === 0 && (mark === ',' || mark === ')')) {
      if (index > start) spans.push([start, index]);
      start = index + 2;
    } else depth += Number('([{'.includes(mark)) - Number(')]}'.includes(mark));
  }
  return spans;
}

/** The forms of the call that is open at an offset, and the index of the one that fits best. */
export function helpWithCall(
  analysis: Analysis,
  offset: number,
): { forms: Form[]; best: number } | undefined {
  const { tokens } = analysis;
  const { name, callees, starts } = findOpenCall(analysis, countTokensBefore(analysis, offset));
  if (callees.length === 0) return undefined;
  const current = starts.at(-1)!;
  const label = isSymbol(tokens[current + 1], '->') ? tokens[current]!.text : undefined;
  const forms = callees.map((callee): Form => {
    const description = describe(analysis, name, callee);
    const named = parametersOf(callee).findIndex((parameter) => parameter.name === label);
    const active = named === -1 ? starts.length - 1 : named;
    return { ...description, parameters: locateParameters(description.code), active };
  });
  const first = starts.length > 1 ? findTypeEndingAt(analysis, starts[1]! - 2) : undefined;
  const best = callees.findIndex((callee) => {
    const wanted = parametersOf(callee)[0]?.type;
    if (!wanted || parametersOf(callee).length < starts.length) return false;
    return !first || isAssignable(first, wanted) || bindPlaceholder(wanted, first);
  });
  return { forms, best: Math.max(0, best) };
}
