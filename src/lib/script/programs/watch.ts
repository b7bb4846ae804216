import { watchFiles } from '../../process/index.js';
import type { Run } from '../runtime/run.js';
import { BatchStream, type Stream } from '../runtime/stream.js';

export function watchChanges(run: Run, globs: string[]): Stream<string[]> {
  const options = { signal: run.signal, onWarning: (message: string) => run.warn(message) };
  async function* batches(): AsyncGenerator<string[][], void> {
    for await (const paths of watchFiles(globs, options)) yield [paths];
  }
  return new BatchStream(batches());
}
