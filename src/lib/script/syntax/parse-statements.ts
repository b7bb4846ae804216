import { didYouMean } from '../../errors/internal.js';
import type { Expression, Handler, Placement, Statement, StatementOf } from './ast.js';
import type { Cursor } from './cursor.js';
import { KEYWORDS, type Token } from './lexer.js';
import { parseExpression, parsePostfix } from './parse-expressions.js';
import { parseDeclaration, seesDeclaration } from './parse-types.js';

const CLOSERS = [
  'End',
  'EndIf',
  'ElseIf',
  'Else',
  'EndWhile',
  'EndFor',
  'EndOver',
  'EndTry',
  'Catch',
  'Finally',
];
const OPENERS = ['If', 'While', 'For', 'Over', 'Try', 'Output', 'Return', 'Throw', 'Begin'];
/** Words that start a part of a file, and so show that a block was left open. */
export const DEFINERS = ['Function', 'Shape', 'Program', 'Type', 'Include'];

/** Where the next statement is likely to start, after a mistake. */
function canResume(cursor: Cursor): boolean {
  if (cursor.token.kind !== 'fixed') return false;
  return (
    cursor.accept(';') ||
    cursor.seesAny(CLOSERS) ||
    (cursor.atLineStart && cursor.seesAny([...OPENERS, ...DEFINERS]))
  );
}

/** One statement with its `;`, or nothing after a mistake. It always moves on. */
export function parseStatement(cursor: Cursor): Statement | undefined {
  const first = cursor.token;
  if (cursor.accept(';')) return undefined;
  return cursor.recover(
    () => {
      const statement = cursor.nested(() => parseBareStatement(cursor));
      // A block that was left open has been reported, and has no end to put a `;` after.
      if (!OPENERS.slice(0, 5).includes(first.text) || cursor.previous.text.startsWith('End'))
        cursor.expectSemicolon();
      return statement;
    },
    () => cursor.token !== first && canResume(cursor),
  );
}

/** Statements up to a word that closes this block or one around it. */
export function parseBlock(cursor: Cursor, ...closers: string[]): Statement[] {
  const body: Statement[] = [];
  cursor.closers.push(closers);
  const ends = (): boolean =>
    cursor.token.kind === 'fixed' &&
    (cursor.seesAny(DEFINERS) ||
      (cursor.seesAny(CLOSERS) && cursor.closers.some((words) => cursor.seesAny(words))));
  while (!cursor.atEnd && !ends()) {
    const statement = parseStatement(cursor);
    if (statement) body.push(statement);
  }
  cursor.closers.pop();
  return body;
}

export function closeBlock(cursor: Cursor, opener: Token, closer: string): boolean {
  if (cursor.accept(closer)) return true;
  const lineOf = ({ source, start }: Token): number => source.findLine(start).line;
  const { elseIf } = cursor;
  const hint =
    closer === 'EndIf' && elseIf && elseIf.start > opener.start
      ? `write 'ElseIf' as one word on line ${lineOf(elseIf)}: 'Else If' opens a second 'If'`
      : `the '${opener.text}' on line ${lineOf(opener)} is still open`;
  cursor.reportExpecting(`'${closer}'`, hint);
  return false;
}

/** What stands between a block's first word and its `Then` or `Do`. After a mistake the block is still read. */
function parseHeader<T>(cursor: Cursor, last: string, parse: () => T): T {
  const header = cursor.recover(
    () => {
      const parsed = parse();
      if (!cursor.accept(last)) cursor.expect(last, cursor.sees(':=') ? "compare with '='" : undefined);
      return parsed;
    },
    () => cursor.accept('Then') || cursor.accept('Do') || cursor.atLineStart || canResume(cursor),
  );
  // A tree with a mistake in it is never checked, so the gap is never looked at.
  return header as T;
}

function parseLoopBody(cursor: Cursor, opener: Token): Statement[] {
  const body = parseBlock(cursor, `End${opener.text}`);
  closeBlock(cursor, opener, `End${opener.text}`);
  return body;
}

function parseBareStatement(cursor: Cursor): Statement {
  const first = cursor.token;
  if (first.kind === 'name' || cursor.sees('Const')) return parseNamedStatement(cursor);
  if (cursor.accept('If')) return parseIf(cursor, first);
  if (cursor.accept('While')) {
    const condition = parseHeader(cursor, 'Do', () => parseExpression(cursor));
    return { kind: 'while', at: cursor.spanFrom(first), condition, body: parseLoopBody(cursor, first) };
  }
  if (cursor.accept('For')) {
    const header = parseHeader(cursor, 'Do', () => parseRange(cursor));
    return { kind: 'for', at: cursor.spanFrom(first), ...header, body: parseLoopBody(cursor, first) };
  }
  if (cursor.accept('Over')) {
    const header = parseHeader(cursor, 'Do', () => parseItems(cursor));
    return { kind: 'over', at: cursor.spanFrom(first), ...header, body: parseLoopBody(cursor, first) };
  }
  if (cursor.accept('Try')) return parseTry(cursor, first);
  if (cursor.accept('Break')) return { kind: 'Break', at: first };
  if (cursor.accept('Continue')) return { kind: 'Continue', at: first };
  if (cursor.accept('Output')) {
    const values = cursor.sees(';') ? [] : [parseExpression(cursor)];
    while (cursor.accept(',')) values.push(parseExpression(cursor));
    return { kind: 'output', at: cursor.spanFrom(first), values };
  }
  if (cursor.accept('Return')) {
    const value = cursor.sees(';') ? undefined : parseExpression(cursor);
    return { kind: 'return', at: cursor.spanFrom(first), value };
  }
  if (!cursor.accept('Throw')) {
    const stray = cursor.seesAny(CLOSERS) ? 'no block that it closes is open' : undefined;
    cursor.failExpecting(
      'a statement',
      stray ?? (first.kind === 'fixed' ? undefined : "print a value with 'Output'"),
    );
  }
  const value = parseExpression(cursor);
  return { kind: 'throw', at: cursor.spanFrom(first), value };
}

