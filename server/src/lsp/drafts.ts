import { dirname, relative, sep } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { Fault } from '../base/diagnostic';
import type { DataTable } from '../data/survey';
import { nextStep } from '../ide/wizard/draft';
import { toProcess } from '../jobs/channels';
import { JobWorker } from '../jobs/job-worker';
import type { Answer } from './answering';
import type { Workspace } from './workspace';

export function serveDrafts(answer: Answer, workspace: Workspace): void {
  let surveyed: { paths: string[]; tables: DataTable[] } | undefined;

  const tablesAround = async (paths: string[]): Promise<DataTable[]> => {
    const [worker, folder] = [new JobWorker(toProcess), dirname(paths[0])];
    const files = paths.map((path) => relative(folder, path).replaceAll(sep, '/'));
    const ending = await worker.survey(files, workspace.accessFrom(folder));
    worker.close();
    if (ending.kind !== 'done')
      throw new Fault('unreadable-file', ending.kind === 'failed' ? ending.message : 'Cancelled.');
    return ending.result;
  };

  answer('wsm/draft', async ({ path, others = [], answers }) => {
    const paths = [...new Set([path, ...others])];
    // The files are read for the first question, and serve for the others.
    if (!surveyed || !isDeepStrictEqual(surveyed.paths, paths) || Object.keys(answers).length === 0)
      surveyed = { paths, tables: await tablesAround(paths) };
    return nextStep(surveyed.tables, answers);
  });
}
