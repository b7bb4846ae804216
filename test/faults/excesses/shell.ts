import { MiB } from '../inputs.js';

export default {
  SHELL_NESTING_LIMIT: { input: () => '$( '.repeat(MiB), line: 'sundry sh input' },
  SHELL_CALL_LIMIT: { line: `sundry sh -c 'f() { f; }; f'` },
  SHELL_WORDS_LIMIT: { line: `sundry bash -c 'echo {1..9999}{1..9999}{1..9999}'` },
  SHELL_VALUE_LIMIT: { line: `sundry sh -c 'v=$(cat /dev/zero)'` },
};
