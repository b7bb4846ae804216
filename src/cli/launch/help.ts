import { format } from 'node:util';
import { type Command, CommandHelp, Help } from '@oclif/core';

/** A command's synopsis. Its flags are listed right below, so they are not spelled out here. */
export function usageOf({ id, args }: Pick<Command.Loadable, 'id' | 'args'>): string {
  const operands = Object.values(args).map(({ name, required, multiple }) => {
    const word = name.toUpperCase() + (multiple ? '...' : '');
    return required ? word : `[${word}]`;
  });
  return ['sundry', id.replaceAll(':', ' '), '[FLAGS]', ...operands].join(' ');
}

class TidyCommandHelp extends CommandHelp {
  protected override usage(): string {
    return this.command.usage ? super.usage() : `$ ${usageOf(this.command)}`;
  }

  /** An example that is wrapped cannot be pasted. */
  protected override examples(examples: Command.Example[] | string | undefined): string | undefined {
    const options = this.opts;
    this.opts = { ...options, maxWidth: Infinity };
    const text = super.examples(examples);
    this.opts = options;
    return text;
  }

  /** oclif trims the list, which takes the indent off a first flag that has no letter. */
  override renderList(...[rows, options]: Parameters<CommandHelp['renderList']>): string {
    const text = super.renderList(rows, options);
    const first = rows[0]?.[0] ?? '';
    return text.startsWith(`${first.trimStart()}  `) ? first + text.slice(first.trimStart().length) : text;
  }
}

/** oclif's help, gathered so that it goes out through our own stdout. */
export class GatheredHelp extends Help {
  text = '';
  protected override CommandHelpClass = TidyCommandHelp;

  protected override log(...args: string[]): void {
    this.text += `${format(...args)}\n`;
  }
}
