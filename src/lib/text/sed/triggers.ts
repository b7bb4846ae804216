import type { Command } from './script.js';

/**
 * Texts of which a line must hold one for the script to do anything with it, if there are such. The other lines can
 * then go by in bulk, uncounted, so the script must not care about line numbers either.
 */
export function findTriggers(commands: readonly Command[]): string[] | undefined {
  const countsLines = ({ name, from, to }: Command): boolean =>
    name === '=' || to !== undefined || (from !== undefined && from.kind !== 'pattern');
  if (commands.some(countsLines)) return undefined;
  const triggers: string[] = [];
  for (let index = 0; index < commands.length;) {
    const { name, from, isNegated, substitution, number } = commands[index]!;
    const pattern = from?.kind === 'pattern' ? from.pattern : substitution?.pattern;
    if (isNegated || !pattern?.requiredText) return undefined;
    triggers.push(pattern.requiredText);
    index = name === '{' ? number! : index + 1;
  }
  return triggers;
}
