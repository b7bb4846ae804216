import { createReadStream } from 'node:fs';
import { buffer } from 'node:stream/consumers';
import fc from 'fast-check';
import { describe, expect, it, vi } from 'vitest';
import { FileNotFoundError, LimitError } from '../../../src/lib/errors/index.js';
import { mergeLogs, parseDateTime, rewriteTimestamps } from '../../../src/lib/time/index.js';
import { savedForms, tempDir } from '../../support/files.js';

const now = parseDateTime('2024-03-13T10:00Z');

function* cut(data, size) {
  const bytes = Buffer.from(data);
  for (let at = 0; at < bytes.length; at += size) yield bytes.subarray(at, at + size);
}

const rewrite = (data, options, size = 7) =>
  buffer(
    rewriteTimestamps(cut(data, size), { now, fromZone: 'UTC', zone: 'UTC', format: '<%F %T>', ...options }),
  );
const merge = async (logs, options, size = 7) =>
  String(
    await buffer(
      mergeLogs(
        logs.map((log) => cut(log, size)),
        { now, fromZone: 'UTC', ...options },
      ),
    ),
  );

describe('rewriteTimestamps', () => {
  it.each([
    '2024-03-10T12:00:00Z',
    '2024-03-10T13:00:00.123456789+01:00',
    '2024-03-10 12:00:00,123',
    '2024-03-10 12:00',
    '2024/03/10 12:00:00',
    '2024-03-10 14:00:00+02',
    '20240310T120000Z',
    '2024-03-10 05:00:00 -0700 MST',
    '2024-03-10 08:00:00 EDT',
    '2024-03-10T13:00:00+01:00[Europe/Paris]',
    '10/Mar/2024:13:00:00 +0100',
    '10-Mar-2024 12:00:00.123',
    'Sun, 10 Mar 2024 12:00:00 GMT',
    'Sun Mar 10 12:00:00.123456 2024',
    'Sun Mar 10 08:00:00 EDT 2024',
    'Sun Mar 10 08:00:00 2024 -0400',
    'Mar 10 12:00:00',
    'Mar 10, 2024 12:00:00 PM',
    'Sun Mar 10 2024 08:00:00 GMT-0400',
  ])('finds %s', async (stamp) => {
    expect(String(await rewrite(`${stamp} INFO [${stamp}] "${stamp}"\n`))).toBe(
      '<2024-03-10 12:00:00> INFO [<2024-03-10 12:00:00>] "<2024-03-10 12:00:00>"\n',
    );
  });

  it.each([
    ',42,x',
    ',200\n',
    '-13:00',
    ' - 200',
    ' -1234ms',
    ' WARN',
    ' ESTABLISHED',
    '[main]',
    '. Next',
    ': text',
    ' 2024',
  ])('leaves %j after a timestamp alone', async (rest) => {
    expect(String(await rewrite(`2024-03-10 12:00:00${rest}`))).toBe(`<2024-03-10 12:00:00>${rest}`);
  });

  it('leaves what is less than a timestamp alone', async () => {
    const text = 'v1.2.3 2024-03-10 took 12:00:00, id 12024-03-10T12:00:00 1710072000 see you May 5 10:00\n';
    expect(String(await rewrite(text))).toBe(text);
  });

  it('keeps all other bytes, however they are cut', async () => {
    const noise = fc.uint8Array({ maxLength: 40 });
    await fc.assert(
      fc.asyncProperty(noise, noise, fc.integer({ min: 1, max: 50 }), async (before, after, size) => {
        const around = (stamp) =>
          Buffer.concat([Buffer.from('log '), before, Buffer.from(` ${stamp} |`), after]);
        expect(await rewrite(around('2024-03-10T13:00:00+01:00'), {}, size)).toEqual(
          around('<2024-03-10 12:00:00>'),
        );
      }),
    );
  });

  it.each(['a BOM', 'CRLF', 'UTF-16LE', 'UTF-16BE', 'no last newline'])(
    'keeps a log with %s as it was saved',
    async (form) => {
      const save = (stamp) => savedForms(`${stamp} é😀\nnext\n`)[form];
      expect(await rewrite(save('2024-03-10T12:00Z'), {}, 1)).toEqual(save('<2024-03-10 12:00:00>'));
    },
  );

  it('puts a date without a year in the past', async () => {
    expect(String(await rewrite('Dec 31 23:59:59\nMar 14 00:00:00\n'))).toBe(
      '<2023-12-31 23:59:59>\n<2024-03-14 00:00:00>\n',
    );
    expect(String(await rewrite('Feb 29 00:00:00', { now: now.add({ years: 1 }) }))).toBe(
      '<2024-02-29 00:00:00>',
    );
  });

  it('looks for the input format', async () => {
    expect(String(await rewrite('a 10.03.2024 12h 110.03.2024 12h', { inputFormat: '%d.%m.%Y %Hh' }))).toBe(
      'a <2024-03-10 12:00:00> 110.03.2024 12h',
    );
    expect(String(await rewrite('{"t":1710072000000,"n":404}', { inputFormat: 'unix-ms' }))).toBe(
      '{"t":<2024-03-10 12:00:00>,"n":404}',
    );
    await expect(rewrite('a  b', { inputFormat: '+ ' })).rejects.toThrow('neither a date nor a time');
  });

  it('reports an impossible timestamp with its line, and keeps it', async () => {
    const [text, onError] = ['a\n\n2024-02-30 00:00 b 2024-02-29 00:00\n', vi.fn()];
    expect(String(await rewrite(text, { onError }))).toBe('a\n\n2024-02-30 00:00 b <2024-02-29 00:00:00>\n');
    expect(onError.mock.calls.map(([error, line]) => [error.code, line])).toEqual([['ERR_INVALID_TIME', 3]]);
    await expect(rewrite(text)).rejects.toThrow(/^line 3: /);
  });

  it('refuses a line past the limit', async () => {
    await expect(rewrite(Buffer.alloc(17 * 2 ** 20, 'a'), {}, 2 ** 20)).rejects.toThrow(LimitError);
  });
});