/** A declaration, an assignment or a call. */
function parseNamedStatement(cursor: Cursor): Statement {
  const first = cursor.token;
  const declares = seesDeclaration(cursor);
  const next = cursor.peek(1);
  const continues = declares || [':=', '.', '[', '(', '='].some((symbol) => cursor.sees(symbol, next));
  if (!continues) {
    // The lexer has reported what follows, such as `+=`, and that is the whole mistake.
    if (next.kind === 'bad') cursor.fail(next, 'unexpected symbol');
    const hint =
      didYouMean(first.text, KEYWORDS) ?? `call a routine as ${first.text}(…), or print with 'Output'`;
    cursor.fail(first, `'${first.text}' does not start a statement`, hint);
  }
  if (declares) {
    const keyword = /^el(se? ?)?if\b/i.test(`${first.text} ${next.text}`)
      ? 'ElseIf'
      : [...OPENERS, ...DEFINERS].find((word) => word.toLowerCase() === first.text);
    const after = cursor.peek(2);
    const goesOn = cursor.sees(',', after)
      ? cursor.peek(3).kind === 'name'
      : cursor.sees(';', after) || cursor.sees('=', after);
    if (keyword && !goesOn)
      cursor.fail(first, `'${first.text}' does not start a statement`, `did you mean '${keyword}'?`);
    return parseDeclaration(cursor);
  }

  const target = parsePostfix(cursor);
  if (cursor.accept(':=')) {
    const value = parseExpression(cursor);
    return { kind: 'assign', at: cursor.spanFrom(first), target, value };
  }
  if (target.kind !== 'call')
    cursor.failExpecting("':='", cursor.sees('=') ? "assign with ':='; '=' compares" : undefined);
  const placement = cursor.accept('=>') ? parsePlacement(cursor) : undefined;
  return { kind: 'call', at: cursor.spanFrom(first), call: target, placement };
}

function parseAfter(cursor: Cursor, word: string): Expression | undefined {
  return cursor.accept(word) ? parseExpression(cursor) : undefined;
}

function parsePlacement(cursor: Cursor): Placement {
  const position = parseExpression(cursor);
  const rotate = parseAfter(cursor, 'Rotate');
  const scale = parseAfter(cursor, 'Scale');
  return { position, rotate: rotate ?? parseAfter(cursor, 'Rotate'), scale };
}

function parseRange(cursor: Cursor): Pick<StatementOf<'for'>, 'name' | 'from' | 'to' | 'step'> {
  const hint = 'write For i From 1 To 10 Do';
  const name = cursor.expectName("the counter's name");
  cursor.expect('From', hint);
  const from = parseExpression(cursor);
  cursor.expect('To', hint);
  return { name, from, to: parseExpression(cursor), step: parseAfter(cursor, 'Step') };
}

function parseItems(cursor: Cursor): Pick<StatementOf<'over'>, 'items' | 'name' | 'parallel'> {
  const items = parseExpression(cursor);
  cursor.expect('As', 'write Over list As item Do');
  return { items, name: cursor.expectName("the item's name"), parallel: parseAfter(cursor, 'Parallel') };
}

function parseIf(cursor: Cursor, opener: Token): Statement {
  const branches: StatementOf<'if'>['branches'] = [];
  do {
    const condition = parseHeader(cursor, 'Then', () => parseExpression(cursor));
    branches.push({ condition, body: parseBlock(cursor, 'ElseIf', 'Else', 'EndIf') });
  } while (cursor.accept('ElseIf'));
  const hasElse = cursor.accept('Else');
  if (hasElse && cursor.sees('If') && !cursor.atLineStart) cursor.elseIf = cursor.token;
  const otherwise = hasElse ? parseBlock(cursor, 'EndIf') : [];
  closeBlock(cursor, opener, 'EndIf');
  return { kind: 'if', at: opener, branches, otherwise };
}

function parseTry(cursor: Cursor, opener: Token): Statement {
  const parsePart = (): Statement[] => parseBlock(cursor, 'Catch', 'Finally', 'EndTry');
  const body = parsePart();
  const handlers: Handler[] = [];
  while (cursor.accept('Catch')) {
    // A name on the next line, or one that is called or assigned, starts the handler's first statement.
    const startsStatement = (): boolean =>
      ['(', ':=', '.', '['].some((symbol) => cursor.sees(symbol, cursor.peek(1)));
    const typed = cursor.token.kind === 'name' && !cursor.atLineStart && !startsStatement();
    const type = typed ? cursor.expectName('an error type') : undefined;
    const name = cursor.accept('As') ? cursor.expectName("the error's name") : undefined;
    handlers.push({ type, name, body: parsePart() });
  }
  const cleanup = cursor.accept('Finally') ? parseBlock(cursor, 'EndTry') : undefined;
  if (closeBlock(cursor, opener, 'EndTry') && handlers.length === 0 && !cleanup)
    cursor.diagnostics.report(opener, "this 'Try' has no 'Catch' or 'Finally'", "add one before 'EndTry'");
  return { kind: 'try', at: opener, body, handlers, cleanup };
}
