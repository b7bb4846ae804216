import type { OtherSpellings } from '../parse/hints.js';

/** The tools whose lines people give to `sundry time`, by a word that only such a line has. */
export const SPELLINGS = {
  date: [
    [
      /^(?:\+%|-u?[dIR]|--(?:date|iso-8601|rfc-))/,
      "that is date's spelling: use 'sundry date' with the same words",
    ],
  ],
  sleep: [
    [/^[\d.]+[smhd]?$/, "write the parts together, as 1m30s, or use 'sundry sleep' with the same words"],
  ],
} satisfies Record<string, OtherSpellings>;
