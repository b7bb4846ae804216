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
  XZ_DICTIONARY_LIMIT: {
    line: 'tar cT /dev/null | xz --lzma2=dict=128M,mf=hc3 | sundry fs unpack',
    peers: ['xz'],
  },
};
