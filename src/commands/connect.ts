import { Args, Flags } from '@oclif/core';
import { BaseCommand } from '../cli/base-command.js';
import { UsageError } from '../cli/errors.js';
import { isTerminal, STDIN } from '../cli/terminal.js';
import { durationFlag } from '../cli/time/flags.js';
import { refuseInputAsOutput } from '../lib/io/index.js';
import { connect, type IpAddress } from '../lib/net/index.js';
import { exchangeDatagrams, reachUdp, relay, resolvePort } from '../lib/net/internal.js';

export default class Connect extends BaseCommand {
  static override summary = 'Join stdin and stdout to a socket, or wait for a port to open';

  static override examples = [
    {
      description: 'Send a line and print the answer',
      command: 'echo hello | sundry connect localhost 8000',
    },
    { description: 'Wait for a database to start', command: 'sundry connect -z --wait 30s localhost 5432' },
    { description: 'Send a datagram', command: 'echo ping | sundry connect --udp ::1 8000' },
  ];

  static override ownsProcess = true;

  static override args = {
    host: Args.string({ description: 'A host name or an IP address.', required: true }),
    port: Args.string({ description: 'A port, or the name of a service such as http.', required: true }),
  };

  static override flags = {
    udp: Flags.boolean({ char: 'u', summary: 'Send stdin as UDP datagrams, and print the replies.' }),
    check: Flags.boolean({ char: 'z', summary: 'Only test whether the port is open: status 0 or 1.' }),
    wait: durationFlag({ summary: 'Try again for this long, until the port opens.' }),
    timeout: durationFlag({
      char: 'w',
      summary:
        'Fail when connecting, or a silence in both directions, takes this long. With --udp: wait this long for replies, and not 1s.',
    }),
    'end-on-silence': Flags.boolean({
      summary: 'A silence as long as --timeout ends the connection with status 0.',
      hidden: true,
      dependsOn: ['timeout'],
      exclusive: ['udp'],
    }),
    'keep-open': Flags.boolean({ summary: 'Do not tell the peer when stdin ends.', exclusive: ['udp'] }),
    ipv4: Flags.boolean({ char: '4' as 'a', summary: 'Use only IPv4.', exclusive: ['ipv6'] }),
    ipv6: Flags.boolean({ char: '6' as 'a', summary: 'Use only IPv6.' }),
    verbose: Flags.boolean({ char: 'v', summary: 'Say which address was reached.' }),
  };

  async run(): Promise<void> {
    const { args, flags } = await this.parse(Connect);
    const { host } = args;
    const port = await resolvePort(args.port, flags.udp ? 'udp' : 'tcp');
    if (port === 0) throw new UsageError('port 0 cannot be connected to');
    if (!flags.check) refuseInputAsOutput(this.stdout.descriptor, ['-']);
    const { signal } = this;
    const onReach = (peer: IpAddress): void => {
      if (flags.verbose) this.stderr.note(`Connected to ${peer.toString()}`);
    };
    const options = {
      timeout: flags.udp ? flags.timeout : flags.timeout || undefined,
      retryFor: flags.wait,
      family: flags.ipv4 ? 'ipv4' : flags.ipv6 ? 'ipv6' : undefined,
      onReach,
      signal,
    } as const;
    const readStdin = async (): Promise<AsyncIterable<Uint8Array>> =>
      (await this.openInput()).chunks({ signal });

    if (flags.udp) {
      if (flags.check) return (await reachUdp(host, port, new Uint8Array(), options)).close();
      return exchangeDatagrams(host, port, await readStdin(), this.stdout, options);
    }
    const connection = await connect(host, port, options);
    onReach(connection.peerAddress);
    if (flags.check) return connection.close();
    await relay(connection, await readStdin(), this.stdout, {
      ...options,
      endWithPeer: isTerminal(STDIN),
      keepOpen: flags['keep-open'],
      endOnSilence: flags['end-on-silence'],
    });
  }
}
