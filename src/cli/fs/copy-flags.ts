import { Flags } from '@oclif/core';
import { parseMode } from '../../lib/fs/index.js';
import { type CopierOptions, type CopyRules, parseOwner } from '../../lib/fs/internal.js';
import { asUsage, UsageError } from '../errors.js';

const KEPT = {
  mode: { modes: 'exact' },
  owner: { owner: true },
  times: { times: true },
  links: { hardLinks: true },
  xattrs: { xattrs: true },
} as const;

/** The flags that say in detail what a copy takes from its source besides the content. */
export const attributeFlags = {
  keep: Flags.string({
    summary: `Preserve these attributes, separated by commas: ${Object.keys(KEPT).join(', ')}.`,
    helpValue: 'LIST',
  }),
  mode: Flags.string({
    summary: "Give each file this mode. 'default' is that of any new file or folder.",
    helpValue: 'MODE',
  }),
  owner: Flags.string({ summary: 'Give each file this owner.', helpValue: 'USER[:GROUP]' }),
};

/** What other tools' lines ask of `fs cp` beyond its flags. */
export interface CopyToolOptions extends Pick<
  CopierOptions,
  'followOperands' | 'refuseBrokenLinks' | 'skip'
> {
  /** Give no warning for the copy of a link that is broken. */
  quietLinks?: boolean;
}

interface AttributeFlags {
  preserve: boolean;
  archive: boolean;
  keep?: string | undefined;
  mode?: string | undefined;
  owner?: string | undefined;
}

export function copyRulesOf({ preserve, archive, keep, mode, owner }: AttributeFlags): Partial<CopyRules> {
  const rules: Partial<CopyRules> = {};
  const implied = archive ? Object.keys(KEPT) : preserve ? ['mode', 'owner', 'times'] : [];
  for (const name of [...implied, ...(keep?.split(',') ?? [])]) {
    if (!Object.hasOwn(KEPT, name))
      throw new UsageError(`unknown value '${name}' for --keep`, {
        hint: `choose from ${Object.keys(KEPT).join(', ')}`,
      });
    Object.assign(rules, KEPT[name as keyof typeof KEPT]);
  }
  if (mode === 'default') rules.modes = 'default';
  else if (mode !== undefined) rules.fileMode = asUsage(() => parseMode(mode)(0, false), 'mode');
  if (owner !== undefined) rules.fileOwner = asUsage(() => parseOwner(owner), 'owner');
  return rules;
}
