import { indexFlags } from './flag-table.js';
import { type Surroundings, ToolLine } from './line.js';
import { refuse, type Tool } from './tool.js';

/**
 * Splits a line as getopt does, or tells that it asks for help or the version. A long flag is never taken from
 * its first letters: the tool may have another that starts so, which our table lacks.
 */
export function scanToolLine(
  tool: Tool,
  typed: readonly string[],
  surroundings: Surroundings,
): ToolLine | 'help' | 'version' {
  const index = indexFlags(tool);
  const argv = tool.prepare?.(typed) ?? typed;
  const line = new ToolLine(surroundings);
  let asked: 'help' | 'version' | undefined;
  let next = 0;

  /** Returns whether the flag takes a value, and so uses up its word. */
  const take = (spelling: string, attached: string | undefined, grouped: boolean): boolean => {
    const flag = index.get(spelling) ?? refuse(`the flag '${spelling}' is not supported`);
    const { meaning } = flag;
    if (typeof meaning !== 'string') {
      if (meaning.kind === 'refused') refuse(`the flag '${spelling}' is not supported`, meaning.text);
      if (meaning.kind === 'help' || meaning.kind === 'version') {
        if (grouped) refuse(`the flag '${spelling}' must stand alone`);
        asked = meaning.kind;
      }
    }
    if (flag.value === 'none' && attached !== undefined && !grouped) refuse(`${spelling} takes no value`);
    let value = flag.value === 'none' ? undefined : attached;
    if (flag.value === 'required') value ??= argv[next++] ?? refuse(`${spelling} needs a value`);

    const is = (...spellings: string[]): boolean => spellings.some((other) => index.get(other) === flag);
    line.uses.push({ spelling, value, operandsBefore: line.operands.length, is });
    if (typeof meaning === 'string')
      line.passed.push(...meaning.split(' '), ...(value === undefined ? [] : [value]));
    return flag.value !== 'none';
  };

  if (tool.flagPlace === 'none') {
    const meaning = index.get(argv[0] ?? '')?.meaning;
    if (typeof meaning === 'object' && (meaning.kind === 'help' || meaning.kind === 'version'))
      return meaning.kind;
  }
  while (next < argv.length && tool.flagPlace !== 'none' && !asked) {
    const word = argv[next++]!;
    const [name = ''] = word.split('=', 1);
    if (word === '--') {
      line.operandsBeforeDashes = line.operands.length;
      break;
    } else if (!/^-./s.test(word)) {
      line.operands.push(word);
      if (tool.flagPlace === 'first') break;
    } else if (index.has(word)) {
      take(word, undefined, false);
    } else if (word.startsWith('--') || (name.length > 2 && index.has(name))) {
      take(name, word.slice(name.length + 1), false);
    } else {
      for (let at = 1; at < word.length; at++)
        if (take(`-${word[at]}`, word.slice(at + 1) || undefined, true)) break;
    }
  }
  for (const word of argv.slice(next)) line.operands.push(word);
  return asked ?? line;
}
