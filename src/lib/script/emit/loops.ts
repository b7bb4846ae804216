import type { Expression, Statement, StatementOf } from '../check/tree.js';
import type { Emitter } from './emitter.js';
import { emitSteady } from './values.js';
import { Changes } from './walk.js';

function emitLoopBody(emitter: Emitter, body: Statement[]): string {
  emitter.frame.loops++;
  const code = emitter.emitPoll() + emitter.emitBlock(body);
  emitter.frame.loops--;
  return code;
}

export function emitWhile(emitter: Emitter, { at, condition, body }: StatementOf<'while'>): string {
  return `while(${emitter.mark(at)},${emitter.emit(condition)}){${emitLoopBody(emitter, body)}}`;
}

/** Whether a number is sure to have no fraction, as the bounds of most loops are. */
function isWhole(emitter: Emitter, node: Expression): boolean {
  switch (node.kind) {
    case 'literal':
      return Number.isInteger(node.value) && Math.abs(node.value as number) < 2 ** 32;
    case 'variable':
      return emitter.wholeCounters.has(node.variable);
    case 'binary':
      return /^[-+*]$/.test(node.operator) && isWhole(emitter, node.left) && isWhole(emitter, node.right);
    case 'call':
      return node.callee.kind === 'linked' && node.callee.entry.signature.startsWith('Number Length(');
    default:
      return false;
  }
}

/** It counts as `Range` does. Adding the step again and again is quicker, but would drift unless all is whole. */
export function emitFor(emitter: Emitter, node: StatementOf<'for'>): string {
  const [from, to, step] = [node.from, node.to, node.step].map((bound) => emitter.emit(bound));
  const counter = `v${node.variable.id}`;
  const whole = isWhole(emitter, node.from) && isWhole(emitter, node.step);
  if (whole) emitter.wholeCounters.add(node.variable);
  const body = emitLoopBody(emitter, node.body);
  if (whole && node.step.kind === 'literal') {
    const last = isWhole(emitter, node.to)
      ? to
      : `${counter}+(countSteps(${counter},${to},${step})-1)*${step}`;
    const test = Number(node.step.value) > 0 ? '<=' : '>=';
    return `for(let ${counter}=${from},last=${last};${counter}${test}last;${counter}+=${step}){${body}}`;
  }
  const bounds = `const first=${from},last=${to},step=${step},count=countSteps(first,last,step)`;
  if (whole) return `{${bounds};for(let i=0,${counter}=first;i<count;i++,${counter}+=step){${body}}}`;
  const value = `const ${counter}=i===count-1?final:first+i*step;`;
  return `{${bounds},final=findFinal(first,last,step,count);for(let i=0;i<count;i++){${value}${body}}}`;
}

/** What the loop goes through: an array or a stream, which nothing changes meanwhile. */
function emitItems(emitter: Emitter, node: StatementOf<'over'>): string {
  const { kind } = node.items.type;
  if (kind === 'Map') return `[...${emitter.emit(node.items)}.keys()]`;
  if (kind === 'Stream') return `need(${emitter.emit(node.items)})`;
  const items = emitSteady(emitter, node.items, () => {
    const changes = Changes.of(node.parallel ? [node.parallel] : [], node.body);
    changes.waits ||= Boolean(node.parallel);
    return changes;
  });
  return kind === 'Json' ? `listMembers(${items})` : items;
}

export function emitOver(emitter: Emitter, node: StatementOf<'over'>): string {
  const { routine, parallelDepth } = emitter.frame;
  const item = `v${node.variable.id}`;
  const items = emitItems(emitter, node);
  if (node.parallel) {
    const width = emitter.emit(node.parallel);
    const body = emitter.emitFunctionBody({ routine, parallelDepth: parallelDepth + 1 }, () =>
      emitter.emitBlock(node.body),
    );
    return `await runParallel(run,${items},${width},async(${item})=>${body});`;
  }
  const body = emitLoopBody(emitter, node.body);
  if (node.items.type.kind !== 'Stream')
    return `{const items=${items};for(let i=0;i<items.length;i++){const ${item}=items[i];${body}}}`;
  const next = `${emitter.mark(node.at)},(${item}=await run.wait(()=>items.next()))!==undefined`;
  return `{const items=${items};try{for(let ${item};${next};){${body}}}finally{items.close()}}`;
}
