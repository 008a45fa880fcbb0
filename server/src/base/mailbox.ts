import { MessageChannel, type MessagePort, receiveMessageOnPort } from 'node:worker_threads';

/** One end of a mailbox. It can be sent to another thread, with its port in the transfer list. */
export interface MailboxEnd {
  port: MessagePort;
  sent: Int32Array;
  arrived: Int32Array;
}

export function mailboxEnds(): [MailboxEnd, MailboxEnd] {
  const { port1, port2 } = new MessageChannel();
  const there = new Int32Array(new SharedArrayBuffer(4));
  const back = new Int32Array(new SharedArrayBuffer(4));
  return [
    { port: port1, sent: there, arrived: back },
    { port: port2, sent: back, arrived: there },
  ];
}

/** Messages for synchronous work, which has no event loop. Each end counts what it sends, so the other can sleep on that. */
export class Mailbox<Sent, Received> {
  private seen = 0;

  constructor(private readonly end: MailboxEnd) {}

  send(message: Sent): void {
    this.end.port.postMessage(message);
    Atomics.add(this.end.sent, 0, 1);
    Atomics.notify(this.end.sent, 0);
  }

  /** Undefined if nothing has arrived. */
  take(): { message: Received } | undefined {
    this.seen = Atomics.load(this.end.arrived, 0);
    return receiveMessageOnPort(this.end.port);
  }

  /** Sleeps until something has arrived since the last `take`. */
  wait(milliseconds?: number): void {
    Atomics.wait(this.end.arrived, 0, this.seen, milliseconds);
  }

  receive(): Received {
    for (; ; this.wait()) {
      const taken = this.take();
      if (taken) return taken.message;
    }
  }

  close(): void {
    this.end.port.close();
  }
}
