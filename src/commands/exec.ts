import { constants } from 'node:os';
import { Args, Flags } from '@oclif/core';
import { BaseCommand } from '../cli/base-command.js';
import { UsageError } from '../cli/errors.js';
import { integerFlag } from '../cli/flags.js';
import { DotenvFiles, dotenvFlags, encryptedDotenvFlags } from '../cli/process/dotenv.js';
import { asLimit, stopFlags, waitFlags, waitOptionsOf } from '../cli/process/flags.js';
import { runInForeground } from '../cli/process/foreground.js';
import { durationFlag } from '../cli/time/flags.js';
import { SundryError, TimeoutError } from '../lib/errors/index.js';
import { pause } from '../lib/io/index.js';
import { type ProgramResult, type Variables, waitFor } from '../lib/process/index.js';
import { mergeVariables, statusOfSignal } from '../lib/process/internal.js';

const ASSIGNMENT = /^([^\s=/\\-][^\s=/\\]*)=(.*)$/s;

/** The program did not end when its time was up, and had to be killed. */
class KilledError extends SundryError {
  override name = 'KilledError';
  override readonly code: string = 'ERR_KILLED';
}

function parseSignal(text: string): NodeJS.Signals {
  const wanted = text.toUpperCase().replace(/^(SIG)?/, 'SIG');
  const found = Object.entries(constants.signals).find(([name, n]) => name === wanted || String(n) === text);
  if (!found) throw new UsageError(`'${text}' is not a signal`, { hint: 'write it as TERM, SIGINT or 9' });
  return found[0] as NodeJS.Signals;
}

function splitOperands(operands: readonly string[]): { assigned: Variables; command: string[] } {
  const at = operands.findIndex((word) => !ASSIGNMENT.test(word));
  const command = at === -1 ? [] : operands.slice(operands[at] === '--' ? at + 1 : at);
  if (command.length === 0)
    throw new UsageError('missing COMMAND', { hint: 'a program must follow the variables' });
  if (at > 0 && /^-[\w-]/.test(operands[at]!) && operands[at] !== '--')
    throw new UsageError(`'${operands[at]}' stands where the program should`, {
      hint: 'put flags before NAME=VALUE',
    });
  const assignments = operands.slice(0, at).map((word) => ASSIGNMENT.exec(word)!);
  return { assigned: mergeVariables(...assignments.map(([, name, value]) => ({ [name!]: value }))), command };
}

export default class Exec extends BaseCommand {
  static override summary = 'Run a program with variables, a time limit or retries';
  static override description =
    "The status is the program's, 124 after a timeout, 126 if it cannot be run and 127 if it is not found. Unless it succeeds, nothing that it started is left running.";

  static override usage = 'exec [FLAGS] [NAME=VALUE...] COMMAND [ARG...]';
  static override examples = [
    'sundry exec NODE_ENV=production webpack',
    'sundry exec --dotenv .env.age -i key.txt node server.js',
    'sundry exec --wait localhost:5432 --timeout 5m --retry 2 npm test',
  ];

  static override ownsProcess = true;

  static override args = {
    command: Args.string({
      description: 'Any NAME=VALUE words, then the program and its arguments. No shell is used.',
      required: true,
      multiple: true,
    }),
  };

  static override flags = {
    cwd: Flags.string({ char: 'C', summary: 'Run the program in this folder.', helpValue: 'DIR' }),
    timeout: durationFlag({ summary: 'Stop the program when a try has taken this long. 0 is no limit.' }),
    signal: Flags.custom<NodeJS.Signals>({ parse: (text) => Promise.resolve(parseSignal(text)) })({
      summary: 'Ask the program to stop with this signal. The default is TERM.',
      helpValue: 'NAME',
    }),
    ...stopFlags,
    'no-kill': Flags.boolean({
      summary: 'Let the program take as long to stop as it needs.',
      exclusive: ['grace'],
    }),
    'preserve-status': Flags.boolean({
      summary: "After a timeout, end with the program's status and not 124.",
    }),
    retry: integerFlag({ summary: 'After a failure or a timeout, try again up to this many times.' }),
    'retry-delay': durationFlag({
      summary: 'The pause between tries. The default is 1s.',
      dependsOn: ['retry'],
    }),
    ...waitFlags,
    ...dotenvFlags,
    ...encryptedDotenvFlags,
  };

  static override operandEndsFlags = true;

  static override otherSpellings = [
    [/^(--env-file|-e)$/, 'use --dotenv FILE'],
    [
      /^(-s|-k|--kill-after|--foreground)$/,
      "use --signal and --grace, or 'sundry timeout' for the lines of timeout",
    ],
  ] as const;

  async run(): Promise<void> {
    const { args, flags } = await this.parse(Exec);
    const { signal } = this;
    const { assigned, command } = splitOperands(args.command);
    const options = {
      cwd: flags.cwd,
      env: await new DotenvFiles(this, flags, this.typedFlags).load(assigned),
      timeout: asLimit(flags.timeout),
      stopSignal: flags.signal,
      stopDetached: flags['stop-detached'],
      grace: flags['no-kill'] ? Infinity : flags.grace,
    };
    if (flags.wait) await waitFor(flags.wait, { ...waitOptionsOf(flags), signal });

    const describe = ({ timedOut, status }: ProgramResult): string =>
      `'${command[0]}' ${timedOut ? `timed out after ${options.timeout / 1000} s` : `failed with status ${status}`}`;
    let result = await runInForeground(this, command, options);
    for (let left = flags.retry ?? 0; left > 0 && result?.status && !signal.aborted; left--) {
      await this.stderr.warn(`${describe(result)}; ${left} more ${left === 1 ? 'try' : 'tries'}`);
      await pause(flags['retry-delay'] ?? 1000, signal);
      result = await runInForeground(this, command, options);
    }
    if (!result) return;
    this.exitStatus = flags['preserve-status'] ? result.ownStatus : result.status;
    if (!result.timedOut) return;
    const wasKilled = result.ownStatus === statusOfSignal('SIGKILL');
    const reason = describe(result);
    await this.fail(
      wasKilled ? new KilledError(`${reason}, and was killed`) : new TimeoutError('', { reason }),
      this.exitStatus,
    );
  }
}
