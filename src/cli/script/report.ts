import { CompileError, formatScriptError, type ScriptError } from '../../lib/script/index.js';
import type { Stderr } from '../stderr.js';
import { loadColor, STDERR } from '../terminal.js';

function listFailures({ cause: { code, message, hint }, frames, failures, earlier }: ScriptError): object[] {
  const calls = frames.map(({ routine, file, line, column, count }) => ({
    routine,
    file,
    line,
    column,
    count,
  }));
  const { file, line, column } = calls[0] ?? {};
  return [
    ...[...earlier, ...failures].flatMap(listFailures),
    { code, message, hint, file, line, column, calls },
  ];
}

/** Prints a script's mistakes or its failure, which unlike other errors take several lines. */
export async function reportScriptError(error: CompileError | ScriptError, stderr: Stderr): Promise<void> {
  if (stderr.json) {
    const records =
      error instanceof CompileError
        ? error.diagnostics.map(({ message, hint, file, line, column }) => ({
            code: error.code,
            message,
            hint,
            file,
            line,
            column,
          }))
        : listFailures(error);
    stderr.text(records.map((record) => `${JSON.stringify({ error: record })}\n`).join(''));
  } else {
    const color = await loadColor(STDERR);
    const report = formatScriptError(error, {
      paint: color && ((part, text) => (part === 'error' ? color.red(text) : color.cyan(text))),
    });
    // A failure is marked like any command's. Mistakes keep the form that editors know from compilers.
    stderr.text(error instanceof CompileError ? report : `sundry: ${report}`);
  }
  stderr.debug(error);
}
