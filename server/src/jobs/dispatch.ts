import type { Opener } from './channels';
import { type Headroom, Outgrown } from './headroom';
import type { Ending, Job, JobResult, Listener } from './job';
import { JobWorker, type Running } from './job-worker';
import { endingOf, perform, type Resources } from './perform';

/**
 * Where a job runs, for every door. A worker takes far longer to start than a small job takes. So a job begins on this
 * thread, and begins again elsewhere once it outgrows the room that it has here.
 */
export interface Places {
  /** Left out where this thread must stay free. */
  here?: Resources & { headroom: Headroom };
  elsewhere: Opener;
  /** Called once the job has started elsewhere. It may reject, which ends the job. */
  watch?(running: Running<JobResult>): Promise<Ending<JobResult>>;
}

export async function dispatch(job: Job, listener: Listener, places: Places): Promise<Ending<JobResult>> {
  const { here, elsewhere, watch = ({ ending }) => ending } = places;
  try {
    here?.headroom.claimJob(job);
    if (here) return await endingOf(() => perform(job, listener, here));
  } catch (error) {
    if (!(error instanceof Outgrown)) throw error;
  }
  const worker = new JobWorker(elsewhere);
  try {
    return await watch(worker.start(job, listener));
  } finally {
    await worker.close();
  }
}