describe('mergeLogs', () => {
  it('orders across zones and formats, and keeps a trace with its line', async () => {
    const app = 'banner\n2024-03-10 12:00:01 error\n  at f (2024-02-30 00:00)\n\n2024-03-10 12:00:03 done';
    const web =
      '[10/Mar/2024:13:00:00 +0100] a\r\n[10/Mar/2024:13:00:02 +0100] b 1999-01-01T00:00Z\r\n[10/Mar/2024:13:00:04 +0100] c\r\n';
    const [a, b] = [app.split('\n'), web.split('\n')];
    expect(await merge([web, app, ''])).toBe([a[0], b[0], a[1], a[2], a[3], b[1], a[4], b[2], ''].join('\n'));
  });

  it('is a stable sort of logs that are in order', async () => {
    const log = fc.array(fc.tuple(fc.nat(5), fc.nat(2)), { maxLength: 12 });
    await fc.assert(
      fc.asyncProperty(
        fc.array(log, { maxLength: 5 }),
        fc.integer({ min: 1, max: 200 }),
        async (logs, size) => {
          const records = logs.map((entries, file) =>
            entries
              .toSorted((a, b) => a[0] - b[0])
              .map(([micros, more], line) => ({
                micros,
                text: `2024-03-10T12:00:00.00000${micros}Z ${file} ${line}\n${` more ${file}\n`.repeat(more)}`,
              })),
          );
          const join = (list) => list.map(({ text }) => text).join('');
          expect(await merge(records.map(join), {}, size)).toBe(
            join(records.flat().sort((a, b) => a.micros - b.micros)),
          );
        },
      ),
    );
  });

  it('reads logs in any encoding', async () => {
    const forms = savedForms('2024-03-10 12:00 é\n');
    expect(await merge([forms['UTF-16BE'], forms['a BOM']])).toBe('2024-03-10 12:00 é\n'.repeat(2));
  });

  it('tells of a log without timestamps', async () => {
    const onUntimed = vi.fn();
    expect(await merge(['2024-03-10 12:00 a\n', 'text\n', ''], { onUntimed })).toBe(
      'text\n2024-03-10 12:00 a\n',
    );
    expect(onUntimed.mock.calls).toEqual([[1]]);
  });

  it('streams, and closes its sources when its reader stops', async () => {
    let open = 0;
    function* endless() {
      try {
        for (open++; ;) yield Buffer.from('2024-03-10 12:00 a\n');
      } finally {
        open--;
      }
    }
    const merged = mergeLogs([endless(), endless()]);
    await merged.next();
    expect(open).toBe(2);
    await merged.return();
    expect(open).toBe(0);
  });

  it("gives the library's error for a source that fails", async () => {
    await expect(buffer(mergeLogs([createReadStream(`${tempDir()}/none`)]))).rejects.toThrow(
      FileNotFoundError,
    );
  });
});

it.each([
  ['2024-03-10 2:00 pm x', '14:00 x'],
  ['Mar 10, 2024, 2:00\u202fPM x', '14:00 x'],
  ['2024-03-10 12:30am x', '00:30 x'],
  ['2024-03-10 14:00 am Tor', '14:00 am Tor'],
])('rewriteTimestamps reads the half of the day in %j', async (line, expected) => {
  const chunks = [];
  for await (const chunk of rewriteTimestamps([Buffer.from(line)], { format: '%R' })) chunks.push(chunk);
  expect(Buffer.concat(chunks).toString()).toBe(expected);
});
