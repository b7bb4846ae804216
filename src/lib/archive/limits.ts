import type { Limit } from '../errors/index.js';

export const UNPACKED_SIZE_LIMIT: Limit = {
  name: 'the unpacked size of an archive',
  max: 64 * 2 ** 30,
  unit: 'bytes',
  flag: '--max-size',
};
export const ENTRY_COUNT_LIMIT: Limit = {
  name: 'the size of an archive in entries',
  max: 1_000_000,
  unit: 'entries',
  flag: '--max-entries',
};
export const ENTRY_HEADER_LIMIT: Limit = {
  name: 'the extended headers of one archive entry',
  max: 16 * 2 ** 20,
  unit: 'bytes',
};
export const ENTRY_NAME_LIMIT: Limit = {
  name: 'the length of a path or link target in an archive',
  max: 4096,
  unit: 'characters',
};
export const WINDOW_LIMIT: Limit = {
  name: 'the window of xz or zstd data',
  max: 128 * 2 ** 20,
  unit: 'bytes',
  flag: '--max-window',
};
export const LAYER_LIMIT: Limit = {
  name: 'the compression of one archive',
  max: 4,
  unit: 'layers',
};
