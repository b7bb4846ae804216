import type { Linkable } from '../builtins/entry.js';
import type { Program, Routine } from '../check/tree.js';
import type { Site } from '../runtime/failure.js';
import { Emitter } from './emitter.js';
import { emitBlock } from './statements.js';
import { emitCopy, emitEmpty } from './values.js';

export interface EmittedProgram {
  /**
   * The body of an async function. It has the names of `runtime/support.ts` in scope, and `run`, `links` (the
   * values of `links`), `objects`, and `given` (the Program's arguments, with gaps for defaults).
   */
  code: string;
  links: Linkable[];
  objects: object[];
  sites: Site[];
  waits: boolean;
}

function emitRoutine(emitter: Emitter, routine: Routine): string {
  const body = emitter.emitFunctionBody(routine, () => {
    const { calls } = emitter.counts;
    // A parameter is borrowed from the caller, until the routine wants to change it.
    const opening = routine.parameters
      .filter(({ storage, lastChange }) => storage !== 'ref' && lastChange > 0)
      .map(({ id, type, boxed }) => {
        const copy = emitCopy(emitter, type, `v${id}`);
        return `v${id}=${boxed ? `{value:${copy}}` : copy};`;
      });
    if (routine.waitsAt) opening.push('if((depth&255)===255)await unwindStack(depth);');
    const statements = emitBlock(emitter, routine.body);
    return opening.join('') + (emitter.counts.calls > calls ? emitter.poll : '') + statements;
  });
  const names = routine.parameters.map(({ id }) => `v${id}`);
  if (routine.waitsAt) return `const f${routine.id}=async function(${[...names, 'depth'].join()})${body};\n`;
  return `const f${routine.id}=function(${names.join()})${body};\n`;
}

function emitOutermostCall({ id, waitsAt }: Routine, args: string[] = []): string {
  return waitsAt ? `await f${id}(${[...args, 0].join()})` : `f${id}(${args.join()})`;
}

export function emitProgram(program: Program): EmittedProgram {
  const emitter = new Emitter(program);
  const routines = program.routines.map((routine) => emitRoutine(emitter, routine));
  const constants = program.constants.map(
    ({ variable, initializer }) => `const v${variable.id}=${emitOutermostCall(initializer)};\n`,
  );
  const args = program.main.type.parameters.map(
    ({ type, fallback }, index) =>
      `given[${index}]??${fallback?.kind === 'routine' ? emitOutermostCall(fallback) : emitEmpty(emitter, type)}`,
  );
  // Defining a helper may call for more of them, which the iterator then reaches.
  const helpers = Array.from(emitter.helpers.values(), ({ name, define }) => `const ${name}=${define()};\n`);
  const imports = [
    ...[...emitter.links.values()].map((name, index) => `const ${name}=links[${index}];`),
    ...[...emitter.objects.values()].map((name, index) => `const ${name}=objects[${index}];`),
  ];
  return {
    code: [
      imports,
      'var fuel=0,pauseFuel=0;\n',
      helpers,
      routines,
      constants,
      emitOutermostCall(program.main, args),
    ]
      .flat()
      .join(''),
    links: [...emitter.links.keys()],
    objects: [...emitter.objects.keys()],
    sites: emitter.sites,
    waits: emitter.waits,
  };
}
