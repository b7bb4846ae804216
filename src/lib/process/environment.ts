import { IllegalArgumentError } from '../errors/index.js';

/** Variables by name. As changes to an environment, `undefined` takes one away. */
export type Variables = Readonly<Record<string, string | undefined>>;

/** How `name` is spelled among the variables. Windows ignores case, so that `Path` is `PATH`. */
function spellingIn(variables: Variables, name: string): string {
  if (process.platform !== 'win32') return name;
  const upper = name.toUpperCase();
  return Object.keys(variables).find((other) => other.toUpperCase() === upper) ?? name;
}

export function getVariable(variables: Variables, name: string): string | undefined {
  const spelling = spellingIn(variables, name);
  return Object.hasOwn(variables, spelling) ? variables[spelling] : undefined;
}

/** Lays each set of variables over those before it. */
export function mergeVariables(...layers: (Variables | undefined)[]): Variables {
  const merged = Object.create(null) as Record<string, string | undefined>;
  for (const layer of layers)
    for (const [name, value] of Object.entries(layer ?? {})) merged[spellingIn(merged, name)] = value;
  return merged;
}

/** Node's own complaint would quote the value, which may be a secret. */
export function checkVariables(variables: Variables = {}, mayBeInherited = false): void {
  for (const [name, value] of Object.entries(variables)) {
    if (!mayBeInherited && !/^.[^=\0]*$/s.test(name))
      throw new IllegalArgumentError('a variable has no name, or = in its name');
    // Node would put U+FFFD in place of the stray bytes.
    if (value?.isWellFormed() === false && process.platform !== 'win32')
      throw new IllegalArgumentError(`the value of ${name} is not UTF-8`);
    if (value?.includes('\0')) throw new IllegalArgumentError(`the value of ${name} holds a NUL character`);
  }
}
