/* A context's streams, for a program, which needs descriptors. */
import { abortable, type Context, pump } from '../../lib/io/index.js';
import type { Program, ProgramOptions } from '../../lib/process/index.js';

type Streams = Pick<Context, 'stdin' | 'stdout' | 'stderr'>;

export function stdioOf(streams: Streams): Pick<ProgramOptions, keyof Streams> {
  const choose = (stream: Streams[keyof Streams], own: number): number | 'inherit' | 'pipe' =>
    stream === own ? 'inherit' : typeof stream === 'number' ? stream : 'pipe';
  return {
    stdin: choose(streams.stdin, 0),
    stdout: choose(streams.stdout, 1),
    stderr: choose(streams.stderr, 2),
  };
}

/** The source is never ended, since its owner may have another reader for it. */
async function feed(program: Program, source: AsyncIterable<Uint8Array>): Promise<void> {
  const ended = new AbortController();
  void program.ended.then(() => ended.abort());
  const chunks = source[Symbol.asyncIterator]();
  try {
    for (let next; !(next = await abortable(chunks.next(), ended.signal)).done;)
      await program.write(next.value);
  } finally {
    program.closeInput();
  }
}

/** Carries the streams that {@link stdioOf} made pipes of. One that fails is closed, which the program then hears of. */
export async function carryStreams(program: Program, { stdin, ...outputs }: Streams): Promise<void> {
  const copies = (['stdout', 'stderr'] as const).map(async (name) => {
    const sink = outputs[name];
    if (typeof sink !== 'number') await pump(program[name], sink);
  });
  await Promise.allSettled([...copies, typeof stdin !== 'number' && feed(program, stdin)]);
}
