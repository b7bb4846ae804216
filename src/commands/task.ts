import { Args, Flags } from '@oclif/core';
import { BaseCommand } from '../cli/base-command.js';
import { UsageError } from '../cli/errors.js';
import { integerFlag } from '../cli/flags.js';
import { asLimit, graceFlag, waitFlags, waitOptionsOf } from '../cli/process/flags.js';
import { prepareForPrograms } from '../cli/process/lifetime.js';
import { TaskPrinter } from '../cli/process/task-printer.js';
import { TaskStreams } from '../cli/process/task-streams.js';
import { loadColor, STDERR, STDOUT } from '../cli/terminal.js';
import { durationFlag } from '../cli/time/flags.js';
import { SundryError } from '../lib/errors/index.js';
import { environment, escapeControls, unquote } from '../lib/io/index.js';
import { listTasks, runTasks } from '../lib/process/index.js';

class TaskFailedError extends SundryError {
  override name = 'TaskFailedError';
  override readonly code: string = 'ERR_TASK_FAILED';
}

export default class Task extends BaseCommand {
  static override summary = 'Run scripts of the nearest package.json, in order or in parallel';
  static override description =
    'Scripts run as under npm run, but no npm is started. The first failure stops the rest and gives the status. With no NAME, the scripts are listed.';

  static override usage = 'task [FLAGS] [NAME...] [-- ARG...]';
  static override examples = [
    'sundry task clean "build:*"',
    'sundry task -p lint typecheck test',
    'sundry task test -- --watch',
    'sundry task --with start --wait http://localhost:3000 test:e2e',
  ];

  static override ownsProcess = true;

  static override args = {
    name: Args.string({
      description:
        'Scripts, or patterns such as build:* and build:**. Words after -- are arguments for each.',
      multiple: true,
    }),
  };

  static override flags = {
    parallel: Flags.boolean({ char: 'p', summary: 'Run them all at once.' }),
    jobs: integerFlag({ char: 'j', summary: 'Run in parallel, but no more than this many at once.', min: 1 }),
    race: Flags.boolean({ summary: 'Run in parallel, and stop the rest when one has ended.' }),
    'keep-going': Flags.boolean({ char: 'k', summary: 'Run the rest also after a failure.' }),
    'if-present': Flags.boolean({ summary: 'Pass over names that fit no script.' }),
    with: Flags.string({
      summary: 'Start this script first, and stop it last. It is a failure if it ends by itself.',
      helpValue: 'NAME',
      multiple: true,
    }),
    ...waitFlags,
    timeout: durationFlag({ summary: 'Stop the scripts after this long, with status 124. 0 is no limit.' }),
    grace: graceFlag,
    cwd: Flags.string({ char: 'C', summary: 'Look for package.json from this folder.', helpValue: 'DIR' }),
    label: Flags.boolean({
      char: 'l',
      summary:
        "Put each line after its script's name, and end with a summary. The default in parallel on a terminal.",
      allowNo: true,
    }),
    group: Flags.boolean({
      summary: "Keep each script's stdout together, by printing it when the script ends.",
    }),
    quiet: Flags.boolean({ char: 'q', summary: 'Print no headings and no summary.' }),
    json: Flags.boolean({ summary: 'Print the list, the summary and messages as JSON, one object a line.' }),
  };

  static override otherSpellings = [
    [/^(-s|--silent)$/, 'use --quiet. Scripts run in order unless you give --parallel'],
    [
      /^(-c|-n|-r|--continue-on-error|--print-label|--print-name|--max-parallel|--aggregate-output|--serial|--sequential)$/,
      "'sundry npm-run-all', 'sundry run-s' and 'sundry run-p' take the lines of those tools",
    ],
    [
      /^(--kill-others|--kill-others-on-fail)$/,
      'a failure stops the rest anyway, and with --race a success does too',
    ],
  ] as const;

  async run(): Promise<void> {
    const { args, flags } = await this.parse(Task);
    const operands = args.name ?? [];
    const names = operands.slice(0, this.operandsBeforeDashes).map(unquote);
    if (names.length === 0) {
      if (operands.length > 0 || this.typedFlags.some(({ name }) => name !== 'json' && name !== 'cwd'))
        throw new UsageError('missing NAME', { hint: "'sundry task' alone lists the scripts" });
      return this.#list(flags.cwd);
    }

    const parallel = flags.parallel || flags.race || flags.jobs !== undefined;
    const { group, grace, label = parallel && this.stdout.isTerminal } = flags;
    const quiet = flags.quiet || environment().npm_config_loglevel === 'silent';
    const colors = { stdout: await loadColor(STDOUT), stderr: await loadColor(STDERR) };
    const printer = new TaskPrinter(new TaskStreams(this.signal), { label, group, colors });
    const piped = parallel || label || group;
    prepareForPrograms(grace);
    const { status, failure, tasks } = await runTasks(names, {
      cwd: flags.cwd,
      // The scripts no longer see the terminal on which their lines end up.
      env: piped && colors.stdout ? { FORCE_COLOR: environment().FORCE_COLOR ?? '1' } : {},
      args: operands.slice(names.length),
      jobs: flags.jobs ?? (parallel ? Infinity : 1),
      race: flags.race,
      keepGoing: flags['keep-going'],
      ifPresent: flags['if-present'],
      services: flags.with?.map(unquote),
      wait: flags.wait,
      waitOptions: waitOptionsOf(flags),
      timeout: asLimit(flags.timeout),
      grace,
      signal: this.signal,
      onWarning: (message) => this.stderr.warn(message),
      onPlan: (planned) => printer.plan(planned),
      onScript: quiet || flags.json ? undefined : (...script) => printer.heading(...script),
      onOutput: piped ? (...output) => printer.lines(...output) : undefined,
      onEnd: (task) => printer.release(task),
    }).finally(() => printer.finish());

    if (flags.json && !quiet) for (const task of tasks) this.stderr.text(`${JSON.stringify({ task })}\n`);
    else if (label && !quiet && tasks.length > 0) await printer.summary(tasks);
    if (failure) await this.fail(new TaskFailedError(failure), status);
  }

  async #list(cwd: string | undefined): Promise<void> {
    const tasks = await listTasks({ cwd });
    const width = Math.max(0, ...tasks.map(({ name }) => name.length));
    for (const task of tasks)
      await this.stdout.record(task, escapeControls(`${task.name.padEnd(width)}  ${task.command}`));
  }
}
