/**
 * Long computations are synchronous, and call `countWork` as they go. That one call lets whoever supervises the thread
 * cancel them and show progress, and gives Solve a measure of effort that is the same on every machine.
 */

export class Interrupted extends Error {}

export interface Progress {
  stage: string;
  fraction: number;
  secondsLeft?: number;
}

interface Stage {
  name: string;
  startedAt: number;
  fraction: number;
  /** The part of the stage that `advance` now moves through. */
  from: number;
  to: number;
}

const UNITS_BETWEEN_POLLS = 500_000;

const supervisors: (() => void)[] = [];
let currentStage: Stage | undefined;
let spent = 0;
let forgiven = 0;
let nextPoll = 0;

/** Records work, in units of about one array element visited. May throw `Interrupted`. */
export function countWork(units: number): void {
  // Whole units add up exactly, whatever came before.
  spent += Math.ceil(units);
  if (spent >= nextPoll) poll();
}

export function poll(): void {
  nextPoll = spent + UNITS_BETWEEN_POLLS;
  for (const supervisor of supervisors) supervisor();
}

/** The work so far, without what `uncounted` did. */
export const workDone = (): number => spent - forgiven;

/** For work whose result is kept: whether it was done before must not change what is counted. */
export function uncounted<T>(work: () => T): T {
  const before = workDone();
  try {
    return work();
  } finally {
    forgiven = spent - before;
  }
}

export function supervised<T>(supervisor: () => void, work: () => T): T {
  supervisors.push(supervisor);
  try {
    return work();
  } finally {
    supervisors.pop();
  }
}

/** Runs `work` until it ends or `shouldStop` says so, and tells which. Outer interruptions pass through. */
export function until(shouldStop: () => boolean, work: () => void): 'finished' | 'stopped' {
  const stop = new Interrupted();
  try {
    supervised(() => {
      if (shouldStop()) throw stop;
    }, work);
    return 'finished';
  } catch (error) {
    if (error === stop) return 'stopped';
    throw error;
  }
}

export function inStage<T>(name: string, work: () => T): T {
  const outer = currentStage;
  currentStage = { name, startedAt: performance.now(), fraction: 0, from: 0, to: 1 };
  try {
    return work();
  } finally {
    // The outer stage's estimate must not count the time taken here.
    if (outer) outer.startedAt += performance.now() - currentStage.startedAt;
    currentStage = outer;
  }
}

export function enterPart(from: number, to: number): void {
  if (currentStage) Object.assign(currentStage, { from, to, fraction: from });
}

/** Says how much of the current part is done. */
export function advance(fraction: number): void {
  if (!currentStage) return;
  const { from, to } = currentStage;
  currentStage.fraction = Math.max(currentStage.fraction, from + fraction * (to - from));
}

export function currentProgress(): Progress | undefined {
  if (!currentStage) return undefined;
  const { name, startedAt, fraction } = currentStage;
  const seconds = (performance.now() - startedAt) / 1000;
  return { stage: name, fraction, secondsLeft: fraction > 0 ? (seconds * (1 - fraction)) / fraction : undefined };
}
