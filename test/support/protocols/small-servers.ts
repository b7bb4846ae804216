import { createSocket } from 'node:dgram';
import { once } from 'node:events';
import { connect, createServer } from 'node:net';
import { createInterface } from 'node:readline';
import { onTestFinished } from 'vitest';
import { listen } from './loopback.js';

/** Greets, then sends the lines that `answer` gives for each one it hears. `null` among them hangs up. */
export async function serveLines(scheme, greeting, answer, create = createServer) {
  const heard = [];
  const server = create((socket) => {
    const say = (lines) =>
      lines.forEach((line) => (line === null ? socket.end() : socket.write(`${line}\r\n`)));
    say(greeting);
    createInterface({ input: socket, crlfDelay: Infinity })
      .on('error', () => {})
      .on('line', async (line) => {
        heard.push(line);
        say(await answer(line));
      });
  });
  return { url: `${scheme}://127.0.0.1:${await listen(server)}`, heard };
}

/** A mailbox of ann's, password `secret`. As the protocol has it, deletions take effect at QUIT. */
export function startPop3(messages, scheme = 'pop3', create = createServer) {
  const doomed = [];
  const answer = (line) => {
    const [command, argument] = line.split(' ');
    if (command === 'PASS' && argument !== 'secret') return ['-ERR wrong password'];
    if (command === 'CAPA') return ['+OK', 'USER', '.'];
    if (command === 'LIST')
      return ['+OK', ...messages.map((text, index) => `${index + 1} ${text.length}`), '.'];
    if (command === 'RETR') return ['+OK', `${messages[argument - 1].replace(/^\./gm, '..')}.`];
    if (command === 'DELE') doomed.push(argument - 1);
    if (command !== 'QUIT') return ['+OK'];
    for (const index of doomed) messages.splice(index, 1);
    return ['+OK', null];
  };
  return serveLines(scheme, ['+OK ready'], answer, create);
}

/** An INBOX of ann's, password `secret`, to which APPEND adds. */
export function startImap(messages, scheme = 'imap', create = createServer) {
  let appending;
  const answer = (line) => {
    if (appending && appending.text.length < appending.size) {
      appending.text += `${line}\r\n`;
      return [];
    }
    if (appending) {
      const { tag, text } = appending;
      appending = void messages.push(text);
      return [`${tag} OK`];
    }
    const [tag, command, ...rest] = line.replace(' UID ', ' ').split(' ');
    if (command === 'APPEND') {
      appending = { tag, text: '', size: Number(/\{(\d+)\}/.exec(line)[1]) };
      return ['+ go on'];
    }
    if (command === 'LOGIN' && rest[1] !== 'secret') return [`${tag} NO wrong password`];
    const text = messages[rest[0] - 1];
    const untagged = {
      CAPABILITY: ['* CAPABILITY IMAP4rev1'],
      LIST: ['* LIST () "/" INBOX'],
      FETCH: [`* ${rest[0]} FETCH (BODY[] {${text?.length}}`, `${text})`],
    };
    return [...(untagged[command] ?? []), `${tag} OK`];
  };
  return serveLines(scheme, ['* OK ready'], answer, create);
}

/** Accepts any message, once `beforeAccepting` has resolved. */
export async function startSlowSmtp(beforeAccepting) {
  let inData = false;
  return serveLines('smtp', ['220 ready'], async (line) => {
    if (line === 'DATA') {
      inData = true;
      return ['354 go on'];
    }
    if (inData && line !== '.') return [];
    if (inData) await beforeAccepting();
    inData = false;
    return ['250 OK'];
  });
}

/** Reads and writes `files`, in blocks of 512 bytes. */
export async function startTftp(files) {
  const [READ, WRITE, DATA, ACK, ERROR] = [1, 2, 3, 4, 5];
  const socket = createSocket('udp4');
  onTestFinished(() => void socket.close());
  let name;
  socket.on('message', (packet, { port }) => {
    const send = (kind, number, bytes = Buffer.alloc(0)) =>
      socket.send([Buffer.of(0, kind, number >> 8, number & 255), bytes], port, '127.0.0.1');
    const kind = packet.readUInt16BE(0);
    const block = kind > WRITE ? packet.readUInt16BE(2) : 0;
    if (kind <= WRITE) name = packet.toString('utf8', 2).split('\0')[0];
    if (kind === WRITE) files[name] = Buffer.alloc(0);
    if (kind === DATA)
      files[name] = Buffer.concat([files[name].subarray(0, (block - 1) * 512), packet.subarray(4)]);

    if (kind === WRITE || kind === DATA) send(ACK, block);
    else if (!files[name]) send(ERROR, 1, Buffer.from('not found\0'));
    else if ((kind === READ || kind === ACK) && block * 512 <= files[name].length)
      send(DATA, block + 1, files[name].subarray(block * 512, (block + 1) * 512));
  });
  await once(socket.bind(0, '127.0.0.1'), 'listening');
  return `tftp://127.0.0.1:${socket.address().port}`;
}

/** A broker that lets anyone connect. `received` gives all bytes that came after that. */
export async function startMqtt() {
  const chunks = [];
  const server = createServer(async (socket) => {
    await once(socket, 'data');
    socket.on('data', (chunk) => chunks.push(chunk)).write(Buffer.of(0x20, 2, 0, 0));
  });
  return {
    url: `mqtt://127.0.0.1:${await listen(server)}`,
    received: () => Buffer.concat(chunks).toString('latin1'),
  };
}

/** A SOCKS 5 proxy that notes the name asked for and always connects to that port on loopback. */
export async function startSocks() {
  const asked = [];
  const server = createServer(async (socket) => {
    await once(socket, 'data');
    socket.write(Buffer.of(5, 0));
    const [request] = await once(socket, 'data');
    asked.push(request.toString('utf8', 5, request.length - 2));
    socket.write(Buffer.of(5, 0, 0, 1, 0, 0, 0, 0, 0, 0));
    const target = connect(request.readUInt16BE(request.length - 2), '127.0.0.1').on('error', () => {});
    socket.pipe(target).pipe(socket);
  });
  return { url: `socks5h://127.0.0.1:${await listen(server)}`, asked };
}
