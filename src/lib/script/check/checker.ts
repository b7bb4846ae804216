import type * as ast from '../syntax/ast.js';
import { CheckContext } from './context.js';
import { convert } from './conversions.js';
import { checkExpression } from './expressions.js';
import { checkStatements } from './statements.js';
import type { Expression, Statement, Variable } from './tree.js';
import type { Type } from './types.js';

/** Joins the state to the rules. */
export class Checker extends CheckContext {
  infer(node: ast.Expression, context?: Type): Expression {
    const value = this.nested(node.at, () => checkExpression(this, node, context));
    if (value.type.kind !== 'nothing') return value;
    return this.refuse(node.at, 'this call gives no value', 'call it as a statement of its own');
  }

  expect(node: ast.Expression, type: Type): Expression {
    return convert(this, this.infer(node, type), type, node.at);
  }

  checkBlock(body: ast.Statement[], opening?: [ast.Name, Variable]): Statement[] {
    return checkStatements(this, body, opening);
  }
}
