import type { ChildProcess, SpawnOptions } from 'node:child_process';
import { closeSync } from 'node:fs';
import { Socket } from 'node:net';
import { loadOptional } from '../io/index.js';

type Call = (...args: unknown[]) => number;
interface Koffi {
  load(name: null): { func(declaration: string): Call };
}

const STREAMS = ['stdin', 'stdout', 'stderr'] as const;
const F_SETFD = 2;
const FD_CLOEXEC = 1;

let libc: { pipe: Call; fcntl: Call } | null | undefined;

function loadLibc(): typeof libc {
  try {
    const library = loadOptional<Koffi>('koffi', 'a pipe').load(null);
    return { pipe: library.func('int pipe(void *)'), fcntl: library.func('int fcntl(int, int, ...)') };
  } catch {
    return null;
  }
}

function openPipe(): [read: number, write: number] | undefined {
  if (libc === undefined) libc = loadLibc();
  const ends = new Int32Array(2);
  if (libc?.pipe(ends) !== 0) return undefined;
  for (const fd of ends) libc.fcntl(fd, F_SETFD, 'int', FD_CLOEXEC);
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
