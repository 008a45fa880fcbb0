import type { PackedTable } from '../data/given';
import { toThread } from '../jobs/channels';
import { givenNamesOf } from '../jobs/given';
import { Headroom, Outgrown } from '../jobs/headroom';
import type { Ending, Job, JobProgress, JobResult } from '../jobs/job';
import { JobWorker } from '../jobs/job-worker';
import { endingOf, perform } from '../jobs/perform';
import type { Options, Progress } from './declarations';
import type { GivenFunctions } from './functions';
import type { Performer } from './request';
import { MILLISECONDS_PER_TURN, nextTurn } from './turns';

/** A thread takes far longer to start than a small job takes. So a job is tried here first, for a moment. */

const MILLISECONDS_TO_TRY = 50;
/** As `Headroom` estimates them. Reading more than this would itself take the moment. */
const MOST_BYTES_TO_TRY = 20_000_000;
const BYTES_PER_NUMBER = 20;
const BYTES_PER_TEXT = 200;

class Moment extends Headroom {
  readonly end = performance.now() + MILLISECONDS_TO_TRY;

  claimTable(table: PackedTable): void {
    const parts = 'columns' in table ? table.columns : 'block' in table ? [table] : [];
    for (const part of parts)
      this.claim(
        'block' in part
          ? BYTES_PER_NUMBER * part.block.values.length
          : part.chunks.reduce((bytes, { length }) => bytes + length, BYTES_PER_TEXT * part.kinds.length),
      );
  }

  override watch(): void {
    if (performance.now() > this.end) throw new Outgrown();
  }

  override beforeThread(): void {
    throw new Outgrown();
  }

  protected override claim(bytes: number): void {
    this.claimed += bytes;
    if (this.claimed > MOST_BYTES_TO_TRY) throw new Outgrown();
  }
}

/** Undefined if it needs more than a moment. */
async function tryHere(job: Job, functions: GivenFunctions): Promise<Ending<JobResult> | undefined> {
  const moment = new Moment();
  try {
    moment.claimText(job.text.length);
    for (const [, table] of job.tables ?? []) moment.claimTable(table);
    const given = givenNamesOf(job, (name, batch) => functions.evaluateNow(name, batch, moment.end));
    return await endingOf(() => perform({ ...job, threads: 1 }, {}, { headroom: moment, given }));
  } catch (error) {
    if (error instanceof Outgrown) return undefined;
    throw error;
  }
}

function progressOf({ stage, fraction, secondsLeft, closing }: JobProgress): Progress {
  const numbers = Object.entries({ secondsLeft, value: closing?.value, bound: closing?.bound });
  return { stage, fraction, ...Object.fromEntries(numbers.filter(([, number]) => Number.isFinite(number))) };
}

type Watchers = Pick<Options, 'signal' | 'onProgress'>;

async function onThread(
  job: Job,
  functions: GivenFunctions,
  { signal, onProgress }: Watchers,
): Promise<Ending<JobResult>> {
  // The caller's flags for Node, such as --input-type, are not meant for this script.
  const worker = new JobWorker(toThread(undefined, { execArgv: [] }));
  let watch: NodeJS.Timeout | undefined;
  try {
    return await new Promise((resolve, reject) => {
      // Node prints a warning once more than ten calls listen to one signal.
      watch = signal && setInterval(() => signal.aborted && reject(signal.reason), MILLISECONDS_PER_TURN);
      const running = worker.start(job, {
        onBatch: (name, batch) => functions.evaluate(name, batch),
        // A listener that throws, or whose promise rejects, ends the call with that error.
        onProgress: (progress) => void (async () => onProgress?.(progressOf(progress)))().catch(reject),
      });
      running.ending.then(resolve, reject);
    });
  } finally {
    clearInterval(watch);
    functions.end();
    await worker.close();
  }
}

/** Does jobs without holding up the caller's event loop, and leaves no thread behind. */
export const besideCaller =
  (given: Pick<Job, 'tables' | 'grounds'>, functions: GivenFunctions, watchers: Watchers): Performer =>
  async (plain) => {
    const [job, { signal }] = [{ ...plain, ...given }, watchers];
    await nextTurn();
    signal?.throwIfAborted();
    let ending = await tryHere(job, functions);
    signal?.throwIfAborted();
    ending ??= await onThread(job, functions, watchers);
    signal?.throwIfAborted();
    return ending.kind === 'cancelled' ? { kind: 'failed', message: 'The work was stopped.' } : ending;
  };
