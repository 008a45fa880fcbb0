import { Cache } from '../base/cache';
import { Fault } from '../base/diagnostic';
import { currentProgress, Interrupted, supervised } from '../base/work';
import { stampOf } from '../data/files';
import { DiskSource, type SheetStore } from '../data/source';
import { type Analysis, analyze } from '../model/analyze';
import { check } from '../pipeline/check';
import { gatherHoverFacts } from '../pipeline/hover-facts';
import { DEFAULT_TIME_LIMIT, run } from '../pipeline/run';
import { CautiousSource, type Headroom, Outgrown } from './headroom';
import type { Ending, Job, JobProgress, JobResult, Listener } from './job';

const MILLISECONDS_BETWEEN_REPORTS = 100;

/** What a document's checks keep from one to the next. */
export interface Memory {
  cache: Cache;
  sheets: SheetStore;
}

export const newMemory = (): Memory => ({ cache: new Cache(), sheets: new Map() });

export const OUT_OF_MEMORY =
  'There was not enough memory. Use fewer items or columns, or a sparse matrix such as within(…) or nearest(…).';

/** How Node and V8 say that something did not fit, in an error or in their last words. */
export const LACK_OF_MEMORY =
  /allocation failed|out of memory|memory limit|(failed to|could not|cannot) allocate|bad_alloc|invalid (string length|size error|table size|(typed )?array (buffer )?length: \d)|maximum size exceeded|string longer than/i;

export function describeFailure(error: unknown): string {
  if (error instanceof Fault) return error.fullMessage;
  const message = error instanceof Error ? error.message : String(error);
  return LACK_OF_MEMORY.test(message) ? OUT_OF_MEMORY : `WSM failed unexpectedly: ${message}`;
}

export function endingOf<T>(work: () => T): Ending<T> {
  try {
    return { kind: 'done', result: work() };
  } catch (error) {
    if (error instanceof Outgrown) throw error;
    return error instanceof Interrupted ? { kind: 'cancelled' } : { kind: 'failed', message: describeFailure(error) };
  }
}

function warnOfChangedData(result: JobResult, { loads }: Analysis): JobResult {
  const changed = loads.filter(({ outline }) => outline?.file && stampOf(outline.file) !== outline.stamp);
  const warnings = changed.map(({ request, span }) => {
    const message = `${request.path} changed during the run. This result is for what it held at the start.`;
    return { severity: 'warning' as const, code: 'data-changed', message, span };
  });
  return { ...result, diagnostics: [...result.diagnostics, ...warnings] };
}

/**
 * Does a job on this thread. It throws `Interrupted` if it is cancelled, except that a solve returns its best so far.
 * Given a `headroom`, it throws `Outgrown` if it might not fit.
 */
export function perform(
  job: Job,
  listener: Listener & { isCancelled?(): boolean } = {},
  memory = newMemory(),
  headroom?: Headroom,
): JobResult {
  const { mode, problem, timeLimit = DEFAULT_TIME_LIMIT } = job;
  // An edit must not cancel reading a file, or steady typing would never let it end.
  let isInterruptible = job.document === undefined;
  let nextReport = performance.now() + MILLISECONDS_BETWEEN_REPORTS;
  let solving: (JobProgress['closing'] & { deadline: number }) | undefined;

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
    if (progress) listener.onProgress?.(progress);
  };

  return supervised({ supervise, settings: job.threads ? { threads: job.threads } : {} }, () => {
    const source = headroom ? new CautiousSource(job.access, headroom) : new DiskSource(job.access, memory.sheets);
    const analysis = analyze(job.text, source, { cache: memory.cache, overrides: job.overrides });
    headroom?.claimItems(analysis);
    listener.onOutlines?.(source.outlines);
    isInterruptible = true;
    const checked = check(analysis, {
      wants: ({ name, index }) => problem === undefined || problem === name || problem === index,
      measures: mode === 'check',
    });
    if (mode === 'check') {
      const hoverFacts = job.document === undefined ? undefined : gatherHoverFacts(analysis, checked.assumptions);
      memory.cache.sweep();
      return { ...checked.result, hoverFacts };
    }
    isInterruptible = mode === 'run';
    const result = run(checked, {
      ...job,
      mode,
      isCancelled: listener.isCancelled,
      onSolveChange(value, upperBound, deadline) {
        solving = { value, upperBound, deadline };
      },
    });
    return warnOfChangedData(result, analysis);
  });
}
