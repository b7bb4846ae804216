import type { RoutineEntry } from '../builtins/entry.js';
import { GROUPS } from '../builtins/table.js';
import { describeSignature, describeType, type Field } from '../check/types.js';
import type * as ast from '../syntax/ast.js';
import type { Analysis } from './analysis.js';
import { type Meaning, textOf } from './scope.js';

export interface Description {
  /** As it would be declared. */
  code: string;
  /** Markdown. */
  doc: string | undefined;
}

/** An entry's text for people, with what else a caller should know of it. */
export function documentEntry({ doc, waits, effects }: RoutineEntry): string {
  const notes = [waits && 'Waits.', effects.length > 0 && `Effects: ${effects.join(', ')}.`].filter(Boolean);
  return notes.length > 0 ? `${doc} _${notes.join(' ')}_` : doc;
}

const showField = ({ type, name }: Field): string => `${describeType(type)} ${name}`;

function showParameter({ passing, type, name, fallback }: ast.Parameter): string {
  const head = `${passing === 'value' ? '' : `${passing} `}${textOf(type.at)} ${name.text}`;
  return (fallback ? `${head} = ${textOf(fallback.at)}` : head).replace(/\s*\n\s*/g, ' ');
}

function describeRoutine({ name, signature, comment }: ast.Routine): Description {
  const head = signature.shape
    ? 'Shape'
    : `Function${signature.result ? ` ${textOf(signature.result.at)}` : ''}`;
  return {
    code: `${head} ${name.text}(${signature.parameters.map(showParameter).join(', ')})`,
    doc: comment,
  };
}

function describeNamedType(name: string, { type, declaredAt }: Meaning): Description {
  const entry = declaredAt
    ? undefined
    : GROUPS.flatMap(({ types = [] }) => types).find((other) => other.name === name);
  const definition =
    'fields' in type
      ? `{ ${Array.from(type.fields.values(), showField).join(', ')} }`
      : describeType({ ...type, name: undefined });
  return { code: definition === name ? `Type ${name}` : `Type ${name} = ${definition}`, doc: entry?.doc };
}

export function describe({ files }: Analysis, name: string, meaning: Meaning): Description {
  const { kind, type, declaredAt, builtin } = meaning;
  if (builtin) return { code: builtin.entry.signature, doc: documentEntry(builtin.entry) };
  if (kind === 'type') return describeNamedType(name, meaning);
  for (const { routines, programs } of files) {
    for (const routine of [...routines, ...programs]) {
      if (routine.name.at === declaredAt) return describeRoutine(routine);
      const parameter = routine.signature.parameters.find(({ name }) => name.at === declaredAt);
      if (parameter && type.kind !== 'routine')
        return { code: showParameter(parameter), doc: parameter.comment };
    }
  }
  const code = type.kind === 'routine' ? describeSignature(type, name) : `${describeType(type)} ${name}`;
  return { code: kind === 'constant' ? `Const ${code}` : code, doc: undefined };
}
