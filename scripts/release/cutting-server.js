// Serves one file on loopback, and breaks off in the middle unless the request resumes. It prints its URL.
import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';

const body = readFileSync(process.argv[2]);

const server = createServer((request, response) => {
  const [, start] = /^bytes=(\d+)-$/.exec(request.headers.range ?? '') ?? [];
  response.setHeader('ETag', '"1"');
  if (start === undefined) {
    response.setHeader('Content-Length', body.length);
    return response.write(body.subarray(0, body.length / 2), () => response.socket.end());
  }
  console.log(`resumed at ${start}`);
  response.writeHead(206, { 'Content-Range': `bytes ${start}-${body.length - 1}/${body.length}` });
  response.end(body.subarray(Number(start)));
});
server.listen(0, '127.0.0.1', () => console.log(`http://127.0.0.1:${server.address().port}/file`));
