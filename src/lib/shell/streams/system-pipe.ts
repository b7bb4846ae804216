import { constants, existsSync, mkdtempSync, openSync, rmSync } from 'node:fs';
import type { Socket } from 'node:net';
import { createSystemError } from '../../errors/index.js';
import { findSystemCall, temporaryFolder } from '../../io/index.js';
import { openPipe } from '../../process/internal.js';
import { SystemFile } from './system-file.js';

const { O_RDONLY, O_WRONLY, O_NONBLOCK } = constants;

export interface SystemPipe {
  read: SystemFile;
  write: SystemFile;
}

function makeFifo(path: string): void {
  if (findSystemCall('int mkfifo(const char *, int)')?.(path, 0o600) === 0) return;
  const program = ['/usr/bin/mkfifo', '/bin/mkfifo'].find(existsSync) ?? 'mkfifo';
  if (process.getBuiltinModule('node:child_process').spawnSync(program, [path]).status !== 0)
    throw createSystemError('ENOTSUP', 'cannot make a pipe without the package koffi or the program mkfifo');
}

/** Only Linux can open a pipe a second time. Elsewhere a FIFO has a name for as long as that takes. */
export function openSystemPipe(): SystemPipe {
  const ends = process.platform === 'linux' && existsSync('/proc/self/fd') ? openPipe() : undefined;
  if (ends) {
    const [read, write] = ends;
    return {
      read: new SystemFile(read, { direction: 'read' }),
      write: new SystemFile(write, { direction: 'write' }),
    };
  }
  const folder = mkdtempSync(`${temporaryFolder()}/sundry-`);
  try {
    const path = `${folder}/pipe`;
    makeFifo(path);
    const [ownRead, ownWrite] = [O_RDONLY, O_WRONLY].map((access) => openSync(path, access | O_NONBLOCK));
    return {
      read: new SystemFile(openSync(path, O_RDONLY), { direction: 'read', twin: ownRead }),
      write: new SystemFile(openSync(path, O_WRONLY), { direction: 'write', twin: ownWrite }),
    };
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

/** One end of a Windows pipe for programs, and a socket on the other end for this process. */
export function openNamedPipe(direction: 'read' | 'write'): { file: SystemFile; socket: Promise<Socket> } {
  const name = `\\\\.\\pipe\\sundry-${process.pid}-${crypto.randomUUID()}`;
  const server = process.getBuiltinModule('node:net').createServer();
  const socket = new Promise<Socket>((resolve, reject) => {
    server.on('error', reject).once('connection', (connection) => {
      server.close();
      resolve(connection.on('error', () => {}));
    });
  });
  server.listen({ path: name, exclusive: true });
  return { file: new SystemFile(openSync(name, 'r+'), { direction }), socket };
}
