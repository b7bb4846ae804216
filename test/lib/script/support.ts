import { expect, onTestFinished } from 'vitest';
import { GROUPS } from '../../../src/lib/script/builtins/table.js';
import {
  CompileError,
  compileScript,
  formatScriptError,
  ScriptError,
} from '../../../src/lib/script/index.js';

/** Resolves to `{ stdout, stderr }` with the run's `status` and `picture`, or with its `error`. */
export async function attempt(source, options = {}) {
  const script = typeof source === 'string' ? await compileScript(source, { name: 'test.grs' }) : source;
  const printed = { stdout: '', stderr: '' };
  const sink = (name) => ({ write: (data) => (printed[name] += Buffer.from(data)) });
  const result = await script
    .run({ stdout: sink('stdout'), stderr: sink('stderr'), ...options })
    .catch((error) => ({ error }));
  return { ...printed, ...result };
}

/** What a script prints, without the last line break. */
export async function output(source, options) {
  const { stdout, error } = await attempt(source, options);
  if (error) throw error;
  return stdout.replace(/\n$/, '');
}

/** What a script prints, and then `Name: message` for the failure that ends it, if one does. */
export async function outcome(source, options) {
  const { stdout, error } = await attempt(source, options);
  if (error && !(error instanceof ScriptError)) throw error;
  return error ? `${stdout}${error.cause.name}: ${error.message}` : stdout.replace(/\n$/, '');
}

/** The messages of a script's mistakes. */
export async function mistakes(source) {
  const result = await compileScript(source).catch((error) => error);
  if (result instanceof CompileError) return result.diagnostics.map(({ message }) => message);
  if (result instanceof Error) throw result;
  return [];
}

/** Each source above its report, for a snapshot. */
export async function showReports(cases) {
  const blocks = [];
  for (const [title, source] of Object.entries(cases)) {
    const { error } = await attempt(source).catch((error) => ({ error }));
    blocks.push(`===== ${title}\n${source}\n-----\n${formatScriptError(error)}`);
  }
  return blocks.join('\n');
}

/** Notes which of a group's routines are called. The returned function lists the signatures of the others. */
function watchGroup(title) {
  const unused = new Set(GROUPS.find((group) => group.title === title).routines);
  for (const entry of unused) {
    const { make } = entry;
    const watched = (...context) => {
      const value = make(...context);
      if (typeof value !== 'function') return (unused.delete(entry), value);
      return (...args) => (unused.delete(entry), value(...args));
    };
    entry.make = Object.defineProperty(watched, 'length', { value: make.length });
    onTestFinished(() => void (entry.make = make));
  }
  return () => [...unused].map(({ signature }) => signature);
}

/**
 * Runs `[source, outcome, options]` rows in order, and requires that they call every routine of the group.
 * A source with no `;` at its end is values between ` | `, to print with spaces between them.
 */
export async function exerciseGroup(title, rows, prelude = '') {
  const listUnused = watchGroup(title);
  for (const [source, expected, options] of rows) {
    const statements = source.endsWith(';') ? source : `Output ${source.split(' | ').join(', " ", ')};`;
    const actual = expect.soft(await outcome(`${prelude}\n${statements}`, options), source);
    if (expected instanceof RegExp) actual.toMatch(expected);
    else actual.toBe(expected);
  }
  expect(listUnused()).toEqual([]);
}
