/** What a script may do beyond computing, its own stdin, stdout and stderr, the clock and random numbers. */
export const EFFECTS = ['read', 'write', 'net', 'run', 'env'] as const;

export type Effect = (typeof EFFECTS)[number];

/** What the checker can tell of a call's arguments, each by its parameter's name. When unsure it says no. */
export interface KnownArguments {
  isEmpty(parameter: string): boolean;
  /** Whether the part of the text that is known from its start matches. */
  startsWith(parameter: string, start: RegExp): boolean;
}
