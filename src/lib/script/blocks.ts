/* The block structure of a script, for the tools that work on its words. */
import type { File, Statement } from './syntax/ast.js';

export const ROUTINES: ReadonlySet<string> = new Set(['Program', 'Function', 'Shape']);
/** The words that open a block when they start a statement or a definition. */
export const OPENERS: ReadonlySet<string> = new Set([...ROUTINES, 'If', 'While', 'For', 'Over', 'Try']);
export const DIVIDERS: ReadonlySet<string> = new Set(['Begin', 'ElseIf', 'Else', 'Catch', 'Finally']);
export const ENDS: ReadonlySet<string> = new Set(['End', 'EndIf', 'EndWhile', 'EndFor', 'EndOver', 'EndTry']);

function listBlocks(statement: Statement): Statement[][] {
  if (statement.kind === 'if') return [...statement.branches.map(({ body }) => body), statement.otherwise];
  if (statement.kind === 'try')
    return [statement.body, ...statement.handlers.map(({ body }) => body), statement.cleanup ?? []];
  return 'body' in statement ? [statement.body] : [];
}

export function forEachStatement({ routines, programs }: File, visit: (statement: Statement) => void): void {
  const walk = (block: Statement[]): void => {
    for (const statement of block) {
      visit(statement);
      listBlocks(statement).forEach(walk);
    }
  };
  for (const { body } of [...routines, ...programs]) walk(body);
}
