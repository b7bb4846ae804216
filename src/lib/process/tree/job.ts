import { loadOptional } from '../../io/index.js';

type Call = (...args: unknown[]) => number;
interface Koffi {
  load(name: string): { func(declaration: string): Call };
}

const BASIC_ACCOUNTING = { kind: 1, size: 48, activeProcessesAt: 40 };
const EXTENDED_LIMITS = { kind: 9, size: process.arch === 'ia32' ? 112 : 144, flagsAt: 16 };
const KILL_ON_JOB_CLOSE = 0x2000;
const SET_QUOTA_AND_TERMINATE = 0x0101;

const DECLARATIONS = {
  create: 'intptr_t __stdcall CreateJobObjectW(void *, void *)',
  configure: 'int __stdcall SetInformationJobObject(intptr_t, int, void *, uint32_t)',
  query: 'int __stdcall QueryInformationJobObject(intptr_t, int, void *, uint32_t, void *)',
  openProcess: 'intptr_t __stdcall OpenProcess(uint32_t, int, uint32_t)',
  assign: 'int __stdcall AssignProcessToJobObject(intptr_t, intptr_t)',
  terminate: 'int __stdcall TerminateJobObject(intptr_t, uint32_t)',
  close: 'int __stdcall CloseHandle(intptr_t)',
};
type Kernel = Record<keyof typeof DECLARATIONS, Call>;

let kernel: Kernel | undefined;

function loadKernel(): Kernel {
  const library = loadOptional<Koffi>('koffi', 'a job object').load('kernel32.dll');
  const calls = Object.entries(DECLARATIONS).map(([name, text]) => [name, library.func(text)]);
  return Object.fromEntries(calls) as Kernel;
}

/** A Windows job object. What its processes start joins it, and the system ends them all if we are killed. */
export class Job {
  readonly #kernel: Kernel;
  readonly #handle: number;

  /** Gives nothing where the optional native package is missing. */
  static create(): Job | undefined {
    try {
      kernel ??= loadKernel();
    } catch {
      return undefined;
    }
    const handle = kernel.create(null, null);
    return handle ? new Job(kernel, handle) : undefined;
  }

  private constructor(calls: Kernel, handle: number) {
    this.#kernel = calls;
    this.#handle = handle;
    this.#setLimits(KILL_ON_JOB_CLOSE);
  }

  get isEmpty(): boolean {
    const { kind, size, activeProcessesAt } = BASIC_ACCOUNTING;
    const accounts = Buffer.alloc(size);
    this.#kernel.query(this.#handle, kind, accounts, size, null);
    return accounts.readUInt32LE(activeProcessesAt) === 0;
  }

  /** Returns whether the process has joined. */
  add(pid: number): boolean {
    const target = this.#kernel.openProcess(SET_QUOTA_AND_TERMINATE, 0, pid);
    if (!target) return false;
    const joined = this.#kernel.assign(this.#handle, target);
    this.#kernel.close(target);
    return joined !== 0;
  }

  terminate(status: number): void {
    this.#kernel.terminate(this.#handle, status);
  }

  /** Lets its processes outlive this one. */
  detach(): void {
    this.#setLimits(0);
  }

  close(): void {
    this.#kernel.close(this.#handle);
  }

  #setLimits(flags: number): void {
    const { kind, size, flagsAt } = EXTENDED_LIMITS;
    const limits = Buffer.alloc(size);
    limits.writeUInt32LE(flags, flagsAt);
    this.#kernel.configure(this.#handle, kind, limits, size);
  }
}
