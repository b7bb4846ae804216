import { endless, hole } from '../inputs.js';

export default {
  LINE_LIMIT: { line: `${endless()} | sundry time convert` },
  TEXT_FILE_LIMIT: { line: `${hole('2G')} sundry hash --check --zero input` },
};
