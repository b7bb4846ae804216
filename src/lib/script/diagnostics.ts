import { type Limit, LimitError, SundryError } from '../errors/index.js';
import { didYouMean } from '../errors/internal.js';
import { DIAGNOSTIC_LIMIT } from './limits.js';
import { locate, type SourceLocation, type Span } from './syntax/source.js';

/** One mistake in a script, found before it runs. */
export interface Diagnostic extends SourceLocation {
  message: string;
  hint: string | undefined;
}

/** A script has mistakes, and none of it has run. */
export class CompileError extends SundryError {
  override name = 'CompileError';
  override readonly code: string = 'ERR_SCRIPT_COMPILE';
  /** In the order of the source. There is at least one. */
  readonly diagnostics: readonly Diagnostic[];

  constructor(diagnostics: readonly Diagnostic[]) {
    const { file, line, column, message, hint } = diagnostics[0]!;
    const more = diagnostics.length > 1 ? ` (and ${diagnostics.length - 1} more)` : '';
    super(`${file}:${line}:${column}: ${message}${more}`, { hint });
    this.diagnostics = diagnostics;
  }
}

/** Gathers the mistakes of one compilation. */
export class Diagnostics {
  readonly #found: { at: Span; message: string; hint: string | undefined }[] = [];

  /** Throws the {@link CompileError} itself once the list is full. */
  report(at: Span, message: string, hint?: string): void {
    if (this.#found.some((other) => other.at.source === at.source && other.at.start === at.start)) return;
    this.#found.push({ at, message, hint });
    if (this.#found.length === DIAGNOSTIC_LIMIT.max) this.throwIfAny();
  }

  /** Ends the compilation, because whatever follows would only repeat the complaint. */
  stopAtLimit(at: Span, limit: Limit, hint: string): never {
    this.#found.push({ at, message: new LimitError(limit).message, hint });
    throw this.#toError();
  }

  throwIfAny(): void {
    if (this.#found.length > 0) throw this.#toError();
  }

  #toError(): CompileError {
    const sources = this.#found.map(({ at }) => at.source);
    const sorted = this.#found.toSorted(
      (a, b) => sources.indexOf(a.at.source) - sources.indexOf(b.at.source) || a.at.start - b.at.start,
    );
    return new CompileError(sorted.map(({ at, message, hint }) => ({ ...locate(at), message, hint })));
  }
}

/** `1 value`, `2 values`. */
export function countOf(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`;
}

/** The hint for a name that is not among `names`, which are a thing's `what`, such as its fields. */
export function suggestName(name: string, names: Iterable<string>, what: string): string {
  const all = [...names];
  return (
    didYouMean(name, all) ??
    (all.length > 0 ? `its ${what} are ${all.slice(0, 20).join(', ')}` : `it has no ${what}`)
  );
}
