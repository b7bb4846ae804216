import type { ByteSource } from '../../io/index.js';
import type { TimeValue } from '../../time/index.js';

/** Where a script's output goes. `process.stdout` is one. */
export interface ScriptOutput {
  /** Must take the data at once, since a script that is computing cannot wait. Throwing ends the script. */
  write(data: string | Uint8Array): unknown;
  /** Awaited whenever the script waits, and at its end. */
  flush?(): Promise<void>;
}

export type ParameterValue = string | number | boolean | TimeValue | string[] | number[] | TimeValue[];

export interface RunOptions {
  /** Values for the Program's parameters, by name. */
  parameters?: Readonly<Record<string, ParameterValue | undefined>> | undefined;
  /** What `Arguments()` gives. */
  operands?: readonly string[] | undefined;
  /** Default: no input. */
  stdin?: ByteSource | undefined;
  /** Default: the output is dropped. */
  stdout?: ScriptOutput | undefined;
  stderr?: ScriptOutput | undefined;
  /** Stops the script when it next waits or pauses, after its `Finally` blocks, with an `AbortError`. */
  signal?: AbortSignal | undefined;
  /** The folder of the script's file. @internal */
  scriptFolder?: string | undefined;
  /** @internal */
  host?: Host | undefined;
}

/** What only the command line can do for a script. @internal */
export interface Host {
  /** The script may not return to the event loop for a long time. */
  noteComputing(): void;
  noteWaiting(): void;
  /** The script's last wait is over. It goes on when this resolves. */
  noteResuming(): Promise<void> | undefined;
  askSecret(question: string, signal: AbortSignal): Promise<string>;
}
