import {
  AbortError,
  BadFormatError,
  ChildProcessError,
  IllegalArgumentError,
  LimitError,
} from '../errors/index.js';
import { throwIfAborted } from '../errors/internal.js';
import { asSink, type ByteSink, currentContext, decodeName, encodeName, splitLines } from '../io/index.js';
import { mergeVariables } from '../process/internal.js';
import { SHELL_VALUE_LIMIT } from './limits.js';
import { runShell } from './run-shell.js';
import type { Tools } from './state/session.js';
import { placeholderFor } from './syntax/make-word.js';
import { dialectFor, parseScript } from './syntax/script.js';
import type { ShellPromise, ShellResult, ShellTag, ShellTagOptions, ShellValue } from './template-types.js';

const QUOTED_CHARACTERS = 200;

function toWord(value: unknown, at: number): string {
  const isPlain = typeof value === 'string' || typeof value === 'bigint' || Number.isFinite(value);
  if (!isPlain)
    throw new IllegalArgumentError(
      `value ${at + 1} of the template is neither a string, a number nor an array of them`,
    );
  const word = String(value);
  if (word.includes('\0'))
    throw new IllegalArgumentError(`value ${at + 1} of the template holds a NUL character`);
  return word;
}

/** The text is taken as it is typed, but for the two escapes that JavaScript itself needs. */
function scriptOf({ raw }: TemplateStringsArray): string {
  const pieces = raw.map((piece) =>
    piece.replace(/\\(`|\$\{)|\\./gs, (whole, escaped?: string) => escaped ?? whole),
  );
  return pieces.map((piece, at) => (at > 0 ? placeholderFor(at - 1) : '') + piece).join('');
}

class Gathered implements ByteSink {
  readonly chunks: Buffer[] = [];
  readonly #overflow: AbortController;
  readonly #copy: ByteSink | undefined;
  #size = 0;

  constructor(overflow: AbortController, copy?: ByteSink) {
    this.#overflow = overflow;
    this.#copy = copy;
  }

  async write(chunk: Uint8Array): Promise<void> {
    if ((this.#size += chunk.length) > SHELL_VALUE_LIMIT.max) return this.#overflow.abort();
    this.chunks.push(Buffer.from(chunk));
    await this.#copy?.write(chunk);
  }
}

async function* sourceOf(input: ShellTagOptions['input'] = ''): AsyncGenerator<Uint8Array, void> {
  if (typeof input === 'string') yield encodeName(input);
  else if (input instanceof Uint8Array) yield input;
  else for await (const chunk of input) yield typeof chunk === 'string' ? encodeName(chunk) : chunk;
}

async function run(
  tools: Tools,
  options: ShellTagOptions,
  strings: TemplateStringsArray,
  given: ShellValue[],
): Promise<ShellResult> {
  const { cwd, dialect = 'sh', inherit, input, quiet, signal } = options;
  const values = given.map((value, at) =>
    Array.isArray(value) ? value.map((one) => toWord(one, at)) : toWord(value, at),
  );
  const text = scriptOf(strings);
  parseScript(text, dialectFor(text, dialect), (name) => name === 'time');
  throwIfAborted(signal);
  const context = currentContext();
  const overflow = new AbortController();
  const stdout = new Gathered(overflow);
  const stderr = new Gathered(overflow, quiet ? undefined : asSink(context.stderr));
  const status = await runShell(text, {
    tools,
    values,
    dialect,
    cwd,
    env: mergeVariables(context.env, options.env),
    stdin: inherit && input === undefined ? context.stdin : sourceOf(input),
    ...(!inherit && { stdout, stderr }),
    signal: AbortSignal.any([overflow.signal, ...(signal ? [signal] : [])]),
  });
  if (signal?.aborted) throw new AbortError('aborted', { cause: signal.reason });
  if (overflow.signal.aborted) throw new LimitError(SHELL_VALUE_LIMIT);
  const bytes = Buffer.concat(stdout.chunks);
  return { status, stdout: decodeName(bytes), stderr: decodeName(Buffer.concat(stderr.chunks)), bytes };
}

/** The values may be secrets, so the message shows only the template. */
function check(result: ShellResult, { raw }: TemplateStringsArray): ShellResult {
  const { status, stderr } = result;
  if (status === 0) return result;
  const script = raw.join('…').trim().replace(/\n.*/s, ' …').slice(0, QUOTED_CHARACTERS);
  const lastLine = (splitLines(stderr.trim()).findLast((line) => !line.startsWith('hint: ')) ?? '').slice(
    0,
    QUOTED_CHARACTERS,
  );
  throw new ChildProcessError('', {
    reason: `'${script}' ended with status ${status}${lastLine && `: ${lastLine}`}`,
    status,
  });
}

export function createTag(tools: Tools, options: ShellTagOptions = {}): ShellTag {
  function tag(
    first: TemplateStringsArray | ShellTagOptions,
    ...values: ShellValue[]
  ): ShellPromise | ShellTag {
    if (typeof first !== 'object' || (Array.isArray(first) && !('raw' in first)))
      throw new IllegalArgumentError('$ takes a template or options', {
        hint: 'write $`ls ${folder}`, with no parentheses',
      });
    if (!('raw' in first))
      return createTag(tools, { ...options, ...first, env: mergeVariables(options.env, first.env) });
    const ended = run(tools, options, first, values);
    const checked = ended.then((result) => (options.check === false ? result : check(result, first)));
    return Object.assign(checked, {
      text: () => checked.then(({ stdout }) => stdout),
      lines: () => checked.then(({ stdout }) => splitLines(stdout)),
      json: <T>() => checked.then(({ stdout }) => parseJson(stdout) as T),
      status: () =>
        checked
          .then(
            () => ended,
            () => ended,
          )
          .then(({ status }) => status),
    });
  }
  return tag as ShellTag;
}

function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch (cause) {
    throw new BadFormatError(`the output is not JSON: ${(cause as Error).message}`, { cause });
  }
}
