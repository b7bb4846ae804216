import { type Command, Config, settings } from '@oclif/core';

/** The commands of oclif's plugin. The build hands them in, since the plugin does not export them. */
export type CompletionCommands = Record<'index' | 'script' | 'create', typeof Command>;

/** Runs `sundry autocomplete …`, which is the one job that needs all of oclif. */
export async function runCompletion(
  commands: CompletionCommands,
  root: string,
  argv: string[],
): Promise<void> {
  settings.enableAutoTranspile = false;
  const config = await Config.load({ root, userPlugins: false, devPlugins: false });
  const [first, ...rest] = argv;
  const [command, words] =
    first === 'script' || first === 'create' ? [commands[first], rest] : [commands.index, argv];
  await (command as unknown as { run(argv: string[], config: Config): Promise<void> }).run(words, config);
}
