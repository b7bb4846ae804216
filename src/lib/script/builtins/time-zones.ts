import { IllegalArgumentError } from '../../errors/index.js';
import type { Stopwatch, TimeValue } from '../../time/index.js';
import { defineGroup, pure } from './entry.js';

const loadTime = (): Promise<typeof import('../../time/index.js')> => import('../../time/index.js');

export const ZONES = defineGroup(loadTime, {
  title: 'Zones and formats',
  intro:
    'Zones and formats are those of [`sundry time`](time.md). Where an instant is needed, a time with no zone is local.',
  routines: [
    {
      signature: 'Time ToZone(Time time, Text zone)',
      doc: 'The same instant on the clocks of a zone, such as `"Asia/Tokyo"`, `"UTC"` or `"local"`.',
      effects: [],
      make:
        ({ convertTime }) =>
        (time: TimeValue, zone: string) =>
          convertTime(time, { zone }),
    },
    {
      signature: 'Time WithZone(Time time, Text zone)',
      doc: 'The same clock reading in a zone, or with `""` in none.',
      effects: [],
      make:
        ({ toDateTime }) =>
        (time: TimeValue, zone: string) => {
          const reading = toDateTime(time).withoutZone();
          return zone === '' ? reading : reading.attachZone(zone);
        },
    },
    pure(
      'Text GetZone(Time time)',
      'The name of its zone, or `""`.',
      (time: TimeValue) => time.zone?.id ?? '',
    ),
    {
      signature: 'Text FormatTime(Time time, Text format = "iso")',
      doc: 'By the name of a format, or a pattern such as `"%Y-%m-%d"`.',
      effects: [],
      make: (time) => time.formatTime,
    },
    {
      signature: 'Time ParseTime(Text text, Text format = "")',
      doc: 'Reads any usual form, or the given format.',
      effects: [],
      make:
        ({ parseTime }, run) =>
        (text: string, format: string) =>
          parseTime(text, { inputFormat: format || undefined, onWarning: run.warn }),
    },
    {
      signature: 'Number ToUnix(Time time)',
      doc: 'Seconds since 1970, with their fraction.',
      effects: [],
      make:
        ({ toZoned }) =>
        (time: TimeValue) =>
          Number(toZoned(time).toUnixMicroseconds()) / 1e6,
    },
    {
      signature: 'Time FromUnix(Number seconds, Text zone = "local")',
      doc: 'From seconds since 1970.',
      effects: [],
      make:
        ({ DateTime }) =>
        (seconds: number, zone: string) =>
          DateTime.fromUnix(seconds, zone),
    },
  ],
});

export const STOPWATCHES = defineGroup(loadTime, {
  title: 'Waiting and stopwatches',
  types: [{ name: 'Stopwatch', doc: 'Adds up the time for which it runs.' }],
  routines: [
    {
      signature: 'Sleep(Number seconds)',
      doc: 'Waits at least this long.',
      effects: [],
      waits: true,
      make:
        ({ sleep }, run) =>
        (seconds: number) => {
          if (seconds >= 0) return sleep(seconds, { signal: run.signal });
          throw new IllegalArgumentError(`cannot sleep for ${seconds} seconds`);
        },
    },
    {
      signature: 'SleepUntil(Time time)',
      doc: 'Waits for a time, unless it has passed. A time of day is its next occurrence.',
      effects: [],
      waits: true,
      make:
        ({ sleepUntil }, run) =>
        (time: TimeValue) =>
          sleepUntil(time, { signal: run.signal, onWarning: () => {} }),
    },
    {
      signature: 'Stopwatch StartStopwatch()',
      doc: 'A new one, running.',
      effects: [],
      make: (time, run) => () => time.Stopwatch.started({ onWarning: run.warn }),
    },
    pure(
      'Number Elapsed(Stopwatch watch)',
      'Its seconds so far.',
      (watch: Stopwatch) => watch.elapsed.totalSeconds,
    ),
    pure('Stop(Stopwatch watch)', 'Pauses it.', (watch: Stopwatch) => watch.stop()),
    pure('Start(Stopwatch watch)', 'Lets it go on.', (watch: Stopwatch) => watch.start()),
    pure('Restart(Stopwatch watch)', 'Runs it from zero.', (watch: Stopwatch) => watch.restart()),
  ],
});
