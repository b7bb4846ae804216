import { constants, deflateRawSync } from 'node:zlib';

/** An entry's content, or a part of it. */
export interface DeflatePiece {
  start: number;
  length: number;
  /** How many of the bytes before `start` are the end of the part before. */
  history: number;
  last: boolean;
  /** Whether it is to be left as it is. In the result, that is also so for a whole entry that did not shrink. */
  stored: boolean;
}

export interface DeflateBatch {
  /** It has room for the little that deflate may add. */
  buffer: ArrayBuffer;
  level: number;
  pieces: DeflatePiece[];
}

/** Replaces each piece with what goes into the zip. The parts of an entry stop on byte boundaries, and so join up. */
export function deflateBatch({ buffer, level, pieces }: DeflateBatch): DeflateBatch {
  const bytes = Buffer.from(buffer);
  let end = 0;
  const results = pieces.map((piece): DeflatePiece => {
    const { start, length, history, last } = piece;
    const data = bytes.subarray(start, start + length);
    const deflated = piece.stored
      ? undefined
      : deflateRawSync(data, {
          level,
          dictionary: history > 0 ? bytes.subarray(start - history, start) : undefined,
          finishFlush: last ? constants.Z_FINISH : constants.Z_SYNC_FLUSH,
          chunkSize: length + 1024,
        });
    const stored = !deflated || (last && history === 0 && deflated.length >= length);
    // Only a part can grow: a first one is alone in its batch, and a later one has its history's room.
    const written = (stored ? data : deflated).copy(bytes, end);
    return { ...piece, start: (end += written) - written, length: written, stored };
  });
  return { buffer, level, pieces: results };
}
