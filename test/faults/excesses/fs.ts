export default {
  BRACE_LIMIT: { line: `sundry fs glob '${'{a,b}'.repeat(60)}'` },
  GLOB_LENGTH_LIMIT: { line: `sundry fs glob '${'*a'.repeat(10_000)}'` },
};
