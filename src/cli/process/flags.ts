import { Flags } from '@oclif/core';
import type { WaitForOptions } from '../../lib/process/index.js';
import { DEFAULT_WAIT, parseTarget } from '../../lib/process/internal.js';
import { durationFlag } from '../time/flags.js';

export const graceFlag = /* @__PURE__ */ durationFlag({
  summary: 'The time between asking a program to stop and killing it. The default is 5s.',
});

export const waitFlags = {
  wait: Flags.string({
    summary: 'First wait for this URL, HOST:PORT or path, as the wait command does.',
    helpValue: 'TARGET',
    multiple: true,
    parse: (text) => Promise.resolve(parseTarget(text) && text),
  }),
  'wait-timeout': durationFlag({
    summary:
      'Give up waiting after this long. The default is 60s, or --timeout if that is less. 0 is no limit.',
    dependsOn: ['wait'],
  }),
};

/** On the command line, a time limit of 0 is none. */
export function asLimit(milliseconds: number | undefined): number {
  return milliseconds || Infinity;
}

export function waitOptionsOf(flags: {
  'wait-timeout'?: number | undefined;
  timeout?: number | undefined;
}): WaitForOptions {
  return { timeout: asLimit(flags['wait-timeout'] ?? Math.min(DEFAULT_WAIT, asLimit(flags.timeout))) };
}
