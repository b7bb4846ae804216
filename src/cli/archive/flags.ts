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

export const excludeFlags = {
  exclude: /* @__PURE__ */ globFlag({
    summary: 'Leave out what matches, with all below it.',
    multiple: true,
  }),
  'exclude-regex': /* @__PURE__ */ regexFlag({
    summary: "The same, for a path that holds a match. A folder's path ends in a slash.",
    multiple: true,
  }),
};

export const maxWindowFlag = /* @__PURE__ */ sizeFlag({
  summary: 'The most memory for the window of xz or zstd data, up to 1G. The default is 128M.',
});
