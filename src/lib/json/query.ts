import { didYouMean } from '../errors/internal.js';
import { checkJson } from './check.js';
import { JsonDocument, type Span } from './document.js';
import { JsonPathError } from './errors.js';
import { chooseEntries, EVERY, formatPath, type JsonPath, parsePath, type Step } from './path.js';

export interface JsonOptions {
  /** What messages call the text, such as a quoted path. */
  label?: string | undefined;
}

export interface QueryJsonOptions extends JsonOptions {
  /** Give a string as its own text, without quotes and escapes. */
  raw?: boolean | undefined;
  /** Spaces for each level, or 0 for one line. Default: 2. */
  indent?: number | undefined;
}

export function missingPath(steps: readonly Step[], label = 'the document', hint?: string): JsonPathError {
  return new JsonPathError(`${label} has nothing at ${formatPath(steps)}`, { hint });
}

export function findValues(
  document: JsonDocument,
  roots: Span[],
  steps: readonly Step[],
  label?: string,
): Span[] {
  let values = roots;
  for (const [depth, step] of steps.entries()) {
    const from = values;
    values = from
      .flatMap((value) => chooseEntries(document, value, document.entriesOf(value), step))
      .map(({ value }) => value);
    if (values.length > 0) continue;
    if (step === EVERY && from.some((value) => document.isContainer(value))) break;
    const names = document.isArray(from[0]!) ? [] : document.entriesOf(from[0]!).map(({ key }) => key);
    const hint =
      /[|(]/.test(String(step)) && step !== EVERY
        ? 'this takes a path, and none of the filters of jq'
        : didYouMean(String(step), names);
    throw missingPath(steps.slice(0, depth + 1), label, hint);
  }
  return values;
}

/**
 * The values at a path, each as JSON text with its digits and its order of members as they were written.
 * Comments and trailing commas are allowed, and so are further documents on lines of their own. It is a
 * `JsonPathError` when nothing is there. After a `*`, items that lack the rest of the path are passed over.
 *
 * @example
 * queryJson('{"assets": [{"id": 9007199254740993}]}', 'assets.*.id'); // ['9007199254740993']
 */
export function queryJson(text: string, path: JsonPath, options: QueryJsonOptions = {}): string[] {
  const { label, raw = false, indent = 2 } = options;
  const steps = parsePath(path);
  const document = new JsonDocument(text);
  const roots = checkJson(text, { label, lines: true }).map((start) => document.valueFrom(start));
  const show = (value: Span): string =>
    raw && text[value.start] === '"'
      ? (JSON.parse(text.slice(value.start, value.end)) as string)
      : document.format(value, ' '.repeat(indent));
  return findValues(document, roots, steps, label).map(show);
}
