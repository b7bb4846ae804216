import { Flags } from '@oclif/core';
import { type EchoEvent, IPV4_LOOPBACK, type RequestEvent, type RunningServer } from '../../lib/net/index.js';
import { DEFAULT_PORT, HIGHEST_PORT } from '../../lib/net/internal.js';
import type { BaseCommand } from '../base-command.js';
import { integerFlag } from '../flags.js';

type ServerEvent = EchoEvent | RequestEvent;

export const addressFlags = {
  port: integerFlag({
    char: 'p',
    summary: 'Listen on this port. 0 picks a free one.',
    helpValue: 'PORT',
    max: HIGHEST_PORT,
    default: DEFAULT_PORT,
  }),
  host: Flags.string({
    summary: 'Listen on this address. 0.0.0.0 or :: lets other machines in.',
    helpValue: 'HOST',
    default: IPV4_LOOPBACK,
  }),
};

function describeEvent(event: ServerEvent): string {
  if (event.event === 'open') return 'connected';
  const bytes = `${event.bytes} ${event.bytes === 1 ? 'byte' : 'bytes'}`;
  if (event.event === 'request') {
    return `${event.method} ${event.path} ${event.status}, ${bytes}${event.complete ? '' : ', cut short'}`;
  }
  const reason = event.error ? ` (${event.error.message.split(': ').at(-1)})` : '';
  return `${event.event === 'close' ? 'closed' : 'datagram'}, ${bytes} echoed${reason}`;
}

/** Logs an event: as data under `--json`, and otherwise as a message. */
export function logEvent({ stdout, stderr }: BaseCommand, event: ServerEvent): void {
  if (!stdout.json) return stderr.note(`${event.peer.toString()} ${describeEvent(event)}`);
  const { event: name, peer, ...details } = event;
  const error =
    'error' in event && event.error ? { code: event.error.code, message: event.error.message } : undefined;
  // A failure of stdout reaches the command through its signal.
  stdout.record({ event: name, host: peer.host, port: peer.port, ...details, error }, '').catch(() => {});
}

/** Says where the server listens, and waits until it has closed. */
export async function runServer(command: BaseCommand, server: RunningServer, message: string): Promise<void> {
  const { host, port } = server.address;
  if (command.stdout.json) await command.stdout.record({ event: 'listening', host, port }, '');
  command.stderr.note(message);
  await server.closed;
}
