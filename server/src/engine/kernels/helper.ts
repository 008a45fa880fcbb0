import { workerData } from 'node:worker_threads';

/** A thread that takes the kernels' tasks from shared memory, until it has been idle for a while. */

const PATIENCE_MS = 1500;

export interface HelperData {
  module: WebAssembly.Module;
  memory: WebAssembly.Memory;
  seats: Int32Array;
  thread: number;
}

const { module, memory, seats, thread } = workerData as HelperData;
const { serve, giveUp } = new WebAssembly.Instance(module, { env: { memory } }).exports as {
  serve(thread: number, patience: number): void;
  giveUp(): void;
};
try {
  serve(thread, PATIENCE_MS);
} catch {
  giveUp();
}
Atomics.store(seats, thread, 0);
