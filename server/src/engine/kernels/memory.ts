import { join } from 'node:path';
import { Worker } from 'node:worker_threads';
import { lazy } from '../../base/lazy';
import { LIMITS } from '../../base/limits';
import { advance, countWork, currentSettings, poll } from '../../base/work';
import { HEADER_BYTES, type Kind, SCRATCH_BYTES, Slot } from './assembly/job';
import { KERNELS } from './compiled';
import type { HelperData } from './helper';

const PAGE_BYTES = 65_536;
const ALIGNMENT = 64;
/** Helpers start once this much work has been asked for: less is done before they could begin. */
const WORK_WORTH_HELPERS = 30_000_000;

const compiled = lazy(() => new WebAssembly.Module(Buffer.from(KERNELS, 'base64')));

interface Exports {
  runTask(thread: number): number;
  giveUp(): void;
  exactKeys(first: number): void;
  measureRows(rows: number, bytes: number, norms: number): void;
  estimateListed(row: number, count: number): number;
}

type ArrayOf<T> = { new (buffer: ArrayBufferLike, offset: number, length: number): T; BYTES_PER_ELEMENT: number };

export const roundUp = (value: number, step: number): number => Math.ceil(value / step) * step;

/** Shared memory for the kernels, and the threads that work on it. */
export class KernelMemory {
  readonly exports: Exports;
  private readonly slots: Int32Array;
  readonly threads = currentSettings().threads;
  private used = HEADER_BYTES;
  private workAsked = 0;
  private readonly seats = new Int32Array(new SharedArrayBuffer(4 * this.threads));

  private constructor(private readonly memory: WebAssembly.Memory) {
    this.exports = new WebAssembly.Instance(compiled(), { env: { memory } }).exports as unknown as Exports;
    this.slots = new Int32Array(memory.buffer, 0, HEADER_BYTES / 4);
    this.setReal(Slot.One, 1);
    this.allocate(Slot.Scratch, Uint8Array, SCRATCH_BYTES * this.threads);
  }

  /** Undefined where that much memory is not to be had; the plain code then does the work. */
  static create(bytes: number): KernelMemory | undefined {
    const total = bytes + SCRATCH_BYTES * currentSettings().threads + PAGE_BYTES;
    if (total > LIMITS.structureBytes) return undefined;
    const pages = Math.ceil(total / PAGE_BYTES);
    try {
      return new KernelMemory(new WebAssembly.Memory({ initial: pages, maximum: pages, shared: true }));
    } catch (error) {
      if (error instanceof RangeError) return undefined;
      throw error;
    }
  }

  /** A new array of zeros, whose address goes in `slot`. */
  allocate<T>(slot: Slot, type: ArrayOf<T>, length: number): T {
    const array = new type(this.memory.buffer, this.used, length);
    this.set(slot, this.used);
    this.used += roundUp(length * type.BYTES_PER_ELEMENT, ALIGNMENT);
    return array;
  }

  /** Whatever `work` allocates is given back. */
  borrowing(work: () => void): void {
    const { used } = this;
    try {
      work();
    } finally {
      new Uint8Array(this.memory.buffer, used, Math.min(this.used, this.memory.buffer.byteLength) - used).fill(0);
      this.used = used;
    }
  }

  set(slot: Slot, value: number): void {
    this.slots[slot] = value;
  }

  setReal(slot: Slot, value: number): void {
    new Float32Array(this.memory.buffer, 4 * slot, 1)[0] = value;
  }

  /** Runs tasks 0 to `tasks` − 1 here and on the helpers. `work` is their cost together, as `countWork` counts it. */
  run(kind: Kind, tasks: number, work: number): void {
    this.share(kind, tasks, work, (done) => {
      advance(done / tasks);
      poll();
    });
    countWork(work);
  }

  /** The same for work that is over in a moment, and that the caller counts. */
  share(kind: Kind, tasks: number, work: number, afterTask?: (done: number) => void): void {
    const { slots } = this;
    const first = slots[Slot.EndTask];
    const end = first + tasks;
    this.workAsked += work;
    if (this.workAsked >= WORK_WORTH_HELPERS) this.keepHelpers();
    this.set(Slot.Kind, kind);
    this.set(Slot.FirstTask, first);
    Atomics.store(slots, Slot.EndTask, end);
    Atomics.notify(slots, Slot.EndTask);
    try {
      while (this.runOwnTask()) afterTask?.(Atomics.load(slots, Slot.DoneTasks) - first);
    } finally {
      // Also after an interruption, no helper may still be writing when the next job is laid out.
      const claimed = Atomics.exchange(slots, Slot.NextTask, end);
      for (let done = Atomics.load(slots, Slot.DoneTasks); done < claimed; done = Atomics.load(slots, Slot.DoneTasks)) {
        Atomics.wait(slots, Slot.DoneTasks, done);
      }
      Atomics.store(slots, Slot.DoneTasks, end);
    }
    if (slots[Slot.HasFailed]) throw new Error('a kernel failed on another thread');
  }

  private runOwnTask(): number {
    try {
      return this.exports.runTask(0);
    } catch (error) {
      this.exports.giveUp();
      throw error;
    }
  }

  /** A helper ends by itself when idle. Its seat stays taken until then, so no two share their scratch memory. */
  private keepHelpers(): void {
    for (let thread = 1; thread < this.threads; thread++) {
      if (Atomics.compareExchange(this.seats, thread, 0, 1) !== 0) continue;
      const workerData: HelperData = { module: compiled(), memory: this.memory, seats: this.seats, thread };
      const script = join(currentSettings().bundleFolder, 'helper.js');
      // A helper that fails to start claims no task, and this thread does them all.
      new Worker(script, { workerData, execArgv: [] }).on('error', () => undefined).unref();
    }
  }
}
