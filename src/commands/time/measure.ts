import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { constants } from 'node:os';
import { Args, Flags } from '@oclif/core';
import { BaseCommand } from '../../cli/base-command.js';
import { isTerminal, STDERR, STDIN } from '../../cli/terminal.js';
import { FileNotFoundError, toSundryError } from '../../lib/errors/index.js';
import { Stopwatch } from '../../lib/time/index.js';

/** The statuses that shells use. */
const CANNOT_RUN = 126;
const NOT_FOUND = 127;
const SIGNALLED = 128;

export default class TimeMeasure extends BaseCommand {
  static override summary = 'Run a command, report on stderr how long it took, and pass on its exit status';
  static override examples = [
    'sundry time measure -- npm test',
    'sundry time measure --json -- make -j4 2> timing.json',
  ];
  static override args = {
    command: Args.string({
      description: 'The program and its arguments. No shell is used.',
      required: true,
      multiple: true,
    }),
  };
  static override flags = { json: Flags.boolean({ summary: 'Report as one JSON object.' }) };
  static override operandEndsFlags = true;

  async run(): Promise<void> {
    const { args, flags } = await this.parse(TimeMeasure);
    const [program = '', ...rest] = args.command;
    const watch = Stopwatch.started();
    try {
      this.exitStatus = await this.#runToEnd(program, rest);
    } catch (thrown) {
      const error = toSundryError(thrown, 'cannot run', program);
      return this.fail(error, error instanceof FileNotFoundError ? NOT_FOUND : CANNOT_RUN);
    }
    const { elapsed } = watch;
    const report = { elapsed: elapsed.toString(), seconds: elapsed.totalSeconds, status: this.exitStatus };
    this.stderr.text(`${flags.json ? JSON.stringify(report) : `elapsed ${report.elapsed}`}\n`);
  }

  async #runToEnd(program: string, args: string[]): Promise<number> {
    const child = spawn(program, args, { stdio: 'inherit' });
    this.signal.addEventListener('abort', () => {
      // Ctrl-C at a terminal has reached the child too, and many programs take a second one as an order to die.
      if (this.stoppedBy !== 'SIGINT' || ![STDIN, STDERR].some(isTerminal)) child.kill(this.stoppedBy);
    });
    const [status, signal] = (await once(child, 'exit')) as [number | null, NodeJS.Signals];
    return status ?? SIGNALLED + constants.signals[signal];
  }
}
