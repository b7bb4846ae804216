import type { Socket } from 'node:net';
import { errorCodeOf } from '../../errors/internal.js';

type Done = (error?: Error | null) => void;

const PEER_GONE = ['EPIPE', 'ECONNRESET', 'ECONNABORTED'];

/**
 * Keeps a socket reading after a write has found that the peer is gone. Node would destroy it, and with it the
 * answer that a server sent before it hung up, such as its refusal of an upload. The failed write never finishes,
 * so nothing more is written, and the socket closes once it has been read to its end.
 */
export function outliveWriteFailure(socket: Socket, onFailure?: (error: Error) => void): void {
  const [write, writev] = [socket._write.bind(socket), socket._writev?.bind(socket)];
  const spare =
    (done: Done): Done =>
    (error) => {
      if (!PEER_GONE.includes(errorCodeOf(error) ?? '')) return done(error);
      onFailure?.(error!);
      if (socket.readableEnded) socket.destroy();
      else socket.once('end', () => socket.destroy());
    };
  socket._write = (chunk, encoding, done) => write(chunk, encoding, spare(done));
  if (writev) socket._writev = (chunks, done) => writev(chunks, spare(done));
}
