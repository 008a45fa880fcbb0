import { join } from 'node:path';
import { Worker, type WorkerOptions } from 'node:worker_threads';
import type { Profile } from '../data/profile';
import type { Access } from '../data/source';
import type { Ending, Job, JobResult, Listener, Reply, Request } from './job';
import { describeFailure } from './perform';

export interface Running<T> {
  ending: Promise<Ending<T>>;
  /** Asks the job to stop. If it has not after `graceMilliseconds`, its worker is ended. */
  cancel(graceMilliseconds?: number): void;
}

/** A worker thread that does one job at a time. If it dies, the job fails with a message and the next gets a new one. */
export class JobWorker {
  private worker: Worker | undefined;

  constructor(
    private readonly script = join(__dirname, 'worker.js'),
    private readonly options: WorkerOptions = { resourceLimits: { maxOldGenerationSizeMb: 4096 } },
  ) {}

  start(job: Job, listener: Listener = {}): Running<JobResult> {
    const cancelFlag = new Int32Array(new SharedArrayBuffer(4));
    const ending = this.ask<JobResult>({ kind: 'job', job, cancelFlag }, listener, () => cancelFlag[0] === 1);
    return {
      ending,
      cancel: (graceMilliseconds) => {
        Atomics.store(cancelFlag, 0, 1);
        if (graceMilliseconds === undefined) return;
        const timer = setTimeout(() => this.close(), graceMilliseconds);
        ending.then(() => clearTimeout(timer));
      },
    };
  }

  profile(file: string, access: Access): Promise<Ending<Profile>> {
    return this.ask({ kind: 'profile', file, access }, {}, () => false);
  }

  forget(document: string): void {
    this.worker?.postMessage({ kind: 'forget', document } satisfies Request);
  }

  close(): void {
    this.worker?.terminate();
    this.worker = undefined;
  }

  private spawn(): Worker {
    const worker = new Worker(this.script, this.options);
    const letGo = (): void => {
      if (this.worker === worker) this.worker = undefined;
    };
    return worker.on('error', letGo).on('exit', letGo);
  }

  private ask<T>(request: Request, listener: Listener, isCancelled: () => boolean): Promise<Ending<T>> {
    this.worker ??= this.spawn();
    const { worker } = this;
    return new Promise((resolve) => {
      const end = (ending: Ending<T>): void => {
        worker.off('message', onMessage).off('error', onError).off('exit', onExit);
        resolve(ending);
      };
      const onMessage = (reply: Reply): void => {
        if (reply.kind === 'progress') listener.onProgress?.(reply.progress);
        else if (reply.kind === 'outlines') listener.onOutlines?.(reply.outlines);
        else end(reply as Ending<T>);
      };
      const onError = (error: Error): void => end({ kind: 'failed', message: describeFailure(error) });
      const onExit = (): void =>
        end(
          isCancelled()
            ? { kind: 'cancelled' }
            : { kind: 'failed', message: 'The worker stopped before it had a result. Try again.' },
        );
      worker.on('message', onMessage).on('error', onError).on('exit', onExit).postMessage(request);
    });
  }
}
