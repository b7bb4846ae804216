/**
 * For each limit, by its name in a `limits.ts`, a bash line that goes past it. `input` gives the file of that
 * name, and `served` what the server at `$URL` and `$PORT` answers. `module` is run in place of a line, for a
 * limit that no command meets.
 */
export const excesses = Object.assign(
  {},
  ...Object.values(import.meta.glob('./excesses/*.ts', { eager: true, import: 'default' })),
);
