import { UsageError } from '../errors.js';

/**
 * Returns a handler for a failure to parse, which points to another tool's spelling where that explains it.
 *
 * @param tools By the tool's name, those of its flags that the command lacks.
 */
export function pointToTools(tools: Readonly<Record<string, RegExp>>): (error: Error) => never {
  return (error) => {
    const flag = /^unknown flag '(.*)'$/.exec(error.message)?.[1] ?? '';
    const tool = Object.keys(tools).find((name) => tools[name]!.test(flag));
    if (!tool) throw error;
    throw new UsageError(error.message, {
      hint: `that is ${tool}'s spelling, which 'sundry ${tool} …' takes`,
    });
  };
}
