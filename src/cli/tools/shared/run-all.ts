import { quoteForSh } from '../../../lib/io/index.js';
import type { ToolLine } from '../../translate/line.js';
import {
  type CommandLine,
  HELP,
  ignored,
  refuse,
  refused,
  special,
  type Tool,
  VERSION,
} from '../../translate/tool.js';

export const RUN_FLAGS: Tool['flags'] = {
  '-c, --continue-on-error': '--keep-going',
  '-l, --print-label': special('Put each line after the name of its script'),
  '-n, --print-name': ignored('Each script has a heading on stderr anyway'),
  '--color, --no-color': ignored(),
  '--npm-path PATH': refused('Sundry runs the scripts itself'),
  '-h': HELP,
  '-v': VERSION,
};

export const PARALLEL_FLAGS: Tool['flags'] = {
  '--max-parallel N': special('Run no more than this many at once'),
  '-r, --race': special('Stop the rest when one has ended'),
  '--aggregate-output': special("Print each script's output when it ends"),
};

/** What the three tools of npm-run-all have in common. */
export const RUN_ALL = {
  commands: ['task'],
  statuses: { ERR_TASK_FAILED: 1 },
  differences: [
    'No npm is started, and the heading of each script goes to stderr.',
    'After a failure, what the scripts left running is stopped.',
    "A labelled last line gets its line end, and a `$NAME` in a script's arguments is passed on, where npm-run-all drops it.",
  ],
} satisfies Partial<Tool>;

const PLACEHOLDER = /\{([*@]|\d+)(?::([-=])([^}]*))?\}/g;

/** Puts the words after `--` in place of `{1}`, `{@}` and the rest. `{%}` repeats its pattern for each word. */
function fillPlaceholders(patterns: readonly string[], args: readonly string[]): string[] {
  const remembered = new Map<string, string>();
  const fill = (_: string, key: string, sign: string | undefined, fallback = ''): string => {
    if (key === '@') return args.map(quoteForSh).join(' ');
    if (key === '*') return quoteForSh(args.join(' '));
    if (sign === '=') remembered.set(key, fallback);
    const value = args[Number(key) - 1] ?? (sign ? fallback : remembered.get(key));
    return value === undefined ? '' : quoteForSh(value);
  };
  return patterns
    .flatMap((pattern) =>
      pattern.includes('{%}') ? args.map((_, at) => pattern.replaceAll('{%}', `{${at + 1}}`)) : pattern,
    )
    .map((pattern) => pattern.replace(PLACEHOLDER, fill));
}

function checkPattern(pattern: string, labelled: boolean): void {
  const [name = '', ...words] = pattern.trim().split(/\s+/);
  if (/[!?*+@]\(|\(.*\|/.test(name)) refuse(`the pattern '${name}' is not supported`, 'use *, ** and {a,b}');
  const flag = words.find((word) => /^["']?-/.test(word));
  if (flag !== undefined && flag !== '--')
    refuse(
      `'${flag}' in '${pattern}' would be a flag of npm's`,
      `to give it to the script, write '${name} -- ${flag}'`,
    );
  if (labelled && words.length > 0)
    refuse(
      '--print-label is not supported for a script with arguments',
      "'sundry task --label' shows the name alone",
    );
}

/** The operands before `--`. */
export function patternsOf(line: ToolLine): string[] {
  const patterns = line.operands.slice(0, line.operandsBeforeDashes);
  return patterns.length > 0 ? patterns : refuse('missing script', "'sundry task' lists the scripts");
}

/** The command line for one group of scripts, or none if its placeholders leave no script. */
export function translateGroup(
  line: ToolLine,
  patterns: readonly string[],
  parallel: boolean,
): CommandLine[] {
  const requests = fillPlaceholders(patterns, line.operands.slice(line.operandsBeforeDashes ?? Infinity));
  const labelled = line.has('-l');
  for (const request of requests) checkPattern(request, labelled);
  const words = [...line.passed];
  if (parallel) {
    const jobs = line.value('--max-parallel');
    words.push('--parallel', ...(jobs === undefined ? [] : ['--jobs', jobs]));
    if (line.has('--race')) words.push('--race');
    if (line.has('--aggregate-output')) words.push('--group');
  }
  if (labelled || parallel) words.push(labelled ? '--label' : '--no-label');
  if (requests.some((request) => request.startsWith('-'))) refuse('the name of a script cannot start with -');
  return requests.length > 0 ? [['task', ...words, ...requests]] : [];
}
