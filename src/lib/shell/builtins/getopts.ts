import { CommandError } from '../state/errors.js';
import type { Shell } from '../state/shell.js';
import type { Work } from '../state/work.js';
import { checkName } from './builtin.js';

export function* getopts(shell: Shell, [letters, name, ...given]: string[]): Work<number> {
  if (letters === undefined || name === undefined)
    throw new CommandError('it needs the letters and a name', 2);
  const { variables, bash } = shell;
  const args = given.length > 0 ? given : shell.parameters;
  let offset = variables.optionOffset;
  // Within a word of flags, dash's OPTIND is already that of the next word.
  let index = Math.max(1, Number(variables.get('OPTIND')) || 1) - Number(offset > 0 && !bash);
  if (index > args.length + 1) index = bash ? args.length + 1 : 1;
  const word = args[index - 1] ?? '';
  if (offset >= word.length) offset = 0;

  const finish = (letter: string, value: string | undefined, status = 0): number => {
    shell.assign('OPTIND', String(index + Number(offset > 0 && !bash)));
    variables.optionOffset = offset;
    if (value !== undefined) shell.assign('OPTARG', value);
    else if (status === 0 || bash) variables.unset('OPTARG');
    shell.assign(checkName(name), letter);
    return status;
  };
  if (offset === 0 && (word === '--' || !/^-./s.test(word))) {
    if (word === '--') index++;
    return finish('?', undefined, 1);
  }

  const letter = word[(offset ||= 1)]!;
  const rest = word.slice(++offset);
  const isKnown = letter !== ':' && letters.includes(letter);
  const takesValue = isKnown && letters.includes(`${letter}:`);
  if (rest === '' || takesValue) [index, offset] = [index + 1, 0];
  if (isKnown && !takesValue) return finish(letter, bash ? undefined : '');
  if (isKnown && (rest !== '' || index <= args.length)) return finish(letter, rest || args[index++ - 1]);
  if (letters.startsWith(':')) return finish(isKnown ? ':' : '?', letter);
  if (!bash || variables.get('OPTERR') !== '0')
    yield* shell.print(
      `${shell.name}: ${isKnown ? `-${letter} needs a value` : `unknown option '-${letter}'`}\n`,
      2,
    );
  return finish('?', undefined);
}
