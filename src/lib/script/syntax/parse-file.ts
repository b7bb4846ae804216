import { didYouMean } from '../../errors/internal.js';
import { Diagnostics } from '../diagnostics.js';
import type { File, Name, Routine, Signature, Statement } from './ast.js';
import { Cursor } from './cursor.js';
import { closeBlock, DEFINERS, parseBlock, parseStatement } from './parse-statements.js';
import {
  commentText,
  parseDeclaration,
  parseHeading,
  parseParameters,
  parseTypeDefinition,
  seesDeclaration,
} from './parse-types.js';
import { Lexer } from './lexer.js';
import type { Source } from './source.js';

/** Whether a file has a Program, or a `Begin` whose heading is mistyped. */
function isWrittenAsProgram(source: Source): boolean {
  if (!/Program|Begin/.test(source.text)) return false;
  const lexer = new Lexer(source, new Diagnostics());
  for (let token, hasHeading = false; (token = lexer.next()).kind !== 'end';) {
    if (token.kind !== 'fixed') continue;
    if (token.text === 'Program' || (token.text === 'Begin' && !hasHeading)) return true;
    hasHeading =
      token.text === 'Function' || token.text === 'Shape' || (hasHeading && token.text !== 'Begin');
  }
  return false;
}

/**
 * Parses a file, reporting as many mistakes as it can find.
 *
 * @param bare Whether statements may stand outside any routine, and then form the `Program`. Under `optional` they
 *   may in a file that has none, and a file of definitions alone stays without one.
 */
export function parseFile(source: Source, diagnostics: Diagnostics, bare: boolean | 'optional'): File {
  const cursor = new Cursor(source, diagnostics);
  const file: File = { source, includes: [], types: [], constants: [], routines: [], programs: [] };
  const statements: Statement[] = [];
  const seesDefinition = (): boolean => cursor.seesAny(DEFINERS) || cursor.sees('Const');
  let loose = bare === 'optional' ? undefined : bare;
  while (!cursor.atEnd) {
    const first = cursor.token;
    if (!seesDefinition() && !cursor.sees(';')) loose ??= !isWrittenAsProgram(source);
    if (loose && !seesDefinition()) {
      const statement = parseStatement(cursor);
      if (statement) statements.push(statement);
    } else {
      const startsPart = (): boolean => cursor.atLineStart || cursor.sees(';', cursor.previous);
      cursor.recover(
        () => parseDefinition(cursor, file),
        () => cursor.token !== first && (loose ? cursor.accept(';') : seesDefinition() && startsPart()),
      );
    }
  }

  if (file.programs.length > 0 && statements[0]) {
    diagnostics.report(
      statements[0].at,
      'this statement is outside the Program',
      "move it between 'Begin' and 'End'",
    );
  } else if (loose && file.programs.length === 0) {
    file.programs.push(makeProgram(source, statements));
  }
  return file;
}

/** The Program of a file that has none of its own. */
export function makeProgram(source: Source, body: Statement[]): Routine {
  const at = { source, start: 0, end: 0 };
  const signature = { shape: false, result: undefined, parameters: [] };
  return { name: { text: 'Program', at }, signature, body, endAt: at, comment: undefined };
}

function parseDefinition(cursor: Cursor, file: File): void {
  const first = cursor.token;
  if (cursor.accept('Include')) {
    if (cursor.token.kind !== 'text') cursor.failExpecting("a file's name in double quotes");
    file.includes.push({ text: cursor.token.text, at: cursor.advance() });
  } else if (cursor.accept('Type')) {
    const name = cursor.expectName("the type's name");
    cursor.expect('=');
    file.types.push({ name, type: parseTypeDefinition(cursor) });
  } else if (cursor.sees('Const')) {
    file.constants.push(parseDeclaration(cursor));
  } else if (cursor.accept('Program')) {
    return parseRoutine(cursor, file.programs, () => ({
      name: { text: 'Program', at: first },
      signature: { shape: false, result: undefined, parameters: parseParameters(cursor) },
    }));
  } else if (cursor.accept('Function') || cursor.accept('Shape')) {
    return parseRoutine(cursor, file.routines, () => parseHeading(cursor, first.text === 'Shape'));
  } else if (!cursor.sees(';')) {
    cursor.failExpecting(
      "'Program', 'Function', 'Shape', 'Type', 'Const' or 'Include'",
      explainStray(cursor),
    );
  }
  cursor.expectSemicolon();
}

function explainStray(cursor: Cursor): string {
  const near =
    cursor.token.kind === 'name' ? didYouMean(cursor.token.text, [...DEFINERS, 'Const']) : undefined;
  if (near) return near;
  if (seesDeclaration(cursor))
    return 'a variable belongs to a routine: make it a Const, or pass it as a Ref parameter';
  return 'statements go inside Program( ) Begin … End;';
}

function parseRoutine(
  cursor: Cursor,
  into: Routine[],
  parseHead: () => { name: Name; signature: Signature },
): void {
  const comment = commentText(cursor.previous.comments?.at(-1));
  const heading = cursor.recover(parseHead, () => cursor.sees('Begin'));
  const declarations: Statement[] = [];
  while (seesDeclaration(cursor) || cursor.sees(';')) {
    if (cursor.token.text.toLowerCase() === 'begin') break;
    const declaration = parseStatement(cursor);
    if (declaration) declarations.push(declaration);
  }
  if (!heading && cursor.atEnd) return;
  const opener = cursor.expect('Begin', "only declarations stand before 'Begin'");
  const body = declarations.concat(parseBlock(cursor, 'End'));
  if (!closeBlock(cursor, opener, 'End')) return;
  if (heading) into.push({ ...heading, body, endAt: cursor.previous, comment });
  cursor.expectSemicolon();
}
