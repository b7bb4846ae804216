import { findBuiltins } from './check/builtin-scope.js';
import { checkProgram } from './check/program.js';
import { Diagnostics } from './diagnostics.js';
import { emitProgram } from './emit/program.js';
import { loadIncludes, readScript } from './load.js';
import { describeParameter, orderArguments, type ScriptParameter } from './parameters.js';
import { prepare, type RunResult } from './runtime/execute.js';
import type { RunOptions } from './runtime/options.js';
import { makeProgram, parseFile } from './syntax/parse-file.js';
import { Source } from './syntax/source.js';

/** A script that has been checked. It may be run any number of times, also at once. */
export interface Script {
  /** The comment before its Program. */
  readonly description: string | undefined;
  readonly parameters: readonly ScriptParameter[];
  /** Whether it calls `Arguments()`. */
  readonly takesOperands: boolean;
  /** The files that it includes, and last its own name. */
  readonly files: readonly string[];
  /** Runs the Program. A failure that the script does not catch is a `ScriptError`. */
  run(options?: RunOptions): Promise<RunResult>;
}

export interface LoadOptions {
  signal?: AbortSignal | undefined;
}

export interface CompileOptions extends LoadOptions {
  /** The file that messages name, and that includes are relative to. Default: `<script>`. */
  name?: string | undefined;
}

/** What may stand in for a Program: `statements` outside any routine, or `definitions` for others to include. */
type Leeway = 'statements' | 'definitions' | undefined;

async function compile(source: Source, leeway: Leeway, options: LoadOptions): Promise<Script> {
  const diagnostics = new Diagnostics();
  const main = parseFile(source, diagnostics, leeway === 'statements');
  const defines = [main.includes, main.types, main.constants, main.routines].some(({ length }) => length > 0);
  if (leeway === 'definitions' && defines && main.programs.length === 0)
    main.programs.push(makeProgram(source, []));
  const files = await loadIncludes(main, diagnostics, options);
  // Checking a tree with holes in it would report what the holes left out.
  diagnostics.throwIfAny();
  const program = checkProgram(files, diagnostics);
  const emitted = emitProgram(program);

  const { signature, comment } = main.programs[0]!;
  const parameters = program.main.type.parameters.map((parameter, index) =>
    describeParameter(parameter, signature.parameters[index]!),
  );
  const executable = prepare(emitted);
  return {
    description: comment,
    parameters,
    takesOperands: emitted.links.includes(findBuiltins('Arguments')![0]!.entry),
    files: files.map((file) => file.source.name),
    run: async (runOptions = {}) => executable(orderArguments(parameters, runOptions.parameters), runOptions),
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
 * Reads a script file, which must have a Program, and checks it as {@link compileScript} does.
 *
 * @example
 * const script = await loadScript('backup.grs');
 * await script.run({ parameters: { source: 'notes' }, stdout: process.stdout });
 */
export async function loadScript(path: string, options: LoadOptions = {}): Promise<Script> {
  return compile(await readSource(path, options), undefined, options);
}

/** Checks a script file, or one that has only definitions. */
export async function checkFile(path: string, options: LoadOptions): Promise<void> {
  await compile(await readSource(path, options), 'definitions', options);
}

async function readSource(path: string, options: LoadOptions): Promise<Source> {
  return new Source(path, await readScript(path === '-' ? './-' : path, options));
}
