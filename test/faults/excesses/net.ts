import { MiB } from '../inputs.js';

export default {
  DATAGRAM_LIMIT: {
    module: `import { IpAddress, UdpSocket } from 'sundry/net';
      const socket = new UdpSocket();
      await socket.bind(new IpAddress('127.0.0.1', 0));
      await socket.send(Buffer.alloc(70_000), socket.localAddress);`,
  },
  REQUEST_HEADERS_LIMIT: {
    module: `import { serveFiles } from 'sundry/net';
      const { address } = await serveFiles('docs', { port: 0 });
      const response = await fetch('http://' + address, { headers: { cookie: 'a'.repeat(70_000) } });
      throw new Error(await response.text());`,
  },
  SOCKET_READ_LIMIT: {
    served: () => 'a'.repeat(64 * MiB),
    module: `import { connect } from 'sundry/net';
      const socket = await connect('127.0.0.1', Number(process.env.PORT));
      await socket.writeln('hello');
      await socket.readLine();`,
  },
};
