import type { Assignment, Command, Condition, Part, Word } from './tree.js';

type Node = Command | Word | Assignment | Condition | undefined;

function inPart(part: Part): Node[] {
  if (part.type === 'command' || part.type === 'process') return [part.body];
  if (part.type === 'arithmetic') return [part.expression];
  if (part.type !== 'parameter') return [];
  const values: unknown[] = [part.index, ...(Object.values(part.operation ?? {}) as unknown[])];
  return values.filter((value) => typeof value === 'object') as Word[];
}

function childrenOf(node: NonNullable<Node>): Node[] {
  if ('parts' in node) return [node.assignment, ...node.parts.flatMap(inPart)];
  if ('append' in node) {
    const { index, value } = node;
    return [index, ...(Array.isArray(value) ? value.flatMap((one) => [one.index, one.value]) : [value])];
  }
  switch (node.type) {
    case 'simple':
      return [...node.assignments, ...node.words, ...node.redirects.map(({ target }) => target)];
    case 'list':
    case 'logic':
    case 'pipeline':
      return node.commands;
    case 'redirected':
      return [node.body, ...node.redirects.map(({ target }) => target)];
    case 'if':
      return [...node.branches.flatMap(({ test, body }) => [test, body]), node.otherwise];
    case 'while':
      return [node.test, node.body];
    case 'for':
      return [...(node.words ?? []), node.body];
    case 'count':
      return [node.start, node.test, node.step, node.body];
    case 'case':
      return [node.word, ...node.items.flatMap(({ patterns, body }) => [...patterns, body])];
    case 'arithmetic':
      return [node.expression];
    case 'condition':
      return [node.condition];
    case 'binary':
      return [node.left, node.right];
    case 'and':
    case 'or':
      return node.operands;
    default:
      return ['operand' in node ? node.operand : node.body];
  }
}

/** Visits each simple command and each definition of a function, however deep, in the order of the text. */
export function walk(node: Node, visit: (command: Command & { type: 'simple' | 'function' }) => void): void {
  if (!node) return;
  if ('type' in node && (node.type === 'simple' || node.type === 'function')) visit(node);
  for (const child of childrenOf(node)) walk(child, visit);
}
