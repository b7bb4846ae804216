import type { Expression, Statement } from '../check/tree.js';

/** What an expression computes first, in order. */
export function operandsOf(node: Expression): Expression[] {
  switch (node.kind) {
    case 'array':
    case 'record':
      return node.items;
    case 'text':
      return node.parts;
    case 'map':
      return node.entries.flat();
    case 'binary':
      return [node.left, node.right];
    case 'field':
      return [node.record];
    case 'index':
      return [node.container, node.index];
    case 'call':
      return [node.callee, ...node.args];
    default:
      return 'operand' in node ? [node.operand] : [];
  }
}

/** A statement's own expressions, and the blocks in it. */
export function partsOf(node: Statement): [Expression[], Statement[][]] {
  switch (node.kind) {
    case 'declare':
    case 'throw':
    case 'return':
      return [node.value ? [node.value] : [], []];
    case 'assign':
      return [[node.value, node.target], []];
    case 'call':
      return [[node.call], []];
    case 'place':
      return [[node.call, ...node.placement], []];
    case 'output':
      return [[node.text], []];
    case 'break':
    case 'continue':
      return [[], []];
    case 'if':
      return [
        node.branches.map(({ condition }) => condition),
        [...node.branches.map(({ body }) => body), node.otherwise],
      ];
    case 'while':
      return [[node.condition], [node.body]];
    case 'for':
      return [[node.from, node.to, node.step], [node.body]];
    case 'over':
      return [node.parallel ? [node.items, node.parallel] : [node.items], [node.body]];
    case 'try':
      return [[], [node.body, ...node.handlers.map(({ body }) => body), node.cleanup ?? []]];
  }
}

/** What running some code may do to the variables of its routine. There are no others that can change. */
export class Changes {
  /** Those that it assigns or passes as `Ref`. */
  readonly places: Expression[] = [];
  /** Whether other iterations of a `Parallel` loop may run meanwhile. */
  waits = false;

  static of(expressions: readonly Expression[], statements: readonly Statement[] = []): Changes {
    const changes = new Changes();
    for (const node of expressions) changes.#addExpression(node);
    for (const node of statements) changes.#addStatement(node);
    return changes;
  }

  #addExpression(node: Expression): void {
    if (node.kind === 'ref') this.places.push(node.operand);
    if (node.kind === 'call' && node.callable.waitsAt) this.waits = true;
    for (const operand of operandsOf(node)) this.#addExpression(operand);
  }

  #addStatement(node: Statement): void {
    if (node.kind === 'assign') this.places.push(node.target);
    if (node.kind === 'over' && (node.parallel || node.items.type.kind === 'Stream')) this.waits = true;
    const [expressions, blocks] = partsOf(node);
    for (const expression of expressions) this.#addExpression(expression);
    for (const block of blocks) for (const statement of block) this.#addStatement(statement);
  }
}
