import { Flags } from '@oclif/core';
import { UsageError } from '../errors.js';
import { sizeFlag } from '../flags.js';
import { globFlag } from '../globs.js';

export const verboseFlag = /* @__PURE__ */ Flags.boolean({
  char: 'v',
  summary: 'Print the path of each entry.',
});

export const regexFlag = /* @__PURE__ */ Flags.custom<RegExp>({
  helpValue: 'REGEX',
  parse: (text) => {
    try {
      return Promise.resolve(new RegExp(text, 'su'));
    } catch (cause) {
      throw new UsageError(`'${text}' is not a regular expression`, { cause });
    }
  },
});

/** Groups of flags in the help. */
export const COMMON = 'Common';
export const CHOOSING = 'Choosing entries';
export const REPORTING = 'Reporting';

export const excludeFlags = {
  exclude: /* @__PURE__ */ globFlag({
    summary: 'Leave out the paths that match, and everything below them.',
    helpGroup: CHOOSING,
    multiple: true,
  }),
  'exclude-regex': /* @__PURE__ */ regexFlag({
    summary: "As --exclude, with a regular expression. A folder's path ends in a slash.",
    helpGroup: CHOOSING,
    multiple: true,
  }),
};

export const maxWindowFlag = /* @__PURE__ */ sizeFlag({
  summary: 'The memory limit for decoding xz or zstd data, up to 1G. The default is 128M.',
});
