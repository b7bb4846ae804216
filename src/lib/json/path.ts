import { IllegalArgumentError } from '../errors/index.js';
import type { Entry, JsonDocument, Span } from './document.js';

/** Stands for every item or member. */
export const EVERY = Symbol('every');

/** As the `json` command takes it, or as a list of names and indexes. */
export type JsonPath = string | readonly (string | number)[];

export type Step = string | typeof EVERY;

const STEP = /\.?\[(?:("(?:\\.|[^"\\])*")|'([^']*)'|([^\]"']*))\]|\.([^.[]+)/sy;

/** Reads `a.0.b`, `a[0]`, `a["b.c"]` and `a.*`. A dot may lead, and alone it is the whole document. */
export function parsePath(path: JsonPath): Step[] {
  if (typeof path !== 'string') return path.map(String);
  const text = path === '.' ? '' : path.replace(/^(?=[^.])/, '.');
  const refuse = (): IllegalArgumentError =>
    new IllegalArgumentError(`'${path}' is not a path`, {
      hint: 'write it as assets.0.name, deps["a.b"] or items.*.id',
    });
  const steps: Step[] = [];
  for (STEP.lastIndex = 0; STEP.lastIndex < text.length;) {
    const match = STEP.exec(text);
    if (!match) throw refuse();
    const [, json, quoted, bracketed, plain] = match;
    const bare = bracketed ?? plain;
    try {
      steps.push(bare === '*' || bare === '' ? EVERY : (bare ?? quoted ?? (JSON.parse(json!) as string)));
    } catch {
      throw refuse();
    }
  }
  return steps;
}

export function formatPath(steps: readonly Step[]): string {
  const parts = steps.map((step) =>
    step === EVERY ? '.*' : /^[^.[\]*]+$/.test(step) ? `.${step}` : `[${JSON.stringify(step)}]`,
  );
  return parts.join('').replace(/^\./, '') || '.';
}

/** The entries that a step names. Of members with one name the last counts, and `-1` is an array's last item. */
export function chooseEntries(
  document: JsonDocument,
  container: Span,
  entries: Entry[],
  step: Step,
): Entry[] {
  if (step === EVERY) return [...new Map(entries.map((entry) => [entry.key, entry])).values()];
  const isFromEnd = document.isArray(container) && /^-[1-9]\d*$/.test(step);
  const entry = isFromEnd ? entries.at(Number(step)) : entries.findLast(({ key }) => key === step);
  return entry ? [entry] : [];
}
