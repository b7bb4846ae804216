import { breathe } from '../../lib/io/index.js';
import type { Host } from '../../lib/script/internal.js';
import type { BaseCommand } from '../base-command.js';
import { SIGNALS } from '../signals.js';

/**
 * Keeps a script stoppable. A signal's listener runs only in the event loop, which a script that computes never
 * reaches, so the listeners are taken off for that time and the signal's default action ends the process. While
 * the script waits they are on, so that a signal runs its `Finally` blocks and leaves no half-written file.
 */
export class CommandHost implements Host {
  readonly #command: BaseCommand;
  #removed: (readonly [NodeJS.Signals, NodeJS.SignalsListener[]])[] | undefined;
  #computesLong = false;

  constructor(command: BaseCommand) {
    this.#command = command;
  }

  /** Whether a signal would end the process at once, and with it any output that is held back. */
  get exposed(): boolean {
    return this.#removed !== undefined;
  }

  /** Runs when the listeners have come off. */
  onExpose: (() => void) | undefined;

  noteComputing(): void {
    this.#computesLong = true;
    if (this.#removed) return;
    this.#removed = SIGNALS.map((signal) => [signal, process.listeners(signal)] as const);
    for (const signal of SIGNALS) process.removeAllListeners(signal);
    this.onExpose?.();
  }

  noteWaiting(): void {
    for (const [signal, listeners] of this.#removed ?? [])
      for (const listener of listeners) process.on(signal, listener);
    this.#removed = undefined;
  }

  /** Taking a listener off drops a signal that it has yet to hear, so a script that computes lets it hear first. */
  noteResuming(): Promise<void> | undefined {
    return this.#computesLong ? breathe(undefined).then(() => this.noteComputing()) : undefined;
  }

  async askSecret(question: string, signal: AbortSignal): Promise<string> {
    const { promptSecret } = await import('../prompt.js');
    return promptSecret(question, {
      stderr: this.#command.stderr,
      signal,
      hint: 'read it with Env or ReadText',
    });
  }
}
