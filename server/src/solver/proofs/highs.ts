import { MessageChannel, receiveMessageOnPort, Worker } from 'node:worker_threads';
import { announceThread, currentSettings, poll } from '../../base/work';
import { FROM_HIGHS, type HighsChannel, type HighsReply, type HighsRequest, TO_HIGHS } from './highs-protocol';

const MILLISECONDS_TO_WAIT = 20;

/** A solve has no event loop to hear of a worker's end, so the worker itself reports whatever ends it. */
const BOOTSTRAP = `
  const { script, port, signals } = require('node:worker_threads').workerData;
  const report = (message) => {
    port.postMessage({ kind: 'failed', message });
    Atomics.add(signals, ${FROM_HIGHS}, 1);
    Atomics.notify(signals, ${FROM_HIGHS});
  };
  process.on('uncaughtException', (error) => report(String(error?.message ?? error)));
  process.on('exit', () => report('its thread ended'));
  require(script);`;

export class HighsFailure extends Error {}

/** HiGHS on a thread of its own, which is started at the first request. */
export class HighsThread {
  private running: (HighsChannel & { worker: Worker }) | undefined;
  private seen = 0;
  private isBusy = false;

  /** Gives each reply, and undefined whenever there is none yet. The last is `done`. */
  *solve(request: HighsRequest): Generator<Exclude<HighsReply, { kind: 'failed' }> | undefined> {
    this.send(request);
    this.isBusy = true;
    const { port, signals } = this.running as HighsChannel;
    for (;;) {
      this.seen = Atomics.load(signals, FROM_HIGHS);
      const reply: HighsReply | undefined = receiveMessageOnPort(port)?.message;
      if (reply?.kind === 'failed') throw new HighsFailure(reply.message);
      this.isBusy = reply?.kind !== 'done';
      yield reply;
      if (!this.isBusy) return;
    }
  }

  /** A request, or the answer to `asks`. */
  send(message: HighsRequest | Float64Array | undefined): void {
    this.running ??= start();
    const { port, signals } = this.running;
    port.postMessage(message);
    Atomics.add(signals, TO_HIGHS, 1);
    Atomics.notify(signals, TO_HIGHS);
  }

  /** Sleeps for a moment, or until there is a reply. */
  wait(): void {
    if (this.running) Atomics.wait(this.running.signals, FROM_HIGHS, this.seen, MILLISECONDS_TO_WAIT);
    poll();
  }

  /** Ends the thread if it is still at work. An idle one serves the next request. */
  abandon(): void {
    if (this.isBusy) this.close();
  }

  close(): void {
    this.isBusy = false;
    this.running?.worker.terminate();
    this.running?.port.close();
    this.running = undefined;
  }
}

function start(): HighsChannel & { worker: Worker } {
  announceThread();
  const { port1: port, port2 } = new MessageChannel();
  const signals = new Int32Array(new SharedArrayBuffer(8));
  const workerData = { script: currentSettings().highsScript, port: port2, signals };
  const worker = new Worker(BOOTSTRAP, { eval: true, workerData, transferList: [port2], execArgv: [], stderr: true });
  worker.on('error', () => undefined).unref();
  return { worker, port, signals };
}
