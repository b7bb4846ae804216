import { endless } from '../inputs.js';

export default {
  RECORD_LIMIT: { line: `${endless()} | sundry grep x` },
  PATTERN_SIZE_LIMIT: { line: `sundry grep -E '((a{999}){999}){999}' /dev/null` },
  PATTERN_DEPTH_LIMIT: { line: `sundry grep -E '${'('.repeat(50_000)}' /dev/null` },
  BACKTRACK_LIMIT: { line: `echo ${'a'.repeat(60)}b | sundry grep -P '^(?=(a|aa)+$)'` },
};
