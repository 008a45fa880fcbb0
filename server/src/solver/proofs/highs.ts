import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { Worker } from 'node:worker_threads';
import { Mailbox, mailboxEnds } from '../../base/mailbox';
import { announceThread, currentSettings, poll } from '../../base/work';
import type { HighsMessage, HighsReply, HighsRequest, HighsThreadData } from './highs-protocol';

const MILLISECONDS_TO_WAIT = 20;

export class HighsFailure extends Error {}

interface Running {
  worker: Worker;
  mailbox: Mailbox<HighsMessage, HighsReply>;
  startedAt: number;
}

function start(): Running {
  announceThread();
  const { bundleFolder, highsScript } = currentSettings();
  const guard = join(bundleFolder, 'guard.js');
  // Without its guard, the thread would end unheard.
  if (!existsSync(guard)) throw new HighsFailure(`${guard} is missing`);
  const [own, end] = mailboxEnds();
  const workerData: HighsThreadData = { script: highsScript, end };
  const worker = new Worker(guard, { workerData, transferList: [end.port], execArgv: [], stderr: true });
  worker.on('error', () => undefined).unref();
  return { worker, mailbox: new Mailbox(own), startedAt: performance.now() };
}

/** HiGHS on a thread of its own, which is started at the first request. */
export class HighsThread {
  private running: Running | undefined;
  private isBusy = false;

  /** The milliseconds since its thread was started. */
  get age(): number {
    return performance.now() - (this.running?.startedAt ?? 0);
  }

  /** Gives each reply, and undefined whenever there is none yet. The last is `done`. */
  *solve(request: HighsRequest): Generator<Exclude<HighsReply, { kind: 'failed' }> | undefined> {
    this.send(request);
    this.isBusy = true;
    const { mailbox } = this.running as Running;
    for (;;) {
      const reply = mailbox.take()?.message;
      if (reply?.kind === 'failed') throw new HighsFailure(reply.message);
      this.isBusy = reply?.kind !== 'done';
      yield reply;
      if (!this.isBusy) return;
    }
  }

  send(message: HighsMessage): void {
    this.running ??= start();
    this.running.mailbox.send(message);
  }

  /** Sleeps for a moment, or until there is a reply. */
  wait(): void {
    this.running?.mailbox.wait(MILLISECONDS_TO_WAIT);
    poll();
  }

  /** Ends the thread if it is still at work. An idle one serves the next request. */
  abandon(): void {
    if (this.isBusy) this.close();
  }

  close(): void {
    this.isBusy = false;
    this.running?.worker.terminate();
    this.running?.mailbox.close();
    this.running = undefined;
  }
}
