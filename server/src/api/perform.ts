import type { PackedTable } from '../data/given';
import { toThread } from '../jobs/channels';
import { dispatch } from '../jobs/dispatch';
import { givenNamesOf } from '../jobs/given';
import { Headroom, Outgrown } from '../jobs/headroom';
import type { Job, JobProgress, Listener } from '../jobs/job';
import type { Options, Progress } from './declarations';
import type { GivenFunctions } from './functions';
import type { Performer } from './request';
import { MILLISECONDS_PER_TURN, nextTurn } from './turns';

const MILLISECONDS_TO_TRY = 50;
/** As `Headroom` estimates them. Reading more than this would itself take that time. */
const MOST_BYTES_TO_TRY = 20_000_000;
const BYTES_PER_NUMBER = 20;
const BYTES_PER_TEXT = 200;

/** The room that a job has on the caller's thread: a few milliseconds, and no thread of its own. */
class BriefTry extends Headroom {
  readonly end = performance.now() + MILLISECONDS_TO_TRY;
  override readonly threads = 1;

  override claimJob(job: Job): void {
    super.claimJob(job);
    for (const [, table] of job.tables ?? []) this.claimTable(table);
  }

  private claimTable(table: PackedTable): void {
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

function progressOf({ stage, subject, fraction, secondsLeft, closing }: JobProgress): Progress {
  const numbers = Object.entries({ secondsLeft, value: closing?.value, bound: closing?.bound });
  return {
    stage,
    ...(subject && { subject }),
    fraction,
    ...Object.fromEntries(numbers.filter(([, number]) => Number.isFinite(number))),
  };
}

/** Does jobs without holding up the caller's event loop, and leaves no thread behind. */
export const besideCaller =
  (
    data: Pick<Job, 'tables' | 'grounds'>,
    functions: GivenFunctions,
    { signal, onProgress }: Pick<Options, 'signal' | 'onProgress'>,
  ): Performer =>
  async (plain) => {
    const job = { ...plain, ...data };
    await nextTurn();
    signal?.throwIfAborted();
    const headroom = new BriefTry();
    const given = givenNamesOf(job, (name, batch) => functions.evaluateNow(name, batch, headroom.end));
    let stop: ((reason: unknown) => void) | undefined;
    let timer: NodeJS.Timeout | undefined;
    const listener: Listener = {
      onBatch: (name, batch) => functions.evaluate(name, batch),
      // A listener that throws, or whose promise rejects, ends the call with that error.
      onProgress: (progress) => void (async () => onProgress?.(progressOf(progress)))().catch(stop),
    };
    const ending = await dispatch(job, listener, {
      here: { headroom, given },
      elsewhere: toThread(),
      watch: (running) =>
        new Promise<Awaited<typeof running.ending>>((resolve, reject) => {
          stop = reject;
          // Node prints a warning once more than ten calls listen to one signal.
          timer = signal && setInterval(() => signal.aborted && reject(signal.reason), MILLISECONDS_PER_TURN);
          running.ending.then(resolve, reject);
        }).finally(() => {
          clearInterval(timer);
          functions.end();
        }),
    });
    signal?.throwIfAborted();
    return ending.kind === 'cancelled' ? { kind: 'failed', message: 'The work was stopped.' } : ending;
  };
