import { Cache } from '../base/cache';
import { currentProgress, Interrupted } from '../base/work';
import { DiskSource, type SheetStore } from '../data/disk';
import type { TableSource } from '../data/source';
import type { GivenNames } from '../model/given';
import { outlinesOf } from '../pipeline/load';
import { runPipeline } from '../pipeline/pipeline';
import { DEFAULT_TIME_LIMIT } from '../pipeline/run-options';
import { describeFailure } from './failure';
import { CautiousSource, type Headroom, Outgrown } from './headroom';
import type { Ending, Job, JobProgress, JobResult, Listener } from './job';

const MILLISECONDS_BETWEEN_REPORTS = 100;

/** What a document's checks keep from one to the next. */
export interface Memory {
  cache: Cache;
  sheets: SheetStore;
}

export const newMemory = (): Memory => ({ cache: new Cache(), sheets: new Map() });

export async function endingOf<T>(work: () => Promise<T>): Promise<Ending<T>> {
  try {
    return { kind: 'done', result: await work() };
  } catch (error) {
    if (error instanceof Outgrown) throw error;
    return error instanceof Interrupted ? { kind: 'cancelled' } : { kind: 'failed', message: describeFailure(error) };
  }
}

export interface Resources {
  memory?: Memory;
  headroom?: Headroom;
  /** By default, the disk. */
  source?: TableSource;
  given?: GivenNames;
}

/**
 * Does a job on this thread. It rejects with `Interrupted` if it is cancelled, except that a solve returns its best so far.
 * Given a `headroom`, it rejects with `Outgrown` if it might not fit. Jobs may overlap, unless they share a memory.
 */
export async function perform(
  job: Job,
  listener: Listener & { isCancelled?(): boolean } = {},
  { memory = newMemory(), headroom, source, given }: Resources = {},
): Promise<JobResult> {
  const { mode, access, timeLimit = DEFAULT_TIME_LIMIT } = job;
  const threads = headroom?.threads ?? job.threads;
  // An edit must not cancel reading a file, or steady typing would never let it end.
  let isInterruptible = job.document === undefined;
  let nextReport = performance.now() + MILLISECONDS_BETWEEN_REPORTS;
  let solving: (JobProgress['closing'] & { deadline: number }) | undefined;

  let subject = '';
  const supervise = (): void => {
    if (isInterruptible && listener.isCancelled?.()) throw new Interrupted();
    headroom?.watch();
    const now = performance.now();
    if (now < nextReport) return;
    nextReport = now + MILLISECONDS_BETWEEN_REPORTS;
    const secondsLeft = solving && Math.max(0, solving.deadline - now) / 1000;
    const progress = solving
      ? { stage: 'Solving', fraction: 1 - (secondsLeft as number) / timeLimit, secondsLeft, closing: solving }
      : currentProgress();
    if (progress) listener.onProgress?.(subject ? { ...progress, subject } : progress);
  };

  const tables = source ?? (headroom ? new CautiousSource(access, headroom) : new DiskSource(access, memory.sheets));
  const result = await runPipeline(
    job.text,
    tables,
    { supervise, beforeThread: () => headroom?.beforeThread(), settings: threads ? { threads } : {} },
    {
      ...job,
      cache: memory.cache,
      given,
      wantsHoverFacts: job.document !== undefined,
      isCancelled: listener.isCancelled,
      onAnalyzed(analysis) {
        headroom?.claimItems(analysis);
        listener.onOutlines?.(outlinesOf(analysis));
        isInterruptible = true;
      },
      onChecked() {
        isInterruptible = mode !== 'solve';
      },
      onSubject(named) {
        subject = named;
      },
      onSolveChange(closing, deadline) {
        solving = { ...closing, deadline };
      },
    },
  );
  if (mode === 'check') memory.cache.sweep();
  return result;
}
