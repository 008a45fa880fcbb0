import { basename } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import type { CancellationToken } from 'vscode-languageserver';
import { type Diagnostic, hasErrors } from '../base/diagnostic';
import { Lines } from '../base/lines';
import { shortened } from '../base/wording';
import { stampOf } from '../data/files';
import { fingerprint } from '../ide/problems';
import { toProcess } from '../jobs/channels';
import type { Job, JobProgress } from '../jobs/job';
import { JobWorker } from '../jobs/job-worker';
import { sweptAtEach } from '../model/sweep';
import type { ProblemResult } from '../pipeline/results';
import { diagnosticText } from '../report/diagnostic-text';
import { headlineOf } from '../report/headline';
import type { NamedResult } from '../report/json';
import { problemTexts } from '../report/text';
import { type OpenDocument, pathOf } from './document';
import type { TrackedProblem } from './identities';
import { bestOf } from './keep-best';
import type { Requests } from './protocol';
import { keyOf, type ProblemRef, type RunReply } from './protocol';
import { unsavedBeside } from './unsaved-data';
import type { Workspace } from './workspace';

/** A solve needs a moment to value its best set; a run has nothing to keep. */
const MILLISECONDS_TO_STOP = { run: 700, solve: 5000 };
const MOST_KEPT_RUNS = 50;

export interface FinishedRun extends ProblemRef {
  named: NamedResult;
  serial: number;
  fingerprint: string;
  isStale: boolean;
}

const placeOf = (document: OpenDocument, identity: string): TrackedProblem | undefined =>
  document.problems.find((place) => place.identity === identity);

/** Runs problems, each on a worker of its own, and keeps the last result of each. */
export class Runs {
  onStaleChange: (run: FinishedRun) => void = () => undefined;
  private readonly running = new Set<string>();
  private readonly finished = new Map<string, FinishedRun>();

  constructor(private readonly workspace: Workspace) {}

  last(problem: ProblemRef): FinishedRun | undefined {
    this.refresh();
    return this.finished.get(keyOf(problem));
  }

  /** Its name, or else its first words. */
  titleOf({ uri, identity }: ProblemRef): string {
    const document = this.workspace.get(uri);
    return shortened((document && placeOf(document, identity)?.title) ?? 'A problem', 40);
  }

  /** The results that are still for the document as it is, by the problems' identities. */
  current(uri: string): Map<string, FinishedRun> {
    this.refresh();
    return new Map(
      [...this.finished.values()].filter((run) => run.uri === uri && !run.isStale).map((run) => [run.identity, run]),
    );
  }

  refresh(): void {
    for (const run of this.finished.values()) {
      const document = this.workspace.get(run.uri);
      if (!document) continue;
      const place = placeOf(document, run.identity);
      const isReplaced = place !== undefined && place.serial !== run.serial;
      if (isReplaced) this.finished.delete(keyOf(run));
      const isStale =
        !place ||
        isReplaced ||
        fingerprint(document.analysis, place) !== run.fingerprint ||
        run.named.result.inputs.some(({ file, stamp }) => stampOf(file) !== stamp);
      if (isStale === run.isStale) continue;
      run.isStale = isStale;
      this.onStaleChange(run);
    }
  }

  /** Puts another entry in the place of one of a kept result. */
  replace(problem: ProblemRef, old: ProblemResult, entry: ProblemResult): void {
    const { named } = this.finished.get(keyOf(problem)) as FinishedRun;
    named.result = { ...named.result, problems: named.result.problems.map((one) => (one === old ? entry : one)) };
  }

