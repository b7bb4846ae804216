import type { SundryError } from '../../lib/errors/index.js';
import { newPage } from '../help/screen.js';
import { answer } from '../launch/answer.js';
import type { Outcome } from '../launch/start.js';
import { PACKAGE_VERSION } from '../launch/built.js';
import { toolHelp } from './help.js';
import type { CommandLine, Tool } from './tool.js';
import { translateLine } from './translate.js';

/** Statuses from here on tell of a signal or a closed stdout, and mean the same for every tool. */
const FIRST_SIGNAL_STATUS = 129;

function translateStatus(
  { statusOf, statuses = {} }: Tool,
  errors: readonly SundryError[],
  status: number,
): number {
  return statusOf?.(errors, status) ?? statuses[errors.at(-1)?.code ?? ''] ?? statuses[status] ?? status;
}

/** The entry of each tool's chunk. Returns the exit status. */
export async function runTool(
  name: string,
  tool: Tool,
  argv: readonly string[],
  runCommand: (line: CommandLine) => Promise<Outcome>,
): Promise<number> {
  let translation: ReturnType<typeof translateLine>;
  try {
    translation = translateLine(name, tool, argv);
  } catch (error) {
    return answer(() => Promise.reject(error as Error));
  }
  if (translation === 'help') return answer(() => String(toolHelp(newPage(), name, tool)));
  if (translation === 'version') return answer(() => `${name} (Sundry) ${PACKAGE_VERSION}\n`);

  Object.assign(process.env, translation.secrets);
  let result = 0;
  for (const line of translation.lines) {
    const { status, errors = [] } = await runCommand(line);
    if (status >= FIRST_SIGNAL_STATUS) return status;
    if (status !== 0) result = translateStatus(tool, errors, status) || result;
    if (result !== 0 && !tool.keepGoing) break;
  }
  return result;
}
