export default {
  JSON_NESTING_LIMIT: { line: 'sundry json . input', input: () => '['.repeat(1_000_000) },
};
