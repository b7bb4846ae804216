import { expect, test } from 'vitest';
import {
  AbortError,
  ConnectionResetError,
  DecodeError,
  IllegalArgumentError,
  LimitError,
  TimeoutError,
  UnexpectedEofError,
} from '../../../src/lib/errors/index.js';
import { SOCKET_READ_LIMIT } from '../../../src/lib/net/index.js';
import { openPair, pause, readAll, writeUntilStalled } from '../../support/sockets.js';

async function receiving(data) {
  const { client, server } = await openPair();
  client
    .write(data)
    .then(() => client.end())
    .catch(() => {});
  return server;
}

test('words and lines report what ended them', async () => {
  const reader = await receiving(' \tone two\tthree\r\n\nfour\rfive\r\nlast\r');
  expect(reader.lastTerminator).toBeUndefined();
  const results = [];
  for (const call of ['readWord', 'readWord', 'readWord', 'readWord', 'readLine', 'readLine', 'readLine'])
    results.push([await reader[call](), reader.lastTerminator, reader.eof]);
  expect(results).toEqual([
    ['one', ' ', false],
    ['two', '\t', false],
    ['three', '\n', false],
    ['', '\n', false],
    ['four\rfive', '\n', false],
    ['last\r', 'eof', true],
    ['', 'eof', true],
  ]);
});

test.each(['readLine', 'readWord'])(
  '%s drops a \\r that came in another packet than its \\n',
  async (call) => {
    const { client, server } = await openPair();
    await client.write('abc\r');
    await server.hasNext();
    const result = server[call]();
    await client.write('\nx');
    expect([await result, await server.readChar()]).toEqual(['abc', 'x']);
  },
);

test('eof is set by a read that fails, and not by looking ahead', async () => {
  const reader = await receiving('\xe9');
  expect(await reader.hasNext()).toBe(true);
  expect(await reader.readChar()).toBe('é');
  expect([await reader.hasNext(), await reader.inputReady(), reader.eof]).toEqual([false, true, false]);
  expect([await reader.readChar(), reader.eof]).toEqual([null, true]);
});

test('a count is a maximum, and 0 does not wait', async () => {
  const { client, server } = await openPair();
  expect(await server.readString(0)).toBe('');
  await client.write('abcde');
  expect([await server.readString(2), await server.readString(100), server.eof]).toEqual([
    'ab',
    'cde',
    false,
  ]);
  await expect(server.readString(-1)).rejects.toThrow(IllegalArgumentError);
  await client.end();
  expect([await server.readString(1), server.eof]).toEqual(['', true]);
});

test('readExactly waits for the count, and leaves a short rest to be read', async () => {
  const reader = await receiving('x'.repeat(300_000) + 'end');
  expect((await reader.readExactly(300_000)).length).toBe(300_000);
  await expect(reader.readExactly(4)).rejects.toThrow(UnexpectedEofError);
  expect(await reader.readLine()).toBe('end');
});

test('polling inputReady sees data arrive', async () => {
  const { client, server } = await openPair();
  expect(await server.inputReady()).toBe(false);
  setTimeout(() => client.write('x'), 20);
  while (!(await server.inputReady()));
  expect(await server.readChar({ timeout: 0 })).toBe('x');
});

test('a read that times out or is aborted consumes nothing', async () => {
  const { client, server } = await openPair();
  await client.write('half');
  await expect(server.readLine({ timeout: 20 })).rejects.toThrow(TimeoutError);
  await expect(server.readWord({ signal: AbortSignal.timeout(20) })).rejects.toThrow(AbortError);
  await expect(server.readLine({ timeout: -1 })).rejects.toThrow(IllegalArgumentError);
  const line = server.readLine({ timeout: 2 ** 40 });
  await pause(20);
  await client.writeln(' done');
  expect(await line).toBe('half done');
});

test('reads that wait together are served in order', async () => {
  const { client, server } = await openPair();
  const reads = Promise.all([server.readLine(), server.readChar(), server.readWord()]);
  await client.write('a');
  await pause(10);
  await client.write('b\ncd ');
  expect(await reads).toEqual(['ab', 'c', 'd']);
});

test('text calls read UTF-8 and the others read bytes', async () => {
  const reader = await receiving(Buffer.from('é\né\n日本 語\n🙂'));
  expect([await reader.readLine(), await reader.readTextLine()]).toEqual(['\xc3\xa9', 'é']);
  expect([await reader.readTextWord(), await reader.readText()]).toEqual(['日本', '語\n🙂']);
  await expect((await receiving('\xff\n')).readTextLine()).rejects.toThrow(DecodeError);
});

test('a line may be as long as the limit, and no longer', async () => {
  const longest = 'x'.repeat(SOCKET_READ_LIMIT.max);
  const reader = await receiving(`${longest}\r\n${longest}x`);
  expect((await reader.readLine()).length).toBe(longest.length);
  for (const call of ['readLine', 'readWord', 'readText'])
    await expect(reader[call]()).rejects.toThrow(LimitError);
  await expect(reader.readExactly(longest.length + 1)).rejects.toThrow('16 MiB');
  expect((await readAll(reader)).length).toBe(longest.length + 1);
});

test('a peer that is not read from is made to wait, and loses nothing', async () => {
  const { client, server } = await openPair();
  const sent = await writeUntilStalled(client);
  const [received] = await Promise.all([readAll(server), client.end()]);
  expect(received.length).toBe(sent);
});

test('what arrived before a reset is read first', async () => {
  const { client, server } = await openPair();
  await client.writeln('x'.repeat(20_000));
  await server.hasNext();
  await client.writeln('last words');
  await pause(50);
  client.reset();
  await pause(50);
  expect((await server.readLine()).length).toBe(20_000);
  expect(await server.readLine()).toBe('last words');
  await expect(server.readLine()).rejects.toThrow(ConnectionResetError);
});

test('a reset that arrives together with the last data is not taken for the end', async () => {
  const { client, server } = await openPair();
  void client.write('cut sh');
  client.reset();
  expect(await server.readString(100)).toBe('cut sh');
  await expect(server.readString(100)).rejects.toThrow(ConnectionResetError);
});

test("a write that fails does not take the peer's unread answer with it", async () => {
  const { client, server } = await openPair();
  void client.write('no thanks');
  client.reset();
  await expect(server.write('x')).rejects.toThrow(ConnectionResetError);
  expect(await server.readString(100)).toBe('no thanks');
  await expect(server.readString(100)).rejects.toThrow(ConnectionResetError);
});

test('closing fails a read that is waiting', async () => {
  const { server } = await openPair();
  const line = server.readLine();
  server.close();
  await expect(line).rejects.toMatchObject({ code: 'EBADF' });
});
