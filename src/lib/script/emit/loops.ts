import type { Statement, StatementOf } from '../check/tree.js';
import type { Emitter } from './emitter.js';
import { emitExpression, emitSteady } from './expressions.js';
import { emitBlock } from './statements.js';

function emitLoopBody(emitter: Emitter, body: Statement[]): string {
  emitter.frame.loops++;
  const code = emitter.poll + emitBlock(emitter, body);
  emitter.frame.loops--;
  return code;
}

export function emitWhile(emitter: Emitter, { at, condition, body }: StatementOf<'while'>): string {
  return `while(${emitter.mark(at)},${emitExpression(emitter, condition)}){${emitLoopBody(emitter, body)}}`;
}

export function emitFor(emitter: Emitter, node: StatementOf<'for'>): string {
  const [from, to, step] = [node.from, node.to, node.step].map((bound) => emitExpression(emitter, bound));
  const counter = `v${node.variable.id}`;
  const body = emitLoopBody(emitter, node.body);
  const known = node.step.kind === 'literal' ? Number(node.step.value) : NaN;
  if (Number.isInteger(known))
    return `for(let ${counter}=${from},last=${to};${counter}${known > 0 ? '<=' : '>='}last;${counter}+=${step}){${body}}`;
  // Adding a fraction again and again would drift past the last value.
  const start = `const first=${from},last=${to},step=${step},count=countSteps(first,last,step);`;
  return `{${start}for(let i=0;i<count;i++){const ${counter}=first+i*step;${body}}}`;
}

export function emitOver(emitter: Emitter, node: StatementOf<'over'>): string {
  const { routine } = emitter.frame;
  const { kind } = node.items.type;
  const item = `v${node.variable.id}`;
  const source =
    kind === 'array' && routine.waitsAt
      ? emitSteady(emitter, node.items)
      : emitExpression(emitter, node.items);
  const items = kind === 'Map' ? `[...${source}.keys()]` : kind === 'Stream' ? `need(${source})` : source;
  if (node.parallel) {
    const width = emitExpression(emitter, node.parallel);
    const body = emitter.emitFunctionBody(routine, () => emitBlock(emitter, node.body));
    return `await runParallel(run,${items},${width},async(${item})=>${body});`;
  }
  const body = emitLoopBody(emitter, node.body);
  if (kind !== 'Stream')
    return `{const items=${items};for(let i=0;i<items.length;i++){const ${item}=items[i];${body}}}`;
  const next = `${emitter.mark(node.at)},(${item}=await run.wait(()=>items.next()))!==undefined`;
  return `{const items=${items};try{for(let ${item};${next};){${body}}}finally{items.close()}}`;
}
