import { execFileSync } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import {
  chmodSync,
  linkSync,
  lstatSync,
  readdirSync,
  readFileSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { readFile } from 'node:fs/promises';
import { describe, expect, test } from 'vitest';
import * as errors from '../../../src/lib/errors/index.js';
import { collect, openFile, peek, TEXT_FILE_LIMIT, writeFileSafely } from '../../../src/lib/io/index.js';
import { tempDir } from '../../support/files.js';

const writeNew = (sink) => sink.write(Buffer.from('new'));

describe('writeFileSafely', () => {
  test('keeps the mode of the file that it replaces, and gives a new one the mode asked for', async () => {
    const dir = tempDir({ old: 'old' });
    chmodSync(`${dir}/old`, 0o751);
    await writeFileSafely(`${dir}/old`, writeNew);
    await writeFileSafely(`${dir}/key`, writeNew, { mode: 0o600 });
    expect(readFileSync(`${dir}/old`, 'utf8')).toBe('new');
    expect(['old', 'key'].map((name) => statSync(`${dir}/${name}`).mode & 0o777)).toEqual([0o751, 0o600]);
  });

  test('leaves the old file and no litter after a failure or an abort', async () => {
    const dir = tempDir({ old: 'old' });
    const failing = (sink) => writeNew(sink).then(() => Promise.reject(new Error('midway')));
    await expect(writeFileSafely(`${dir}/old`, failing)).rejects.toThrow('midway');
    await expect(writeFileSafely(`${dir}/old`, writeNew, { signal: AbortSignal.abort() })).rejects.toThrow(
      errors.AbortError,
    );
    expect([readdirSync(dir), readFileSync(`${dir}/old`, 'utf8')]).toEqual([['old'], 'old']);
  });

  test('writes through links, broken ones too', async () => {
    const dir = tempDir({ 'a/real': 'old' });
    for (const target of ['a/real', 'a/absent']) {
      const link = `${dir}/${target.slice(2)}-link`;
      symlinkSync(target, link);
      await writeFileSafely(link, writeNew);
      expect([lstatSync(link).isSymbolicLink(), readFileSync(`${dir}/${target}`, 'utf8')]).toEqual([
        true,
        'new',
      ]);
    }
  });

  test('writes straight into a pipe', async () => {
    const fifo = `${tempDir()}/fifo`;
    execFileSync('mkfifo', [fifo]);
    const [text] = await Promise.all([readFile(fifo, 'utf8'), writeFileSafely(fifo, writeNew)]);
    expect([text, statSync(fifo).isFIFO()]).toEqual(['new', true]);
  });

  test('refuses an input under another name, a folder, and a missing folder', async () => {
    const dir = tempDir({ input: 'old' });
    linkSync(`${dir}/input`, `${dir}/alias`);
    await expect(writeFileSafely(`${dir}/alias`, writeNew, { inputs: [`${dir}/input`] })).rejects.toThrow(
      'is also an input',
    );
    await expect(writeFileSafely(dir, writeNew)).rejects.toThrow(errors.IsADirectoryError);
    await expect(writeFileSafely(`${dir}/no/x`, writeNew)).rejects.toThrow(
      `cannot write '${dir}/no/x': no such file`,
    );
  });

  test('when exclusive, spares even a file that appears meanwhile', async () => {
    const dir = tempDir();
    const racing = async () => writeFileSync(`${dir}/key`, 'theirs');
    await expect(writeFileSafely(`${dir}/key`, racing, { exclusive: true })).rejects.toThrow(
      errors.FileExistsError,
    );
    expect([readdirSync(dir), readFileSync(`${dir}/key`, 'utf8')]).toEqual([['key'], 'theirs']);
  });
});

describe('reading', () => {
  test.for([0, 1, 4095, 4096, 4097, 50_000])(
    'a file of %i bytes comes whole, also after a peek',
    async (size) => {
      const data = randomBytes(size);
      const input = await openFile(`${tempDir({ data })}/data`);
      const { head, source } = await peek(input.chunks({ chunkSize: 4096 }), 5000);
      expect(head.equals(data.subarray(0, 5000))).toBe(true);
      expect((await collect(source, TEXT_FILE_LIMIT)).equals(data)).toBe(true);
    },
  );

  test('an endless device stops at the limit', async () => {
    const input = await openFile('/dev/zero');
    await expect(input.readAll({ name: 'a test', max: 1e6, unit: 'bytes' })).rejects.toThrow(
      errors.LimitError,
    );
  });

  test('a folder and a missing file have their own errors', async () => {
    const dir = tempDir();
    await expect(openFile(dir)).rejects.toThrow(errors.IsADirectoryError);
    await expect(openFile(`${dir}/none`)).rejects.toThrow(errors.FileNotFoundError);
  });
});