  /** Does a job on the problem as it is now, and keeps nothing. */
  async work(
    request: Requests['wsm/run'][0],
    token: CancellationToken,
    onProgress: (progress: JobProgress) => void,
    more: Pick<Job, 'answered' | 'overrides'> = {},
  ): Promise<(FinishedRun & { heading: string }) | RunReply> {
    const { uri, identity, mode, timeLimit } = request;
    const [document, key, file] = [this.workspace.get(uri), keyOf(request), pathOf(uri) ?? uri];
    const place = document && placeOf(document, identity);
    if (!document || !place) return { status: 'failed', text: `That problem is no longer open in ${basename(file)}.` };
    if (this.running.has(key)) return { status: 'busy', text: 'That problem is already running.' };

    const [text, print, worker] = [
      document.text.getText(),
      fingerprint(document.analysis, place),
      new JobWorker(toProcess),
    ];
    const heading = `${basename(file)}, line ${document.text.positionAt(place.span.start).line + 1}`;
    const [{ analysis }, { unsaved }] = [document, this.workspace];
    this.running.add(key);
    const job = worker.start(
      {
        mode,
        text,
        access: this.workspace.accessFrom(document.folder),
        problem: place.index,
        timeLimit,
        wantsDetails: true,
        isInBackground: true,
        ...more,
      },
      { onProgress },
    );
    const cancel = (): void => job.cancel(MILLISECONDS_TO_STOP[mode]);
    if (token.isCancellationRequested) cancel();
    const listening = token.onCancellationRequested(cancel);
    const ending = await job.ending;
    listening.dispose();
    worker.close();
    this.running.delete(key);
    if (ending.kind !== 'done')
      return { status: ending.kind, text: `${heading}: ${ending.kind === 'failed' ? ending.message : 'Cancelled.'}` };

    const beside = unsavedBeside(analysis, unsaved, place.index);
    const warned = ending.result.problems.map((one) => ({ ...one, warnings: [...one.warnings, ...beside] }));
    const named = { file, text, result: { ...ending.result, problems: warned } };
    return { uri, identity, serial: place.serial, named, fingerprint: print, isStale: false, heading };
  }

  async run(
    request: Requests['wsm/run'][0],
    token: CancellationToken,
    onProgress: (progress: JobProgress) => void,
  ): Promise<RunReply> {
    const ended = await this.work(request, token, onProgress);
    if ('status' in ended) return ended;
    const { heading, ...run } = ended;
    const { uri, identity, named, fingerprint: print } = run;
    const [{ file, text }, key] = [named, keyOf(run)];
    const { problems, inputs } = named.result;
    const problem = problems.find(({ outcome }) => outcome) ?? problems[0];
    const lines = new Lines(text);
    // The warnings about this problem's data are in its own text.
    const isShown = ({ severity, code, isAboutData }: Diagnostic): boolean =>
      problem?.outcome ? severity === 'warning' && code !== 'no-guarantee' && !isAboutData : severity === 'error';
    const notes = named.result.diagnostics
      .filter(isShown)
      .map((diagnostic) => diagnosticText(diagnostic, basename(file), lines));
    if (!problem?.outcome)
      return {
        status: 'failed',
        text: [`${heading}: ${problem?.failure ? 'There is no answer.' : 'Nothing was run.'}`, ...notes].join('\n'),
      };
    const doubts: string[] = [];
    if (hasErrors(named.result.diagnostics)) notes.push('Other parts of this file have errors.');
    const now = this.workspace.get(uri);
    const placeNow = now && placeOf(now, identity);
    if (!now) notes.push('The document was closed during the run. This result is for its text at the start.');
    else if (!placeNow || fingerprint(now.analysis, placeNow) !== print)
      doubts.push('  The problem was edited during the run. This result is for its text at the start.');
    const earlier = this.finished.get(key);
    const isUnchanged = earlier?.fingerprint === print && isDeepStrictEqual(earlier.named.result.inputs, inputs);
    const best = isUnchanged ? bestOf(earlier.named.result.problems, problems) : problems;
    const kept = best.filter((one) => !problems.includes(one));
    if (kept[0]?.outcome) {
      const which = problem.sweep
        ? ` for ${sweptAtEach(kept.flatMap(({ sweep }) => sweep ?? []))}.`
        : `: ${headlineOf(kept[0], kept[0].outcome)}`;
      notes.push(`\n  The lens and the report keep the earlier answer, which is better or better proven${which}`);
    }
    this.finished.delete(key);
    const result = { ...named.result, problems: best };
    this.finished.set(key, { ...run, named: { ...named, result } });
    for (const old of this.finished.keys()) if (this.finished.size > MOST_KEPT_RUNS) this.finished.delete(old);
    return { status: 'done', text: [heading, ...doubts, ...problemTexts(problems, true), ...notes].join('\n') };
  }
}
