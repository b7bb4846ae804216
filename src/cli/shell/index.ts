// The entry of `sundry/shell`. It stands above the library, since it hands the shell Sundry's tools.
import type { ShellTag } from '../../lib/shell/index.js';
import { createTag } from '../../lib/shell/internal.js';
import { tools } from './tools.js';

export * from '../../lib/shell/index.js';

/**
 * Runs a script in Sundry's POSIX shell, with its tools built in. A value is always one word, and never syntax.
 *
 * @example
 * const names = await $`find ${folder} -name '*.log'`.lines();
 * await $({ cwd: 'site', inherit: true })`rm -rf dist && npm run build`;
 */
export const $: ShellTag = createTag(tools);
