const line = 'sundry exec --dotenv input true';

export default {
  DOTENV_DEPTH_LIMIT: { line, input: () => `A=${'${NONE:-'.repeat(100_000)}${'}'.repeat(100_000)}` },
  DOTENV_EXPANSION_LIMIT: { line, input: () => `A=x\n${'A=$A$A\n'.repeat(100)}` },
  SCRIPT_NESTING_LIMIT: {
    line: `echo '{"scripts":{"a":"npm run -s a"}}' > package.json; sundry task -q --portable a`,
  },
};
