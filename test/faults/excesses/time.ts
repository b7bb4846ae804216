import { hole, MiB } from '../inputs.js';

export default {
  FIELD_WIDTH_LIMIT: { line: 'sundry time now -f %2000000000Y' },
  TIME_TEXT_LIMIT: { input: () => '1 '.repeat(MiB), line: 'sundry time convert < input' },
  ZONE_FILE_LIMIT: { line: `${hole('2G')} TZDIR=. sundry time now -z input` },
};
