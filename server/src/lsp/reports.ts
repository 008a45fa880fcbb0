import { Fault } from '../base/diagnostic';
import { requireWritable, writeWhole } from '../data/files';
import { exportOf } from '../report/exports';
import { type Setting, toHtml } from '../report/html';
import type { Answer } from './answering';
import type { FinishedRun, Runs } from './runs';
import type { Workspace } from './workspace';

export function serveReports(answer: Answer, runs: Runs, workspace: Workspace): void {
  /** The file's other problems: those with a current answer, and those without. */
  const besides = ({ uri, identity }: FinishedRun): Setting => {
    const [document, current] = [workspace.get(uri), runs.current(uri)];
    const places = (document?.problems ?? []).filter((place) => place.identity !== identity);
    return {
      others: places.flatMap((place) => current.get(place.identity) ?? []).map(({ named }) => named.result.problems),
      unanswered: places.filter((place) => !current.has(place.identity)).map(({ title }) => title),
    };
  };

  answer('wsm/report', (problem) => {
    const run = runs.last(problem);
    return run ? { html: toHtml(run.named, { ...besides(run), isInEditor: true }), isStale: run.isStale } : null;
  });

  answer('wsm/export', ({ format, path, part, ...problem }) => {
    const run = runs.last(problem);
    if (!run) throw new Fault('export-failed', 'That result is no longer kept.', { hint: 'Run the problem again.' });
    const { named } = run;
    const content =
      format === 'html'
        ? toHtml(named, { others: besides(run).others, isStale: run.isStale })
        : exportOf(format, named, named.result.problems, part);
    if (path === undefined) return content;
    const loadedNow = workspace.get(problem.uri)?.checked?.inputs ?? [];
    requireWritable(path, [named.file, ...[...named.result.inputs, ...loadedNow].map(({ file }) => file)]);
    writeWhole(path, content);
    return '';
  });
}
