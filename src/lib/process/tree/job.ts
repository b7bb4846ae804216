import { loadOptional } from '../../io/index.js';

type Call = (...args: unknown[]) => number;
interface Koffi {
  load(name: string): { func(declaration: string): Call };
}

/** A 32-bit field in one of the structures that describe a job. */
interface Field {
  kind: number;
  size: number;
  at: number;
}

const ACTIVE_PROCESSES: Field = { kind: 1, size: 48, at: 40 };
const LIMIT_FLAGS: Field = { kind: 9, size: process.arch === 'ia32' ? 112 : 144, at: 16 };
const KILL_ON_JOB_CLOSE = 0x2000;
/** The other limits of the job in which Node keeps its children: both kinds of breakaway, and no crash dialog. */
const OTHER_LIMITS_OF_NODE = 0x1c00;
const SET_QUOTA_AND_TERMINATE = 0x0101;
const HANDLE_STEP = 4;
const HIGHEST_HANDLE = 0x4000;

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

let kernel: Kernel;
const ownHandles = new Set<number>();

function loadKernel(): Kernel {
  const library = loadOptional<Koffi>('koffi', 'a job object').load('kernel32.dll');
  const calls = Object.entries(DECLARATIONS).map(([name, text]) => [name, library.func(text)]);
  return Object.fromEntries(calls) as Kernel;
}

/** Gives nothing for a handle that is not a job's. */
function read(handle: number, { kind, size, at }: Field): number | undefined {
  const structure = Buffer.alloc(size);
  return kernel.query(handle, kind, structure, size, null) ? structure.readUInt32LE(at) : undefined;
}

function setLimits(handle: number, flags: number): void {
  const { kind, size, at } = LIMIT_FLAGS;
  const structure = Buffer.alloc(size);
  structure.writeUInt32LE(flags, at);
  kernel.configure(handle, kind, structure, size);
}

/** Node does not tell the handle of its job, so it is known by its limits, where the system reports those. */
function findJobOfNode(limitsAreReported: boolean): number | undefined {
  for (let handle = HANDLE_STEP; handle < HIGHEST_HANDLE; handle += HANDLE_STEP) {
    if (ownHandles.has(handle) || !read(handle, ACTIVE_PROCESSES)) continue;
    if (!limitsAreReported || read(handle, LIMIT_FLAGS) === (KILL_ON_JOB_CLOSE | OTHER_LIMITS_OF_NODE))
      return handle;
  }
  return undefined;
}

/** A Windows job object. What its processes start joins it, and the system ends them all if we are killed. */
export class Job {
  readonly #handle: number;

  /** Gives nothing where the optional native package is missing. */
  static create(): Job | undefined {
    try {
      kernel ??= loadKernel();
    } catch {
      return undefined;
    }
    const handle = kernel.create(null, null);
    return handle ? new Job(handle) : undefined;
  }

  private constructor(handle: number) {
    this.#handle = handle;
    ownHandles.add(handle);
    setLimits(handle, KILL_ON_JOB_CLOSE);
  }

  get isEmpty(): boolean {
    return !read(this.#handle, ACTIVE_PROCESSES);
  }

  /** Returns whether the process has joined. */
  add(pid: number): boolean {
    const target = kernel.openProcess(SET_QUOTA_AND_TERMINATE, 0, pid);
    if (!target) return false;
    const joined = kernel.assign(this.#handle, target);
    kernel.close(target);
    return joined !== 0;
  }

  terminate(status: number): void {
    kernel.terminate(this.#handle, status);
  }

  /**
   * Lets its processes outlive this one. It lies within Node's own job and has kept them from leaving that, as a
   * child's children usually do, so Node's must not kill them either.
   */
  detach(): void {
    const outer = findJobOfNode(read(this.#handle, LIMIT_FLAGS) !== 0);
    if (outer !== undefined) setLimits(outer, OTHER_LIMITS_OF_NODE);
    setLimits(this.#handle, 0);
  }

  close(): void {
    ownHandles.delete(this.#handle);
    kernel.close(this.#handle);
  }
}
