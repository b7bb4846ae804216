import { EofError } from '../../errors/index.js';
import type { IpAddress, TcpConnection, TcpListener, UdpSocket, WaitOptions } from '../../net/index.js';
import type { Run } from '../runtime/run.js';
import type { Stream } from '../runtime/stream.js';
import { defineGroup, pure, type RoutineEntry } from './entry.js';
import { TIMEOUT, toMilliseconds } from './timeouts.js';

type Handle = TcpConnection | TcpListener | UdpSocket;

const closers = new WeakMap<Handle, () => void>();

/** Has a socket closed at the end of the run, unless the script does it first. */
function track<T extends Handle>(handle: T, run: Run): T {
  const close = (): void => {
    run.closers.delete(close);
    handle.close();
  };
  run.closers.add(close);
  closers.set(handle, close);
  return handle;
}

function toWait(timeout: number, { signal }: Run): WaitOptions {
  return { timeout: toMilliseconds(timeout), signal };
}

function toRecord({ host, port }: IpAddress): object {
  return { host, port };
}

function streamConnections(listener: TcpListener, count: number, run: Run): Stream<TcpConnection> {
  let left = count;
  const accept = (): Promise<TcpConnection | undefined> =>
    listener.accept({ signal: run.signal }).then(
      (connection) => track(connection, run),
      (error) => {
        if (!listener.closed) throw error;
        return undefined;
      },
    );
  return { next: () => (left-- >= 1 ? accept() : undefined), close: () => void (left = 0) };
}

/** A call on a socket, whose signature gains a last parameter for the timeout. */
function defineWait<Socket, Value = never>(
  signature: string,
  doc: string,
  call: (socket: Socket, wait: WaitOptions, value: Value) => Promise<unknown>,
): RoutineEntry<unknown> {
  return {
    signature: signature.replace(/\)$/, `, ${TIMEOUT})`),
    doc,
    effects: ['net'],
    waits: true,
    make:
      (_, run) =>
      (socket: Socket, ...rest: unknown[]) =>
        call(socket, toWait(rest.at(-1) as number, run), rest[0] as Value),
  };
}

async function readLine(socket: TcpConnection, wait: WaitOptions): Promise<string> {
  const line = await socket.readTextLine(wait);
  if (line === '' && socket.lastTerminator === 'eof')
    throw new EofError('the peer has sent its last line', { hint: 'test with AtEnd(socket)' });
  return line;
}

const HANDLES = ['Socket socket', 'Listener listener', 'UdpSocket socket'];

export const SOCKETS = defineGroup(() => import('../../net/index.js'), {
  title: 'Sockets',
  intro:
    'A `timeout` is in seconds, and ends in a `TimeoutError`. What is still open is closed when the script ends.',
  types: [
    { name: 'Socket', doc: 'A TCP connection.' },
    { name: 'Listener', doc: 'A port that takes TCP connections.' },
    { name: 'UdpSocket', doc: 'A port for datagrams.' },
    { name: 'Address', fields: 'Text host, Number port', doc: 'One end of a connection.' },
    { name: 'Datagram', fields: 'Bytes data, Address sender', doc: 'One UDP message.' },
  ],
  routines: [
    {
      signature: `Socket Connect(Text host, Number port, ${TIMEOUT}, Number retryFor = 0)`,
      doc: 'Keeps trying for `retryFor` seconds while the port is closed.',
      effects: ['net'],
      waits: true,
      make:
        ({ connect }, run) =>
        async (host: string, port: number, timeout: number, retryFor: number) =>
          track(
            await connect(host, port, {
              ...toWait(timeout, run),
              retryFor: retryFor > 0 ? retryFor * 1000 : undefined,
            }),
            run,
          ),
    },
    {
      signature: 'Listener Listen(Number port, Text host = "127.0.0.1")',
      doc: 'Port 0 picks a free one.',
      effects: ['net'],
      waits: true,
      make:
        ({ listen, resolve }, run) =>
        async (port: number, host: string) =>
          track(await listen((await resolve(host, port, { signal: run.signal }))[0]), run),
    },
    {
      signature: `Socket Accept(Listener listener, ${TIMEOUT})`,
      doc: 'The next client.',
      effects: ['net'],
      waits: true,
      make: (_, run) => async (listener: TcpListener, timeout: number) =>
        track(await listener.accept(toWait(timeout, run)), run),
    },
    {
      signature: 'Stream Of Socket Connections(Listener listener, Number count = Infinity)',
      doc: 'The clients as they come, for `Over`, until `count` have come or the listener is closed.',
      effects: ['net'],
      make: (_, run) => (listener: TcpListener, count: number) => streamConnections(listener, count, run),
    },
    defineWait<TcpConnection, Buffer>(
      'Send(Socket socket, Bytes data)',
      'Sends text or bytes.',
      (socket, wait, data) => socket.write(data, wait),
    ),
    defineWait<TcpConnection, string>(
      'SendLine(Socket socket, Text line)',
      'Sends it with an LF.',
      (socket, wait, line) => socket.writeTextLine(line, wait),
    ),
    defineWait<TcpConnection, number>(
      'Bytes Receive(Socket socket, Number most = 65536)',
      'What has arrived, once anything has. It is empty at the end.',
      (socket, wait, most) => socket.readBytes(most, wait),
    ),
    defineWait<TcpConnection>(
      'Text ReadLine(Socket socket)',
      'The next line. After the last it is an `EofError`.',
      readLine,
    ),
    defineWait<TcpConnection>(
      'Logical AtEnd(Socket socket)',
      'Whether the peer has ended, once that is known.',
      async (socket, wait) => !(await socket.hasNext(wait)),
    ),
    defineWait<TcpConnection>(
      'EndSending(Socket socket)',
      'Tells the peer that nothing more is coming. It may still answer.',
      (socket, wait) => socket.end(wait),
    ),
    pure('Address PeerAddress(Socket socket)', 'The other end.', (socket: TcpConnection) =>
      toRecord(socket.peerAddress),
    ),
    {
      signature: 'UdpSocket OpenUdp(Number port = 0, Text host = "127.0.0.1")',
      doc: 'To reach other machines, give the host `"0.0.0.0"`.',
      effects: ['net'],
      waits: true,
      make: (net, run) => async (port: number, host: string) => {
        const [address] = await net.resolve(host, port, { signal: run.signal });
        const socket = track(new net.UdpSocket(address.family), run);
        await socket.bind(address, { reuseAddress: false });
        return socket;
      },
    },
    {
      signature: 'SendTo(UdpSocket socket, Bytes data, Address to)',
      doc: 'Sends one datagram.',
      effects: ['net'],
      waits: true,
      make:
        ({ resolve }, run) =>
        async (socket: UdpSocket, data: Buffer, to: { host: string; port: number }) => {
          const options = { signal: run.signal, family: socket.family };
          await socket.send(data, (await resolve(to.host, to.port, options))[0], options);
        },
    },
    defineWait<UdpSocket>(
      'Datagram ReceiveFrom(UdpSocket socket)',
      'The next datagram.',
      async (socket, wait) => {
        const { data, address } = await socket.recvfrom(undefined, wait);
        return { data, sender: toRecord(address) };
      },
    ),
    ...HANDLES.map((parameter) =>
      pure(`Address LocalAddress(${parameter})`, 'This end.', (handle: Handle) =>
        toRecord(handle.localAddress),
      ),
    ),
    ...HANDLES.map((parameter) =>
      pure(`Close(${parameter})`, 'Closes it, if it is open.', (handle: Handle) => closers.get(handle)!()),
    ),
  ],
});
