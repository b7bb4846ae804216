import { Args, Flags } from '@oclif/core';
import { BaseCommand } from '../cli/base-command.js';
import { asLimit, headersFlag, joinHeaders, statusesFlag } from '../cli/process/flags.js';
import { durationFlag } from '../cli/time/flags.js';
import { waitFor } from '../lib/process/index.js';
import { DEFAULT_WAIT } from '../lib/process/internal.js';

export default class Wait extends BaseCommand {
  static override summary = 'Wait until a URL answers, a port accepts or a path exists';
  static override description =
    'When the time is up the status is 1, and the message gives the last reason for each target that is not ready.';

  static override examples = [
    'sundry wait http://localhost:3000/health',
    'sundry wait --timeout 2m db:5432 dist/main.js',
    'sundry wait --gone :3000',
  ];

  static override args = {
    target: Args.string({
      description: 'A URL, HOST:PORT, :PORT on this machine, unix:SOCKET or a path.',
      required: true,
      multiple: true,
    }),
  };

  static override flags = {
    timeout: durationFlag({ summary: 'Give up after this long. The default is 60s, and 0 is no limit.' }),
    interval: durationFlag({ summary: 'The pause between tries. The default is 100ms.' }),
    gone: Flags.boolean({ summary: 'Wait until the targets are not ready: a port closed, a path removed.' }),
    settle: durationFlag({ summary: 'A file must also stay unchanged for this long.', exclusive: ['gone'] }),
    status: statusesFlag({
      summary: 'The HTTP statuses to accept in place of 2xx, such as 401, 200-399 or 2xx,404.',
      multiple: true,
    }),
    head: Flags.boolean({ char: 'I', summary: 'Ask with HEAD in place of GET.' }),
    header: headersFlag({
      char: 'H',
      summary: "Send this header, written as 'Name: value'.",
      multiple: true,
    }),
    insecure: Flags.boolean({ char: 'k', summary: 'Accept any certificate.' }),
  };

  static override otherSpellings = [
    [
      /^(-t|-d|-i|-r|-w|--delay|--reverse|--window)$/,
      "'sundry wait-on' takes the lines of wait-on, in which times are milliseconds",
    ],
  ] as const;

  async run(): Promise<void> {
    const { args, flags } = await this.parse(Wait);
    const { interval, gone, settle, insecure } = flags;
    await waitFor(args.target, {
      timeout: asLimit(flags.timeout ?? DEFAULT_WAIT),
      interval,
      gone,
      settle,
      status: flags.status?.flat(),
      method: flags.head ? 'HEAD' : 'GET',
      headers: joinHeaders(flags.header),
      insecure,
      signal: this.signal,
    });
  }
}
