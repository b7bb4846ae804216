import type { ChildProcess, SpawnOptions } from 'node:child_process';
import { closeSync } from 'node:fs';
import { Socket } from 'node:net';
import { findSystemCall } from '../io/index.js';

const STREAMS = ['stdin', 'stdout', 'stderr'] as const;
const LINUX_O_CLOEXEC = 0o2000000;
const BSD_FIOCLEX = 0x20006601;

/** Its ends are closed in every program that is not given them. */
export function openPipe(): [read: number, write: number] | undefined {
  // Bun and Deno make no stream of a descriptor that they did not open.
  if (process.versions.bun || process.versions.deno) return undefined;
  const ends = new Int32Array(2);
  const memory = Buffer.from(ends.buffer);
  if (process.platform === 'linux') {
    if (findSystemCall('int pipe2(void *, int)')?.(memory, LINUX_O_CLOEXEC) !== 0) return undefined;
  } else {
    if (findSystemCall('int pipe(void *)')?.(memory) !== 0) return undefined;
    for (const fd of ends) findSystemCall('int ioctl(int, unsigned long)')?.(fd, BSD_FIOCLEX);
  }
  return [ends[0]!, ends[1]!];
}

/**
 * Has `spawn` start a child whose `'pipe'` streams are true pipes, where the optional native package is there.
 * Node's are sockets, on which `> /dev/stderr` fails and a writer whose reader has gone gets an error to print.
 */
export function spawnWithPipes(
  options: SpawnOptions,
  spawn: (options: SpawnOptions) => ChildProcess,
): ChildProcess {
  const stdio = [...(options.stdio as Extract<SpawnOptions['stdio'], unknown[]>)];
  const pipes = STREAMS.flatMap((name, at) => {
    const ends = stdio[at] === 'pipe' ? openPipe() : undefined;
    if (!ends) return [];
    const [theirs, ours] = name === 'stdin' ? ends : [ends[1], ends[0]];
    stdio[at] = theirs;
    return { name, theirs, ours };
  });
  let child: ChildProcess | undefined;
  try {
    return (child = spawn({ ...options, stdio }));
  } finally {
    for (const { name, theirs, ours } of pipes) {
      closeSync(theirs);
      if (child?.pid === undefined) closeSync(ours);
      else child[name] = new Socket({ fd: ours, readable: name !== 'stdin', writable: name === 'stdin' });
    }
  }
}
