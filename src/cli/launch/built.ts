import { join } from 'node:path';

// What the build knows, and writes in place of each member of BUILT.
declare const BUILT: { commandIds: string[]; toolNames: string[]; version: string };

/** Such as `time:add`. */
export const COMMAND_IDS = BUILT.commandIds;
export const TOOL_NAMES = BUILT.toolNames;
export const PACKAGE_VERSION = BUILT.version;

/** The installed package's folder. This file is part of dist/bundle/core.cjs. */
export function packageRoot(): string {
  return join(__filename, '../../..');
}
