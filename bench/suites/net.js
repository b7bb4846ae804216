import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { connect } from 'node:net';
import { largeFileCommand } from '../inputs.js';

const HOST = '127.0.0.1';
const MEMORY_TARGET_MB = 200;

/** Starts a server that prints its address on stderr, and resolves to its port and its process. */
function startServer([program, ...args], env) {
  const child = spawn(program, args, { env, stdio: ['ignore', 'ignore', 'pipe'] });
  process.on('exit', () => child.kill());
  return new Promise((resolve, reject) => {
    let text = '';
    child.on('error', reject).on('exit', () => reject(new Error(`${program} ended: ${text}`)));
    child.stderr.on('data', (chunk) => {
      const match = /listening on .*:(\d+)\s/i.exec((text += chunk));
      if (match) resolve({ child, port: Number(match[1]) });
    });
  });
}

async function open(port) {
  const socket = connect({ host: HOST, port, noDelay: true });
  await once(socket, 'connect');
  return socket;
}

async function bounce(socket, message) {
  socket.write(message);
  let reply = '';
  while (reply.length < message.length) reply += (await once(socket, 'data'))[0];
  if (reply !== message) throw new Error(`sent '${message}' and got '${reply}'`);
}

/** The median and the 99th percentile for each port. They take turns, so that a drift falls on all. */
async function measureLatency(ports, trips) {
  const sides = await Promise.all(ports.map(async (port) => ({ socket: await open(port), times: [] })));
  for (let trip = 0; trip < trips; trip++) {
    for (const { socket, times } of sides) {
      const start = performance.now();
      await bounce(socket, String(trip).padEnd(64));
      times.push(performance.now() - start);
    }
  }
  return sides.map(({ socket, times }) => {
    socket.destroy();
    times.sort((a, b) => a - b);
    const at = (share) => (times[Math.floor(times.length * share)] * 1000).toFixed(0);
    return `median ${at(0.5)} µs, 99th percentile ${at(0.99)} µs`;
  });
}

async function measureCrowd({ child, port }, count) {
  const sockets = [];
  while (sockets.length < count) {
    const size = Math.min(500, count - sockets.length);
    sockets.push(...(await Promise.all(Array.from({ length: size }, () => open(port)))));
  }
  await Promise.all(sockets.map((socket, index) => bounce(socket, `${index},`.repeat(1000))));
  const peak = (/VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${child.pid}/status`, 'utf8'))[1] * 1024) / 1e6;
  for (const socket of sockets) socket.destroy();
  return `${peak.toFixed(0)} MB, target ${MEMORY_TARGET_MB}${peak > MEMORY_TARGET_MB ? ' (missed)' : ''}`;
}

export default async function* net({ env, sh, scale }) {
  const mebibytes = Math.ceil(1024 * scale);
  sh(largeFileCommand('large.bin', mebibytes));
  const servers = [];
  const start = async (...command) => servers[servers.push(await startServer(command, env)) - 1];
  try {
    const ours = await start('sundry', 'serve', '--port', '0');
    // With PIPE in place of cat, socat can block for good on a write to itself.
    const listen = `TCP-LISTEN:0,bind=${HOST},fork`;
    const peer = await start('socat', '-d', '-d', '-b65536', '-t60', listen, 'EXEC:cat');
    const socat = ({ port }) => `socat -b262144 -t60 - TCP:${HOST}:${port} < large.bin`;
    const sundry = ({ port }) => `sundry connect ${HOST} ${port} < large.bin`;
    const common = { expect: sh('cksum < large.bin'), answer: 'cksum', discard: true };
    yield {
      ...common,
      name: `\`serve\` ÷ \`socat\`, echoing ${mebibytes} MiB to one client`,
      target: 1,
      ours: socat(ours),
      peer: socat(peer),
    };
    yield {
      ...common,
      name: `\`connect\` to \`serve\` ÷ \`socat\` to \`socat\`, ${mebibytes} MiB`,
      ours: sundry(ours),
      peer: socat(peer),
    };

    const [oursLatency, peerLatency] = await measureLatency(
      [ours.port, peer.port],
      Math.ceil(20_000 * scale),
    );
    yield { name: 'Round trip of 64 bytes through `serve`', figure: oursLatency };
    yield { name: 'Round trip of 64 bytes through `socat`', figure: peerLatency };

    const count = Math.ceil(5000 * Math.min(1, scale));
    const figure = await measureCrowd(await start('sundry', 'serve', '--port', '0'), count);
    yield { name: `Peak memory of \`serve\` with ${count.toLocaleString('en-US')} connections`, figure };
  } finally {
    for (const { child } of servers) child.kill();
  }
}
