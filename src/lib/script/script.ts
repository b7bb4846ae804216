import { findBuiltins } from './check/builtin-scope.js';
import { Checker } from './check/checker.js';
import { checkProgram } from './check/program.js';
import { Diagnostics } from './diagnostics.js';
import { type Effect, EFFECTS } from './effects.js';
import { emitProgram } from './emit/program.js';
import { type EffectCause, findEffects, parseEffect } from './find-effects.js';
import { findFolder, loadIncludes, readScript } from './load.js';
import { describeParameter, orderArguments, type ScriptParameter } from './parameters.js';
import { prepare, type RunResult } from './runtime/execute.js';
import type { RunOptions } from './runtime/options.js';
import { makeProgram, parseFile } from './syntax/parse-file.js';
import { locate, Source, type SourceLocation } from './syntax/source.js';

/** A place where a script calls a built-in, or uses it as a value, and one effect that this may have. */
export interface EffectUse extends SourceLocation {
  effect: Effect;
  builtin: string;
}

/** A script that has been checked. It may be run any number of times, also at once. */
export interface Script {
  /** The comment before its Program. */
  readonly description: string | undefined;
  readonly parameters: readonly ScriptParameter[];
  /** Whether it calls `Arguments()`. */
  readonly takesOperands: boolean;
  /** The files that it includes, and last its own name. */
  readonly files: readonly string[];
  /** All that it can do: by effect, and then in the order of the source. */
  readonly effects: readonly EffectUse[];
  /** Runs the Program. A failure that the script does not catch is a `ScriptError`. */
  run(options?: RunOptions): Promise<RunResult>;
}

export interface LoadOptions {
  /** Each place that may have one of these effects is a mistake. */
  deny?: readonly Effect[] | undefined;
  signal?: AbortSignal | undefined;
}

export interface CompileOptions extends LoadOptions {
  /** The file that messages name, and that includes are relative to. Default: `<script>`. */
  name?: string | undefined;
}

/** What may stand in for a Program and for bare statements: no `statements` at all, or `definitions` for others to include. */
type Leeway = 'statements' | 'definitions' | undefined;

function refuseDenied(causes: EffectCause[], denied: Effect[], diagnostics: Diagnostics): void {
  for (const { effect, builtin, at, avoidable } of causes) {
    if (!denied.includes(effect)) continue;
    const hint = avoidable
      ? 'a URL can name a local file, unless it is written with "http://" or "https://" at its start'
      : undefined;
    diagnostics.report(at, `'${builtin}' has the effect '${effect}', which is denied`, hint);
  }
  diagnostics.throwIfAny();
}

async function compile(source: Source, leeway: Leeway, options: LoadOptions): Promise<Script> {
  const denied = Array.from(options.deny ?? [], parseEffect);
  const diagnostics = new Diagnostics();
  const main = parseFile(source, diagnostics, leeway === 'statements' || 'optional');
  const defines = [main.includes, main.types, main.constants, main.routines].some(({ length }) => length > 0);
  const onlyDefines = leeway === 'definitions' && defines && main.programs.length === 0;
  if (onlyDefines) main.programs.push(makeProgram(source, []));
  const files = await loadIncludes(main, diagnostics, (path) => readScript(path, options));
  // Checking a tree with holes in it would report what the holes left out.
  diagnostics.throwIfAny();
  const checker = new Checker(diagnostics);
  const program = checkProgram(files, diagnostics, checker);
  const sources = files.map((file) => file.source);
  const causes = findEffects(program, checker, onlyDefines).sort(
    ({ at: a }, { at: b }) => sources.indexOf(a.source) - sources.indexOf(b.source) || a.start - b.start,
  );
  refuseDenied(causes, denied, diagnostics);
  const emitted = emitProgram(program);

  const { signature, comment } = main.programs[0]!;
  const parameters = program.main.type.parameters.map((parameter, index) =>
    describeParameter(parameter, signature.parameters[index]!),
  );
  const executable = prepare(emitted);
  const scriptFolder = findFolder(source.name);
  let effects: EffectUse[] | undefined;
  return {
    description: comment,
    parameters,
    takesOperands: emitted.links.includes(findBuiltins('Arguments')![0]!.entry),
    files: sources.map(({ name }) => name),
    get effects() {
      return (effects ??= EFFECTS.flatMap((effect) =>
        causes
          .filter((cause) => cause.effect === effect)
          .map(({ builtin, at }) => ({ effect, builtin, ...locate(at) })),
      ));
    },
    run: async (runOptions = {}) =>
      executable(orderArguments(parameters, runOptions.parameters), { ...runOptions, scriptFolder }),
  };
}

/**
 * Checks a script, or statements that stand alone, and throws a `CompileError` that lists its mistakes.
 *
 * @example
 * const script = await compileScript('Output 1 + 2;');
 * await script.run({ stdout: process.stdout });
 */
export function compileScript(text: string, options: CompileOptions = {}): Promise<Script> {
  return compile(new Source(options.name ?? '<script>', text), 'statements', options);
}

/**
 * Reads a script file, which must have a Program or bare statements, and checks it as {@link compileScript} does.
 *
 * @example
 * const script = await loadScript('backup.grs');
 * await script.run({ parameters: { source: 'notes' }, stdout: process.stdout });
 */
export async function loadScript(path: string, options: LoadOptions = {}): Promise<Script> {
  return compile(await readSource(path, options), undefined, options);
}

/** Checks a script file, or one that has only definitions. */
export async function checkFile(path: string, options: LoadOptions): Promise<Script> {
  return compile(await readSource(path, options), 'definitions', options);
}

async function readSource(path: string, options: LoadOptions): Promise<Source> {
  return new Source(path, await readScript(path === '-' ? './-' : path, options));
}
