/** The options of `set`, each with its letter. */
const SET_OPTIONS = {
  errexit: 'e',
  noglob: 'f',
  monitor: 'm',
  noexec: 'n',
  xtrace: 'x',
  verbose: 'v',
  noclobber: 'C',
  allexport: 'a',
  notify: 'b',
  nounset: 'u',
  hashall: 'h',
  ignoreeof: '',
  nolog: '',
  vi: '',
  emacs: '',
  pipefail: '',
} as const;

const BASH_SET_OPTIONS = {
  braceexpand: 'B',
  errtrace: 'E',
  functrace: 'T',
  histexpand: 'H',
  physical: 'P',
  history: '',
  posix: '',
} as const;

export const SHOPT_OPTIONS = [
  'dotglob',
  'expand_aliases',
  'extglob',
  'failglob',
  'globstar',
  'inherit_errexit',
  'lastpipe',
  'nocaseglob',
  'nocasematch',
  'nullglob',
  'xpg_echo',
] as const;

export type Option =
  keyof typeof SET_OPTIONS | keyof typeof BASH_SET_OPTIONS | (typeof SHOPT_OPTIONS)[number];
export type Options = Partial<Record<Option, boolean>>;

export function setOptionsOf(bash: boolean): [Option, string][] {
  return Object.entries(bash ? { ...SET_OPTIONS, ...BASH_SET_OPTIONS } : SET_OPTIONS) as [Option, string][];
}

/** The option with this name or letter. */
export function findOption(bash: boolean, spelling: string): Option | undefined {
  return setOptionsOf(bash).find(
    ([name, letter]) => spelling === name || (letter && spelling === letter),
  )?.[0];
}
