/* What the lines of tar and unzip ask of `fs pack` and `fs unpack` beyond their flags. */
import type { PackOptions, PathPattern, UnpackOptions } from '../../lib/archive/index.js';
import type { BaseCommand } from '../base-command.js';

interface ToolOptions {
  /** Reads further patterns for what to leave out. */
  readExclusions?: ((command: BaseCommand) => Promise<PathPattern[]>) | undefined;
}

export interface PackToolOptions extends ToolOptions {
  /** Gives the typed paths with those of some lists among them. With this, none need be typed. */
  addPaths?: ((typed: readonly string[], command: BaseCommand) => Promise<string[]>) | undefined;
  /** Looks up the owners to store. */
  findOwners?: (() => Pick<PackOptions, 'uid' | 'gid' | 'user' | 'group'>) | undefined;
}

export interface UnpackToolOptions extends ToolOptions, Pick<UnpackOptions, 'keepFolderModes' | 'keepTypes'> {
  /** Reads further members. */
  readMembers?: ((command: BaseCommand) => Promise<PathPattern[]>) | undefined;
}
