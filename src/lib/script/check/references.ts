import type { Span } from '../syntax/source.js';
import type { Builtin } from './builtin-scope.js';
import type { Type } from './types.js';

/** What a name in the source stands for, whether it is being declared or used. Editors ask for these. */
export interface Reference {
  at: Span;
  kind: 'variable' | 'constant' | 'routine' | 'type' | 'field';
  type: Type;
  /** The name where the script declares it, unless it is built in. */
  declaredAt: Span | undefined;
  /** For a built-in routine or constant. Of several with one name, it is the one that the call chose. */
  builtin?: Builtin;
}
