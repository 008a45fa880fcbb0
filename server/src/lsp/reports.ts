import { Fault } from '../base/diagnostic';
import { requireWritable, writeWhole } from '../data/files';
import { exportsOf, toHtml } from '../report/html';
import type { Answer } from './answering';
import type { Runs } from './runs';
import type { Workspace } from './workspace';

export function serveReports(answer: Answer, runs: Runs, workspace: Workspace): void {
  answer('wsm/report', (problem) => {
    const run = runs.last(problem);
    return run ? { html: toHtml(run.named), isStale: run.isStale } : null;
  });

  answer('wsm/export', ({ format, path, ...problem }) => {
    const named = runs.last(problem)?.named;
    if (!named) throw new Fault('export-failed', 'That result is no longer kept.', { hint: 'Run the problem again.' });
    const content = exportsOf(named, named.result.problems[0])[format];
    if (path === undefined) return content;
    const loadedNow = workspace.get(problem.uri)?.checked?.inputs ?? [];
    requireWritable(path, [named.file, ...[...named.result.inputs, ...loadedNow].map(({ file }) => file)]);
    writeWhole(path, content);
    return '';
  });
}
