import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { createFormatter, createParser, getZone } from '../../../src/lib/time/index.js';
import { parsePosixZone } from '../../../src/lib/time/zones/posix.js';
import { between, changesOf, needZoneFiles, secondsInYears, ZONES } from '../../lib/time/support.js';
import { need } from '../../support/peers.js';
import { run, sundry } from '../../support/process.js';

const isGnu = (await run('date', ['--version'])).stdout.includes('GNU coreutils');

const POSIX_ZONES = [
  'CET-1CEST,M3.5.0,M10.5.0/3',
  '<+1030>-10:30<+11>-11,M10.1.0,M4.1.0',
  '<-02>2<-01>,M3.5.0/-1,M10.5.0/0',
  'AAA3BBB,J60/1:30,300/26',
  'UTC+3',
];

function needDate(context) {
  need(context, isGnu, 'GNU date');
  needZoneFiles(context);
}

const lines = (list) => list.map((line) => `${line}\n`).join('');

async function expectSame(ours, theirs) {
  const [our, their] = await Promise.all([ours, theirs]);
  expect([our.stderr, their.stderr]).toEqual(['', '']);
  expect(our.stdout.split('\n')).toEqual(their.stdout.split('\n'));
}

describe('beside GNU date', () => {
  it.for([...ZONES, ...POSIX_ZONES])('shows instants alike with TZ=%s', async (TZ, context) => {
    needDate(context);
    // The C library applies a POSIX rule only from 1970 on.
    const first = ZONES.includes(TZ) ? 1850 : 1971;
    const changes = changesOf(getZone(TZ), first, 2045).flatMap((change) => [change - 1, change]);
    const input = lines(
      [...changes, ...fc.sample(secondsInYears(first, 2400), 200)].map((seconds) => `@${seconds}`),
    );
    const format = '+%F %T %::z %Z';
    const [parse, write] = [createParser({ fromZone: parsePosixZone(TZ) ?? TZ }), createFormatter(format)];
    const stdout = input.replace(/.+/g, (text) => write(parse(text)));
    await expectSame({ stdout, stderr: '' }, run('date', ['-f', '-', format], { input, env: { TZ } }));
  });

  it.for(['UTC', 'America/St_Johns', 'Asia/Kathmandu'])(
    'writes every conversion and flag alike in %s',
    async (TZ, context) => {
      needDate(context);
      const conversions = [...'aAbBcCdDeFgGhHIjklmMNpPqrRsStTuUVwWxXyYzZ', ':z', '::z', ':::z'];
      const flags = ['', '-', '_', '0', '^', '#', '1', '3', '12', '_12', '012', '-3', '+6', '^_9'];
      const format = `+${conversions.flatMap((letter) => flags.map((flag) => `${flag}${letter}=%${flag}${letter}`)).join('%n')}%n%Ey %Od %% %Q %:y %`;
      const instants = fc.sample(
        fc.tuple(fc.oneof(secondsInYears(1900, 2100), between(-6e10, 2e11)), between(0, 999_999)),
        25,
      );
      const input = lines([
        ...instants.map(([seconds, micros]) => `@${seconds}.${micros}`),
        '@0',
        '@1104537600',
      ]);
      const options = { input, env: { TZ } };
      await expectSame(
        sundry(['time', 'convert', '-f', format], options),
        run('date', ['-f', '-', format], options),
      );
    },
  );

  it.for(['America/New_York', 'Europe/Dublin', 'Asia/Shanghai', 'Asia/Kathmandu', 'America/Sao_Paulo'])(
    'reads what date prints with TZ=%s',
    async (TZ, context) => {
      needDate(context);
      const seconds = [
        ...changesOf(getZone(TZ), 2010, 2020).flatMap((change) => [change - 1, change]),
        ...fc.sample(secondsInYears(1980, 2060), 50),
      ];
      const options = { input: lines(seconds.map((count) => `@${count}`)), env: { TZ } };
      const forms = [[], ['-R'], ['-Ins'], ['--rfc-3339=seconds'], ['-u'], ['+%a %d %b %Y %r %Z']];
      const printed = await Promise.all(forms.map((form) => run('date', ['-f', '-', ...form], options)));
      const input = printed.map(({ stdout }) => stdout).join('');
      const { stdout, stderr } = await sundry(['time', 'convert', '-f', 'unix'], { input, env: { TZ } });
      expect([stderr, stdout]).toEqual(['', lines(seconds).repeat(forms.length)]);
    },
  );

  it.for(['UTC', 'Pacific/Apia', 'America/St_Johns'])(
    'converts between two other zones alike on a host with TZ=%s',
    async (TZ, context) => {
      needDate(context);
      // Noon is never skipped or repeated in Paris, where date would refuse it or choose otherwise.
      const walls = fc
        .sample(secondsInYears(1950, 2100), 300)
        .map((seconds) => new Date(seconds * 1000).toISOString().replace(/T\d\d(.{6}).*/, ' 12$1'));
      await expectSame(
        sundry(['time', 'convert', '--from-zone', 'Europe/Paris', '-z', 'Australia/Lord_Howe'], {
          input: lines(walls),
          env: { TZ },
        }),
        run('date', ['-f', '-', '-Iseconds'], {
          input: lines(walls.map((wall) => `TZ="Europe/Paris" ${wall}`)),
          env: { TZ: 'Australia/Lord_Howe' },
        }),
      );
    },
  );
});
