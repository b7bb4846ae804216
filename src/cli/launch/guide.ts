import { fileURLToPath } from 'node:url';
import { stripVTControlCharacters } from 'node:util';
import { Config, settings } from '@oclif/core';
import { toSundryError } from '../../lib/errors/index.js';
import { didYouMean } from '../../lib/errors/internal.js';
import { ExitStatus, exitStatusOf, StdoutClosedError, UsageError } from '../errors.js';
import { adviseOnOperand } from '../net/operand.js';
import { Stderr } from '../stderr.js';
import { Stdout } from '../stdout.js';
import { STDOUT, usesColor } from '../terminal.js';
import { GatheredHelp } from './help.js';

const HELP_WORDS = ['help', '--help', '-h'];

/** `serve` and `time` are commands too, so the stray word may be meant as their operand. */
function adviseOn(group: string, word: string): string {
  if (group === 'serve ') return adviseOnOperand(word);
  if (group === 'time ' && word.startsWith('+')) return `give the format with -f '${word}'`;
  return `see 'sundry ${group}--help'`;
}

function unknownCommand(config: Config, words: string[]): UsageError {
  const ids = [
    ...config.commands.filter(({ hidden }) => !hidden).map(({ id }) => id),
    ...config.topics.map(({ name }) => name),
  ];
  const names = ids.map((id) => id.replaceAll(':', ' '));
  const group = names.some((name) => name.startsWith(`${words[0]} `)) ? `${words[0]} ` : '';
  const word = words[group ? 1 : 0]!;
  const siblings = names.filter((name) => name.startsWith(group)).map((name) => name.slice(group.length));
  const elsewhere = names.find((name) => name.endsWith(` ${word}`));
  const hint = elsewhere
    ? `did you mean '${elsewhere}'?`
    : didYouMean(word, siblings)?.replace("'", `'${group}`);
  return new UsageError(`unknown command '${group}${word}'`, { hint: hint ?? adviseOn(group, word) });
}

async function answer(argv: string[], stdout: Stdout): Promise<void> {
  settings.enableAutoTranspile = false;
  const config = await Config.load({
    root: fileURLToPath(new URL('../../..', import.meta.url)),
    userPlugins: false,
    devPlugins: false,
  });
  if (argv[0] === '--version' || argv[0] === '-V') return stdout.text(`${config.userAgent}\n`);

  const asksHelp = argv.some((word) => HELP_WORDS.includes(word));
  const rest = argv.filter((word) => !HELP_WORDS.includes(word));
  if (rest[0] === 'autocomplete' && !asksHelp) {
    const length = config.findCommand(`autocomplete:${rest[1]}`) ? 2 : 1;
    await config
      .runCommand(rest.slice(0, length).join(':'), rest.slice(length))
      .catch((cause: Error & { oclif?: unknown }) => {
        throw cause.oclif ? new UsageError(cause.message.split('\n')[0], { cause }) : cause;
      });
    return;
  }

  const flag = rest.findIndex((word) => word.startsWith('-'));
  const words = (flag === -1 ? rest : rest.slice(0, flag)).slice(0, 2);
  const id = words.join(':');
  if (words.length > 0 && (words[0]!.includes(':') || !(config.findCommand(id) ?? config.findTopic(id))))
    throw unknownCommand(config, words);
  if (flag !== -1 && !asksHelp) {
    const typed = rest[flag]!.split('=')[0]!;
    const hint =
      didYouMean(typed, ['--help', '--version']) ??
      `flags go after the command; see '${['sundry', ...words].join(' ')} --help'`;
    throw new UsageError(`unknown flag '${typed}'`, { hint });
  }

  const help = new GatheredHelp(config, { flagSortOrder: 'none' });
  await help.showHelp(words);
  await stdout.text(usesColor(STDOUT) ? help.text : stripVTControlCharacters(help.text));
}

/** Answers every command line that names none of our commands, and returns the exit status. */
export async function runGuide(argv: string[]): Promise<number> {
  const stdout = new Stdout(new AbortController().signal, () => {});
  try {
    await answer(argv, stdout);
    await stdout.flush();
    return ExitStatus.success;
  } catch (thrown) {
    if (thrown instanceof StdoutClosedError) return ExitStatus.stdoutClosed;
    const stderr = new Stderr();
    stderr.json = argv.includes('--json');
    const error = toSundryError(thrown);
    await stderr.error(error);
    return exitStatusOf(error);
  }
}
