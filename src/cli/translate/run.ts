import type { SundryError } from '../../lib/errors/index.js';
import { currentContext, runInContext } from '../../lib/io/index.js';
import { newPage } from '../help/screen.js';
import { answer } from '../launch/answer.js';
import { PACKAGE_VERSION } from '../launch/built.js';
import { type Outcome, startWork } from '../launch/start.js';
import { toolHelp } from './help.js';
import type { CommandStep } from './steps.js';
import type { Tool } from './tool.js';
import { translateLine, type Translation } from './translate.js';

export type RunCommand = (step: CommandStep) => Promise<Outcome>;

/** Statuses from here on tell of a signal or a closed stdout, and mean the same for every tool. */
const FIRST_SIGNAL_STATUS = 129;

function translateStatus(
  { statusOf, statuses = {} }: Tool,
  errors: readonly SundryError[],
  status: number,
): number {
  return statusOf?.(errors, status) ?? statuses[errors.at(-1)?.code ?? ''] ?? statuses[status] ?? status;
}

async function runSteps(tool: Tool, { steps }: Translation, runCommand: RunCommand): Promise<number> {
  let result = 0;
  for (const step of steps) {
    const { status, errors = [] } = await ('work' in step ? startWork(step.work) : runCommand(step));
    if (status >= FIRST_SIGNAL_STATUS) return status;
    if (status !== 0) result = translateStatus(tool, errors, status) || result;
    if (result !== 0 && !tool.keepGoing) break;
  }
  return result;
}

/** Runs a tool's line, and returns the exit status. */
export async function runTool(
  name: string,
  tool: Tool,
  argv: readonly string[],
  runCommand: RunCommand,
): Promise<number> {
  let translation: ReturnType<typeof translateLine>;
  try {
    translation = translateLine(name, tool, argv);
  } catch (error) {
    return answer(() => Promise.reject(error as Error));
  }
  if (translation === 'help') return answer(() => String(toolHelp(newPage(), name, tool)));
  if (translation === 'version') return answer(() => `${name} (Sundry) ${PACKAGE_VERSION}\n`);

  const run = runSteps.bind(undefined, tool, translation, runCommand);
  if (Object.keys(translation.secrets).length === 0) return run();
  const context = currentContext();
  return runInContext({ ...context, env: { ...context.env, ...translation.secrets } }, run);
}
