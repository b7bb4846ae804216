import { file, folder, tarOf } from '../../lib/archive/support.js';
import { hole, MiB } from '../inputs.js';

export default {
  ENTRY_COUNT_LIMIT: {
    // Each path implies 46 folders.
    input: () => tarOf(...Array.from({ length: 25_000 }, (_, index) => folder(`${index}${'/d'.repeat(45)}`))),
    line: 'sundry fs unpack --dry-run input > /dev/null',
  },
  ENTRY_HEADER_LIMIT: {
    input: () => tarOf({ path: 'pax', flag: 'x', size: 2 ** 32 }),
    line: 'sundry fs unpack input',
  },
  ENTRY_NAME_LIMIT: {
    input: () => tarOf({ path: 'long', flag: 'L', data: 'a/'.repeat(MiB) }, file('a')),
    line: 'sundry fs unpack input',
  },
  UNPACKED_SIZE_LIMIT: { line: `${hole('65G')} tar cS input | sundry fs unpack -C out` },
  WINDOW_LIMIT: {
    line: 'head -c 200M /dev/zero | zstd -1 --long=30 | sundry fs decompress > /dev/null',
    peers: ['zstd'],
  },
  LAYER_LIMIT: { line: 'echo | gzip | gzip | gzip | gzip | gzip | sundry fs unpack' },
};
