import { ALIASES } from './alias.js';
import type { Builtin } from './builtin.js';
import { CONTROL } from './control.js';
import { DECLARATIONS } from './declare.js';
import { FOLDERS } from './folders.js';
import { getopts } from './getopts.js';
import { JOBS } from './jobs.js';
import { nameBuiltins } from './names.js';
import { PRINTING } from './print.js';
import { READING } from './read.js';
import { RESOURCES } from './resources.js';
import { SETTINGS } from './set.js';
import { SIGNALS } from './signals.js';
import { TESTS } from './test.js';

const BUILTINS = new Map<string, Builtin>(
  Object.entries({
    ...ALIASES,
    ...CONTROL,
    ...DECLARATIONS,
    ...FOLDERS,
    ...JOBS,
    ...PRINTING,
    ...READING,
    ...RESOURCES,
    ...SETTINGS,
    ...SIGNALS,
    ...TESTS,
    ...nameBuiltins(findBuiltin),
    getopts: { run: getopts },
  }),
);

export function findBuiltin(name: string, bash: boolean): Builtin | undefined {
  const builtin = BUILTINS.get(name);
  return bash || !builtin?.bashOnly ? builtin : undefined;
}
