/* The one place where a script's mistakes and failures become text for people. */
import { escapeControls } from '../io/index.js';
import { CompileError, countOf } from './diagnostics.js';
import { DIAGNOSTIC_LIMIT } from './limits.js';
import { type CallFrame, readError, type ScriptError } from './runtime/failure.js';
import type { SourceLocation } from './syntax/source.js';

export interface ReportOptions {
  /** Colours a part of the report. */
  paint?: ((part: 'error' | 'hint', text: string) => string) | undefined;
}

type Paint = NonNullable<ReportOptions['paint']>;

const SHOWN_COLUMNS = 120;
const SHOWN_FRAMES = 12;
const SHOWN_FAILURES = 10;

function nameLocation({ file, line, column }: SourceLocation): string {
  return `${escapeControls(file)}:${line}:${column}`;
}

/** The line, or for a long one the part around the place, with carets under the place. */
function quoteLine({ line, column, length, text }: SourceLocation, paint: Paint): string[] {
  const characters = [...text];
  const start = characters.length > SHOWN_COLUMNS ? Math.max(0, column - 1 - SHOWN_COLUMNS / 2) : 0;
  const end = start + SHOWN_COLUMNS;
  const show = (from: number, to: number): string =>
    escapeControls(characters.slice(from, to).join('').replaceAll('\t', '    '));
  // East Asian characters and emoji take two cells of a terminal, and accents none.
  const measure = (shown: string): number =>
    [...shown.replace(/\p{Mn}/gu, '').replace(/[\u2e80-\ud7a3\uff01-\uff60\p{Emoji_Presentation}]/gu, '..')]
      .length;
  const before = (start > 0 ? '…' : '') + show(start, column - 1);
  const carets = '^'.repeat(Math.max(1, measure(show(column - 1, Math.min(end, column - 1 + length)))));
  return [
    `  ${line} | ${before}${show(column - 1, end)}${end < characters.length ? '…' : ''}`.trimEnd(),
    `  ${' '.repeat(String(line).length)} | ${' '.repeat(measure(before))}${paint('error', carets)}`,
  ];
}

function formatProblem(
  at: SourceLocation | undefined,
  label: string,
  problem: { message: string; hint: string | undefined },
  paint: Paint,
): string[] {
  return [
    `${at ? `${nameLocation(at)}: ` : ''}${paint('error', `${label}:`)} ${escapeControls(problem.message)}`,
    ...(at ? quoteLine(at, paint) : []),
    ...(problem.hint ? [`${paint('hint', 'hint:')} ${escapeControls(problem.hint)}`] : []),
  ];
}

function formatChain(frames: readonly CallFrame[]): string[] {
  const lines = frames.map(
    (frame) =>
      `  in ${frame.routine} at ${nameLocation(frame)}${frame.count > 1 ? ` (${frame.count} times)` : ''}`,
  );
  const hidden = lines.length - SHOWN_FRAMES;
  return hidden > 1 ? lines.toSpliced(SHOWN_FRAMES / 2, hidden, `  … ${hidden} more calls`) : lines;
}

function formatFailure({ cause, frames, failures, earlier }: ScriptError, paint: Paint): string[][] {
  const message = failures.length > 0 ? `${countOf(failures.length, 'iteration')} failed` : cause.message;
  const label = readError(cause, 'name') as string;
  return [
    ...[...earlier, ...failures.slice(0, SHOWN_FAILURES)].flatMap((failure) => formatFailure(failure, paint)),
    [...formatProblem(frames[0], label, { message, hint: cause.hint }, paint), ...formatChain(frames)],
  ];
}

/** The report that `sundry run` prints: each problem with its place, its source line and its hint. */
export function formatScriptError(
  error: CompileError | ScriptError,
  { paint = (_, text) => text }: ReportOptions = {},
): string {
  const blocks =
    error instanceof CompileError
      ? error.diagnostics.map((diagnostic) => formatProblem(diagnostic, 'error', diagnostic, paint))
      : formatFailure(error, paint);
  if (error instanceof CompileError && blocks.length >= DIAGNOSTIC_LIMIT.max)
    blocks.push([`Checking stopped at the limit on ${DIAGNOSTIC_LIMIT.name} (${DIAGNOSTIC_LIMIT.max}).`]);
  return blocks.map((lines) => `${lines.join('\n')}\n`).join('\n');
}
