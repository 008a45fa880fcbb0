import type { Access } from '../data/source';
import type { DataTable } from '../data/survey';
import type { Channel, Opener } from './channels';
import type { Ending, Job, JobResult, Listener, Reply, Request } from './job';

export interface Running<T> {
  ending: Promise<Ending<T>>;
  /** Asks the job to stop. If it has not after `graceMilliseconds`, its worker is ended. */
  cancel(graceMilliseconds?: number): void;
}

/** Does one job at a time, elsewhere. If its worker dies, the job fails with a message and the next gets a new one. */
export class JobWorker {
  private channel: Channel | undefined;
  private onReply: ((reply: Reply) => void) | undefined;

  constructor(private readonly opener: Opener) {}

  start(job: Job, listener: Listener = {}): Running<JobResult> {
    let [isCancelled, hasEnded] = [false, false];
    const ending = this.ask<JobResult>({ kind: 'job', job }, listener).then((ended): Ending<JobResult> => {
      hasEnded = true;
      return isCancelled && ended.kind === 'failed' ? { kind: 'cancelled' } : ended;
    });
    return {
      ending,
      cancel: (graceMilliseconds) => {
        if (hasEnded) return;
        isCancelled = true;
        this.channel?.cancel();
        if (graceMilliseconds === undefined) return;
        const timer = setTimeout(() => this.close(), graceMilliseconds);
        ending.then(() => clearTimeout(timer));
      },
    };
  }

  survey(files: string[], access: Access): Promise<Ending<DataTable[]>> {
    return this.ask({ kind: 'survey', files, access }, {});
  }

  forget(document: string): void {
    this.channel?.send({ kind: 'forget', document });
  }

  /** Resolves once the worker is gone. */
  async close(): Promise<void> {
    const { channel } = this;
    this.channel = undefined;
    this.onReply?.({ kind: 'cancelled' });
    await channel?.close();
  }

  private open(): Channel {
    const hear = (reply: Reply): void => {
      if (this.channel === channel) this.onReply?.(reply);
    };
    const channel = this.opener(hear, (message) => {
      hear({ kind: 'failed', message });
      if (this.channel === channel) this.channel = undefined;
    });
    return channel;
  }

  private ask<T>(request: Request, listener: Listener): Promise<Ending<T>> {
    return new Promise((resolve) => {
      this.onReply = (reply) => {
        if (reply.kind === 'progress') listener.onProgress?.(reply.progress);
        else if (reply.kind === 'outlines') listener.onOutlines?.(reply.outlines);
        else if (reply.kind === 'batch')
          listener
            .onBatch?.(reply.name, reply.batch)
            .then((evaluated) => this.channel?.send({ kind: 'evaluated', evaluated }));
        else {
          this.onReply = undefined;
          resolve(reply as Ending<T>);
        }
      };
      this.channel ??= this.open();
      this.channel.send(request);
    });
  }
}
