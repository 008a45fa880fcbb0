/**
 * Long computations are synchronous, and call `countWork` as they go. That one call lets whoever supervises the thread
 * cancel them and show progress, and gives Solve a measure of effort that is the same on every machine.
 *
 * The context and the stage hold for one synchronous stretch, and are put back when it ends. So jobs can take turns on
 * a thread, and after an `await` a job must enter its context again.
 */

import { DEFAULT_SETTINGS, type Settings } from './settings';

export class Interrupted extends Error {}

export interface Progress {
  stage: string;
  fraction: number;
  secondsLeft?: number;
}

/** What a piece of work runs under. It adds to the context around it. */
export interface Context {
  /** Called now and then. It may throw `Interrupted`. */
  supervise?(): void;
  /** Called before a thread is started for HiGHS. It may throw. */
  beforeThread?(): void;
  settings?: Partial<Settings>;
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

const contexts: Context[] = [];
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
  for (const context of contexts) context.supervise?.();
}

export function announceThread(): void {
  for (const context of contexts) context.beforeThread?.();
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

export function supervised<T>(context: Context, work: () => T): T {
  contexts.push(context);
  try {
    return work();
  } finally {
    contexts.pop();
  }
}

export const currentSettings = (): Settings =>
  Object.assign({}, DEFAULT_SETTINGS, ...contexts.map(({ settings }) => settings));

/** Runs `work` until it ends or `shouldStop` says so, and tells which. Outer interruptions pass through. */
export function until(shouldStop: () => boolean, work: () => void): 'finished' | 'stopped' {
  const stop = new Interrupted();
  const supervise = (): void => {
    if (shouldStop()) throw stop;
  };
  try {
    supervised({ supervise }, work);
    return 'finished';
  } catch (error) {
    if (error === stop) return 'stopped';
    throw error;
  }
}

const newStage = (name: string): Stage => ({ name, startedAt: performance.now(), fraction: 0, from: 0, to: 1 });

export const inStage = <T>(name: string, work: () => T): T => within(newStage(name), work);

/** Runs one more synchronous stretch of a stage, in its context. */
export type Resume = <T>(work: () => T) => T;

/** A stage for work that awaits between its stretches. */
export function resumableStage(name: string, context: Context): Resume {
  const stage = newStage(name);
  return (work) => supervised(context, () => within(stage, work));
}

function within<T>(stage: Stage, work: () => T): T {
  const outer = currentStage;
  currentStage = stage;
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
