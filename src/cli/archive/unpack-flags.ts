import { Flags } from '@oclif/core';
import { dryRunFlag, integerFlag, jsonFlag, sizeFlag } from '../flags.js';
import { CHOOSING, COMMON, excludeFlags, maxWindowFlag, regexFlag, verboseFlag } from './flags.js';

const INSPECTING = 'Without unpacking';
const EXISTING = 'Existing files, modes and links';
const UNUSUAL = 'Unusual or untrusted archives';

export const unpackFlags = {
  directory: Flags.string({
    char: 'C',
    summary: 'Unpack into this folder, which is created if it is missing. The default is the current one.',
    helpValue: 'DIR',
    helpGroup: COMMON,
  }),
  strip: integerFlag({
    summary: 'Remove this many leading folders from each path.',
    aliases: ['strip-components'],
    helpGroup: COMMON,
  }),
  flatten: Flags.boolean({
    summary: 'Put every file directly in DIR, and make no folders.',
    helpGroup: COMMON,
  }),
  verbose: { ...verboseFlag, helpGroup: COMMON },
  json: { ...jsonFlag, helpGroup: COMMON },

  list: Flags.boolean({
    char: 't',
    summary: 'Print the paths as stored. With -v, add modes, sizes, times and link targets.',
    helpGroup: INSPECTING,
  }),
  'to-stdout': Flags.boolean({
    char: 'O',
    summary: "Write the files' content to stdout.",
    exclusive: ['list', 'dry-run'],
    helpGroup: INSPECTING,
  }),
  test: Flags.boolean({
    summary: 'Read every file and verify the checksums.',
    exclusive: ['list', 'to-stdout', 'dry-run'],
    helpGroup: INSPECTING,
  }),
  'dry-run': { ...dryRunFlag, helpGroup: INSPECTING },

  ...excludeFlags,
  'member-regex': regexFlag({
    summary: 'Take the entries whose paths match this regular expression.',
    multiple: true,
    helpGroup: CHOOSING,
  }),
  literal: Flags.boolean({
    summary: 'Expand no globs: ARCHIVE is a name, and each MEMBER is exactly the stored path.',
    helpGroup: CHOOSING,
  }),

  'no-clobber': Flags.boolean({
    char: 'n',
    summary: 'Skip the entries that already exist.',
    helpGroup: EXISTING,
  }),
  'refuse-existing': Flags.boolean({
    summary: 'As -n, but report each such entry and exit with status 1.',
    helpGroup: EXISTING,
  }),
  preserve: Flags.boolean({
    char: 'p',
    summary:
      'Restore modes exactly, with set-id bits and on existing folders too. Root also restores owners.',
    helpGroup: EXISTING,
  }),
  'no-same-owner': Flags.boolean({
    summary: 'With -p, restore the modes but not the owners.',
    helpGroup: EXISTING,
  }),
  'no-same-permissions': Flags.boolean({
    summary: 'Apply the umask to the modes, even as root.',
    helpGroup: EXISTING,
  }),
  'keep-directory-symlink': Flags.boolean({
    summary: 'Follow an existing symbolic link in DIR, if it points to a folder inside DIR.',
    helpGroup: EXISTING,
  }),

  'safe-links': Flags.boolean({
    summary: 'Refuse symbolic links that may point outside DIR.',
    helpGroup: UNUSUAL,
  }),
  'max-size': sizeFlag({
    summary: 'The limit on the total size of the files. The default is 64G.',
    helpGroup: UNUSUAL,
  }),
  'max-entries': integerFlag({
    summary: 'The limit on the number of entries. The default is 1000000.',
    helpGroup: UNUSUAL,
  }),
  'max-window': { ...maxWindowFlag, helpGroup: UNUSUAL },
  'name-encoding': Flags.string({
    summary: 'The encoding of names, where the archive does not state it: shift_jis, gbk, cp866 and so on.',
    helpValue: 'NAME',
    helpGroup: UNUSUAL,
  }),
  'allow-unended': Flags.boolean({
    summary: 'Accept an archive with no end marker, although it may have been cut between two entries.',
    helpGroup: UNUSUAL,
  }),

  'print-as': Flags.option({
    helpValue: 'TOOL',
    options: ['tar', 'unzip'] as const,
    summary: "Entries are printed in the tool's own format.",
    exclusive: ['json'],
    hidden: true,
  })(),
};
