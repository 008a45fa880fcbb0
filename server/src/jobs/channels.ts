import { fork } from 'node:child_process';
import { join } from 'node:path';
import { Worker, type WorkerOptions } from 'node:worker_threads';
import { Mailbox, mailboxEnds } from '../base/mailbox';
import type { Evaluated } from '../model/given';
import { causeOfDeath, describeFailure, MOST_LAST_WORDS } from './failure';
import type { Reply, Request } from './job';

/** The way to where jobs are done. */
export interface Channel {
  send(request: Request): void;
  /** Asks the latest job to stop. */
  cancel(): void;
  /** Resolves once the other end is gone. */
  close(): Promise<unknown>;
}

/** `onEnd` is told why the other end is gone, perhaps more than once. */
export type Opener = (onReply: (reply: Reply) => void, onEnd: (message: string) => void) => Channel;

export const toThread =
  (script = join(__dirname, 'worker.js'), options: WorkerOptions = {}): Opener =>
  (onReply, onEnd) => {
    const [own, end] = mailboxEnds();
    const answers = new Mailbox<Evaluated, never>(own);
    const worker = new Worker(script, {
      resourceLimits: { maxOldGenerationSizeMb: 4096 },
      // The caller's flags for Node, such as --input-type, are not meant for this script.
      execArgv: [],
      workerData: end,
      transferList: [end.port],
      ...options,
    })
      .on('message', onReply)
      .on('error', (error) => onEnd(describeFailure(error)))
      .on('exit', () => onEnd('The worker stopped before it had a result. Try again.'));
    let cancelled: Int32Array = new Int32Array(1);
    return {
      send(request) {
        if (request.kind === 'evaluated') return answers.send(request.evaluated);
        if (request.kind === 'job') cancelled = new Int32Array(new SharedArrayBuffer(4));
        worker.postMessage({ request, cancelled });
      },
      cancel: () => Atomics.store(cancelled, 0, 1),
      close: () => worker.terminate(),
    };
  };

/**
 * A thread in a process of its own, which `host.ts` relays to. An allocation that fails may abort a whole process, and
 * Electron limits the buffers of each.
 */
export const toProcess: Opener = (onReply, onEnd) => {
  const child = fork(join(__dirname, 'host.js'), {
    execArgv: [],
    serialization: 'advanced',
    stdio: ['ignore', 'ignore', 'pipe', 'ipc'],
  });
  let lastWords = '';
  child.stderr?.on('data', (chunk) => {
    lastWords = (lastWords + chunk).slice(-MOST_LAST_WORDS);
  });
  const closed = new Promise((resolve) => child.on('close', resolve));
  child
    .on('message', onReply)
    .on('error', (error) => onEnd(describeFailure(error)))
    .on('close', (status, signal) => onEnd(causeOfDeath(lastWords, signal ?? `status ${status}`)));
  // A process that has just died says why when it closes.
  const send = (message: Request | 'cancel'): void => void child.send(message, () => undefined);
  return {
    send,
    cancel: () => send('cancel'),
    close() {
      child.kill('SIGKILL');
      return closed;
    },
  };
};
