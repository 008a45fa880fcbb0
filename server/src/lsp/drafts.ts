import { basename, dirname } from 'node:path';
import { Fault } from '../base/diagnostic';
import type { Profile } from '../data/profile';
import { nextStep } from '../ide/draft';
import { toProcess } from '../jobs/channels';
import { JobWorker } from '../jobs/job-worker';
import type { Answer } from './answering';
import type { Workspace } from './workspace';

export function serveDrafts(answer: Answer, workspace: Workspace): void {
  let profiled: { path: string; profile: Profile } | undefined;
  const profileOf = async (path: string): Promise<Profile> => {
    const worker = new JobWorker(toProcess);
    const ending = await worker.profile(basename(path), workspace.accessFrom(dirname(path)));
    worker.close();
    if (ending.kind !== 'done')
      throw new Fault('unreadable-file', ending.kind === 'failed' ? ending.message : 'Cancelled.');
    return ending.result;
  };
  answer('wsm/draft', async ({ path, answers }) => {
    // The file is read for the first question, and serves for the others.
    if (profiled?.path !== path || Object.keys(answers).length === 0)
      profiled = { path, profile: await profileOf(path) };
    return nextStep(basename(path), profiled.profile, answers);
  });
}
