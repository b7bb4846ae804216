/* All that can be known about a script that is being typed, and so is often not whole. */
import { forEachStatement } from '../blocks.js';
import { Checker } from '../check/checker.js';
import { checkProgram } from '../check/program.js';
import type { Reference } from '../check/references.js';
import { CompileError, type Diagnostic, Diagnostics } from '../diagnostics.js';
import { loadIncludes } from '../load.js';
import type { Expression, File } from '../syntax/ast.js';
import { Lexer, type Token } from '../syntax/lexer.js';
import { makeProgram, parseFile } from '../syntax/parse-file.js';
import { Source } from '../syntax/source.js';

export interface Analysis {
  source: Source;
  /** With those inside a `$"…"` after it, and last the end of the file. */
  tokens: Token[];
  /** Each after those that it includes. */
  files: File[];
  references: Reference[];
  /** What `run --check` would report. */
  mistakes: readonly Diagnostic[];
}

/** Runs a stage, and gives the mistakes that it ends with. */
async function findMistakes(stage: (diagnostics: Diagnostics) => unknown): Promise<readonly Diagnostic[]> {
  const diagnostics = new Diagnostics();
  try {
    await stage(diagnostics);
    diagnostics.throwIfAny();
    return [];
  } catch (error) {
    if (error instanceof CompileError) return error.diagnostics;
    throw error;
  }
}

function addToken(tokens: Token[], token: Token): void {
  tokens.push(token);
  for (const piece of token.pieces ?? [])
    if (typeof piece !== 'string') for (const inner of piece) addToken(tokens, inner);
}

/** The parser keeps a block whose head it could not read. This gives it one, so that the checker looks inside. */
function fillHoles(file: File): void {
  forEachStatement(file, (statement) => {
    const condition: Expression = { kind: 'literal', at: statement.at, value: true };
    if (statement.kind === 'if') for (const branch of statement.branches) branch.condition ??= condition;
    else if (statement.kind === 'while') statement.condition ??= condition;
    else if ((statement.kind === 'for' || statement.kind === 'over') && !statement.name)
      Object.assign(statement, { kind: 'while', condition });
  });
}

/** @param read Gives the text of an included file. */
export async function analyse(
  name: string,
  text: string,
  read: (path: string) => Promise<string>,
): Promise<Analysis> {
  const source = new Source(name, text);
  const tokens: Token[] = [];
  await findMistakes((diagnostics) => {
    const lexer = new Lexer(source, diagnostics);
    while (tokens.at(-1)?.kind !== 'end') addToken(tokens, lexer.next());
  });

  let files: File[] = [];
  const inSyntax = await findMistakes(async (diagnostics) => {
    const main = parseFile(source, diagnostics, 'optional');
    if (main.programs.length === 0) main.programs.push(makeProgram(source, []));
    files = await loadIncludes(main, diagnostics, read);
  });
  files.forEach(fillHoles);
  const references: Reference[] = [];
  const inMeaning = await findMistakes(
    (diagnostics) =>
      files.length > 0 && checkProgram(files, diagnostics, new Checker(diagnostics, references)),
  );
  return { source, tokens, files, references, mistakes: inSyntax.length > 0 ? inSyntax : inMeaning };
}
