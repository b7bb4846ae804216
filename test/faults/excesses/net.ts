import { MiB } from '../inputs.js';

export default {
  DATAGRAM_LIMIT: {
    module: `import { IpAddress, UdpSocket } from 'sundry/net';
      const socket = new UdpSocket();
      await socket.bind(new IpAddress('127.0.0.1', 0));
      await socket.send(Buffer.alloc(70_000), socket.localAddress);`,
  },
  PROXIED_HEADERS_LIMIT: {
    module: `import { createServer } from 'node:http';
      import { serveFiles } from 'sundry/net';
      const api = createServer((request, response) => response.setHeader('a', 'a'.repeat(2 ** 21)).end());
      await new Promise((resolve) => api.listen(0, '127.0.0.1', resolve));
      const { address } = await serveFiles('docs', { port: 0, proxy: { '/': 'http://127.0.0.1:' + api.address().port } });
      throw new Error(await (await fetch('http://' + address)).text());`,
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
