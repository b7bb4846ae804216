import { Args, Flags } from '@oclif/core';
import { BaseCommand } from '../../cli/base-command.js';
import { jsonFlag } from '../../cli/flags.js';
import { addressFlags, logEvent, runServer } from '../../cli/net/server.js';
import { serveFiles } from '../../lib/net/index.js';

export default class ServeHttp extends BaseCommand {
  static override summary = 'Serve the files of a folder over HTTP';

  static override examples = [
    { description: 'Serve the current folder on 127.0.0.1:8000', command: 'sundry serve http' },
    { description: 'Preview a single-page app', command: 'sundry serve http dist --spa --port 3000' },
    {
      description: 'Take a free port and print it',
      command: 'sundry serve http fixtures --port 0 --cors --json',
    },
  ];

  static override args = { dir: Args.string({ description: 'The folder to serve.', default: '.' }) };

  static override flags = {
    ...addressFlags,
    cors: Flags.boolean({ summary: 'Let pages of any origin read the files.' }),
    spa: Flags.boolean({ summary: 'Answer requests for pages that do not exist with the top index.html.' }),
    hidden: Flags.boolean({ summary: 'Also serve and list names that start with a dot.' }),
    verbose: Flags.boolean({ char: 'v', summary: 'Log each request.' }),
    json: jsonFlag,
  };

  async run(): Promise<void> {
    const { args, flags } = await this.parse(ServeHttp);
    const { host, port, cors, spa, hidden } = flags;
    const server = await serveFiles(args.dir, {
      host,
      port,
      cors,
      spa,
      hidden,
      onEvent: flags.verbose ? (event) => logEvent(this, event) : undefined,
      signal: this.signal,
    });
    await runServer(this, server, `Serving '${args.dir}' at http://${server.address.toString()}/`);
  }
}
