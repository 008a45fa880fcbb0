import { setImmediate } from 'node:timers/promises';

/** How long the caller's thread is kept at a stretch. */
export const MILLISECONDS_PER_TURN = 20;

let lastTurn: Promise<void> = Promise.resolve();

/** Each turn has a round of the event loop to itself, so timers and I/O come between those of overlapping calls. */
export function nextTurn(): Promise<void> {
  lastTurn = lastTurn.then(() => setImmediate());
  return lastTurn;
}

/** Work that may be paused wherever it yields. */
export type Pausable<T> = Generator<void, T>;

export async function inTurns<T>(work: Pausable<T>, signal: AbortSignal | undefined): Promise<T> {
  for (;;) {
    await nextTurn();
    signal?.throwIfAborted();
    const end = performance.now() + MILLISECONDS_PER_TURN;
    do {
      const step = work.next();
      if (step.done) return step.value;
    } while (performance.now() < end);
  }
}
