import { toSundryError } from '../../lib/errors/index.js';
import { ExitStatus, exitStatusOf, StdoutClosedError } from '../errors.js';
import { Stderr } from '../stderr.js';
import { Stdout } from '../stdout.js';

/** Prints a text or the failure to make it, where no command is running to do so. Returns the exit status. */
export async function answer(compose: () => string | Promise<string>, json = false): Promise<number> {
  const stdout = new Stdout(new AbortController().signal, () => {});
  try {
    await stdout.text(await compose());
    await stdout.flush();
    return ExitStatus.success;
  } catch (thrown) {
    if (thrown instanceof StdoutClosedError) return ExitStatus.stdoutClosed;
    const stderr = new Stderr();
    stderr.json = json;
    const error = toSundryError(thrown);
    await stderr.error(error);
    return exitStatusOf(error);
  }
}
