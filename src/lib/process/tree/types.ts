import type { ChildProcess, SpawnOptions } from 'node:child_process';

/** Some children of this process, with all that they have started. */
export interface ProcessTree {
  /**
   * Whether it includes the processes that have left our session or, on Windows, our console. Those may serve
   * others, as a browser or a tmux server does. The children themselves always belong to it.
   */
  includesDetached: boolean;
  /** Has `spawn` start a child, with the options as they must be for the tree to know its descendants. */
  add(options: SpawnOptions, spawn: (options: SpawnOptions) => ChildProcess): ChildProcess;
  /**
   * Asks every process to end. `passedOn` says that this process was sent the signal itself, perhaps by a
   * terminal, which sends it to the others too. The children themselves get `ownSignal`, if there is one.
   */
  ask(signal: NodeJS.Signals, passedOn: boolean, ownSignal?: NodeJS.Signals): void;
  /** Whether any process is left. */
  poll(): boolean;
  kill(): void;
  /** Lets what is left outlive this process. It can still be stopped until then. */
  release(): void;
}
