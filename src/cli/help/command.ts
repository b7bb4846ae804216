import {
  type Catalog,
  type CommandFacts,
  type FlagFacts,
  notesOn,
  spellingOf,
  titleOf,
  usageOf,
} from './catalog.js';
import { TOPICS } from './overview.js';
import type { Page, Row } from './page.js';

function flagRow(flag: FlagFacts): Row {
  const text = [flag.summary, flag.description, ...notesOn(flag)].filter(Boolean).join(' ');
  return [(flag.char ? '' : '    ') + spellingOf(flag), text];
}

function describeCommand(page: Page, command: CommandFacts): void {
  const args = Object.values(command.args).filter(({ hidden }) => !hidden);
  page
    .paragraph(command.summary)
    .section('USAGE', usageOf(command))
    .table(
      'ARGUMENTS',
      args.map((arg) => [arg.name.toUpperCase(), [arg.description, ...notesOn(arg)].join(' ')]),
    );

  const flags = Object.values(command.flags).filter(({ hidden }) => !hidden);
  for (const group of new Set([undefined, ...flags.map(({ helpGroup }) => helpGroup)])) {
    const rows = flags.filter(({ helpGroup }) => helpGroup === group).map(flagRow);
    page.table(group ? `FLAGS: ${group.toUpperCase()}` : 'FLAGS', rows);
  }

  const examples = command.examples.flatMap((example) =>
    typeof example === 'string' ? example : [`# ${example.description}`, example.command],
  );
  page.prose('DESCRIPTION', command.description).section('EXAMPLES', examples);
}

/** The help of a command, of a topic such as `fs`, or of what is both. */
export function commandHelp(page: Page, catalog: Catalog, id: string): Page {
  if (Object.hasOwn(catalog, id)) describeCommand(page, catalog[id]!);
  else page.paragraph(TOPICS[id]).section('USAGE', [`sundry ${id} COMMAND [FLAGS] [ARG...]`]);
  const below = Object.keys(catalog).filter((other) => other.startsWith(`${id}:`));
  return page.table(
    'COMMANDS',
    below.sort().map((other) => [titleOf(other), catalog[other]!.summary]),
  );
}
