import { ignored, refuse, special, type Tool } from '../translate/tool.js';
import { fileOperands, lastValue, ONE_STATUS } from './shared/coreutils.js';

/** Reads `[[CC]YY]MMDDhhmm[.ss]`, in local time. */
function readStamp(stamp: string): string {
  const [, year, month, day, hour, minute, second = '00'] =
    /^(\d{4}|\d\d)?(\d\d)(\d\d)(\d\d)(\d\d)(?:\.(\d\d))?$/.exec(stamp) ??
    refuse(`'${stamp}' is not [[CC]YY]MMDDhhmm[.ss]`);
  const century = year?.length === 2 ? (Number(year) < 69 ? '20' : '19') : '';
  return `${century}${year ?? new Date().getFullYear()}-${month}-${day}T${hour}:${minute}:${second}`;
}

export default {
  commands: ['fs touch'],
  examples: ['dist/.nojekyll', '-t 202501310930 notes.txt'],
  flags: {
    '-a': '--accessed',
    '-m': '--modified',
    '-c, --no-create': '--no-create',
    '-h, --no-dereference': '--no-dereference',
    '-d, --date TIME': special('`--date`'),
    '-t STAMP': special('`--date`, from `[[CC]YY]MMDDhhmm[.ss]`'),
    '-r, --reference FILE': special('`--reference`'),
    '-f': ignored(),
  },
  statuses: ONE_STATUS,
  differences: ['A time from `-d` is kept to the microsecond. Without `koffi`, so is one from `-r`.'],
  translate(line) {
    if (['-d', '-t', '-r'].filter((flag) => line.has(flag)).length > 1)
      refuse('only one of -d, -t and -r is supported');
    if (line.operands.includes('-')) refuse("'-' for stdout is not supported");
    const stamp = line.value('-t');
    const date = stamp === undefined ? line.value('-d')?.replace(/^/, 'gnu:') : readStamp(stamp);
    return [
      [
        'fs',
        'touch',
        ...line.passed,
        ...lastValue(line, '--reference'),
        ...(date === undefined ? [] : ['--date', date]),
        ...fileOperands(line, 1),
      ],
    ];
  },
} satisfies Tool;
