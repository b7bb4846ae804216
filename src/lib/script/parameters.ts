import { IllegalArgumentError } from '../errors/index.js';
import { didYouMean } from '../errors/internal.js';
import { toFlagName } from './check/program.js';
import type { Parameter } from './check/types.js';
import type { RunOptions } from './runtime/options.js';
import { isTime } from './runtime/time.js';
import type * as ast from './syntax/ast.js';

/** One parameter of a script's Program. */
export interface ScriptParameter {
  name: string;
  /** Its name on a command line, without the dashes: `keep-days` for `keepDays`. */
  flag: string;
  type: 'Text' | 'Number' | 'Logical' | 'Time';
  /** Whether it is an array of `type`. */
  multiple: boolean;
  /** Those with a default are not, nor are arrays and `Logical` ones, which start empty and false. */
  required: boolean;
  /** The default as it is written. */
  defaultText: string | undefined;
  /** The comment beside it. */
  description: string | undefined;
}

export function describeParameter(
  { name, type }: Parameter,
  { fallback, comment }: ast.Parameter,
): ScriptParameter {
  return {
    name,
    flag: toFlagName(name),
    type: (type.kind === 'array' ? type.element : type).kind as ScriptParameter['type'],
    multiple: type.kind === 'array',
    required: !fallback && type.kind !== 'array' && type.kind !== 'Logical',
    defaultText: fallback?.at.source.text.slice(fallback.at.start, fallback.at.end),
    description: comment,
  };
}

const TESTS: Readonly<Record<ScriptParameter['type'], (value: unknown) => boolean>> = {
  Text: (value) => typeof value === 'string',
  Number: Number.isFinite,
  Logical: (value) => typeof value === 'boolean',
  Time: isTime,
};

/** Checks a caller's values, which compiled code trusts, and puts them in the parameters' order. */
export function orderArguments(
  parameters: readonly ScriptParameter[],
  given: RunOptions['parameters'] = {},
): unknown[] {
  const values = new Map(Object.entries(given));
  const names = parameters.map(({ name }) => name);
  const unknown = [...values.keys()].find((name) => !names.includes(name));
  if (unknown !== undefined)
    throw new IllegalArgumentError(`the script has no parameter '${unknown}'`, {
      hint: didYouMean(unknown, names),
    });

  return parameters.map(({ name, type, multiple, required }) => {
    const value = values.get(name);
    if (value === undefined && required)
      throw new IllegalArgumentError(`the script needs the parameter '${name}'`);
    if (
      value === undefined ||
      (multiple ? Array.isArray(value) && [...value].every(TESTS[type]) : TESTS[type](value))
    )
      return value;
    throw new IllegalArgumentError(`the parameter '${name}' must be ${type}${multiple ? '[]' : ''}`);
  });
}
