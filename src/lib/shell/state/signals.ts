import { constants } from 'node:os';

export type Signal = NodeJS.Signals;

/** Windows knows only some, and a script may trap the others all the same. */
const NUMBERS: Partial<Record<string, number>> = {
  ...(process.platform === 'win32' && {
    SIGQUIT: 3,
    SIGUSR1: 10,
    SIGUSR2: 12,
    SIGPIPE: 13,
    SIGALRM: 14,
    SIGCHLD: 17,
  }),
  ...constants.signals,
};

/** Those that end no process. A job inside this one cannot be suspended. */
const HARMLESS = /^SIG(CHLD|CONT|URG|WINCH|INFO|STOP|TSTP|TTIN|TTOU)$/;

export function isHarmless(signal: Signal): boolean {
  return HARMLESS.test(signal);
}

export function numberOf(signal: Signal): number {
  return NUMBERS[signal]!;
}

export function listSignals(): Signal[] {
  const numbers = [...new Set(Object.values(NUMBERS))].sort((a, b) => a! - b!);
  return numbers.map((number) => findSignal(String(number))!);
}

/** By name, with or without `SIG`, or by number. */
export function findSignal(text: string): Signal | undefined {
  if (/^\d+$/.test(text))
    return Object.keys(NUMBERS).find((name) => NUMBERS[name] === Number(text)) as Signal;
  const name = text.toUpperCase().replace(/^(SIG)?/, 'SIG');
  return name in NUMBERS ? (name as Signal) : undefined;
}

export interface Delivery {
  signal: Signal;
  /** Whether the process got it, perhaps from a terminal that gave it to the programs too. */
  fromOutside?: boolean;
  /** Whether it is meant for every process below too, whatever a shell on the way does with it. */
  toTree?: boolean;
  /** How long programs have before they are killed. */
  grace?: number | undefined;
}

/** A subshell, a program or a tool. */
export interface Recipient {
  receive(delivery: Delivery): void;
  /** The same for a Ctrl-C, or another signal that a trap has taken, which in a real shell would reach its children too. */
  overhear?(delivery: Delivery): void;
}
