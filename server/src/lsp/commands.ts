import { mkdtempSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import {
  type CancellationToken,
  type ClientCapabilities,
  type Connection,
  ErrorCodes,
  ResponseError,
} from 'vscode-languageserver';
import { URI } from 'vscode-uri';
import { writeWhole } from '../data/files';
import type { JobProgress } from '../jobs/job';
import { toHtml } from '../report/html';
import { progressPhrase } from '../report/phrases';
import { answering } from './answering';
import type { OpenDocument } from './document';
import { serveDrafts } from './drafts';
import { lensesOf } from './lenses';
import { APPLY_FIX, COMMANDS, type Mode, type Notifications, type ProblemRef, type StartOptions } from './protocol';
import { serveReports } from './reports';
import { Runs } from './runs';
import { askWhy } from './why';
import type { Workspace } from './workspace';

/** What the lenses and the extension's commands ask for. */

const LENS_PATIENCE_MS = 300;

/** For editors with no client of ours: results go to the log, and the report to a browser. */
function serveStandardCommands(
  connection: Connection,
  runs: Runs,
  client: () => ClientCapabilities,
  options: () => StartOptions,
  onResult: () => void,
): void {
  const tell = (message: string): void => {
    connection.console.info(message);
    connection.sendNotification('window/showMessage', { type: 3, message });
  };
  const runWithProgress = async (problem: ProblemRef, mode: Mode, requestToken: CancellationToken): Promise<string> => {
    const progress = await connection.window.createWorkDoneProgress();
    progress.begin(`WSM: ${runs.titleOf(problem)}`, 0, undefined, true);
    const token: CancellationToken = {
      isCancellationRequested: requestToken.isCancellationRequested,
      onCancellationRequested(listener) {
        progress.token.onCancellationRequested(listener);
        return requestToken.onCancellationRequested(listener);
      },
    };
    const { text } = await runs.run({ ...problem, mode, timeLimit: options().timeLimit }, token, (state) =>
      progress.report(Math.floor(100 * state.fraction), progressPhrase(state)),
    );
    progress.done();
    tell(text);
    onResult();
    return text;
  };
  connection.onExecuteCommand(async ({ command, arguments: [argument] = [] }, token) => {
    // A lens that is only a note has no command, and some editors send it all the same.
    if (command === '') return null;
    if (command === APPLY_FIX && argument?.changes)
      return (await connection.workspace.applyEdit({ edit: argument })).applied;
    if (!Object.values<string>(COMMANDS).includes(command) || typeof argument?.uri !== 'string')
      throw new ResponseError(ErrorCodes.InvalidParams, `Choose ${command} from a lens or a code action on a problem.`);
    const problem: ProblemRef = argument;
    if (command !== COMMANDS.report)
      return runWithProgress(problem, command === COMMANDS.solve ? 'solve' : 'run', token);
    if (!runs.last(problem)) await runWithProgress(problem, 'run', token);
    const run = runs.last(problem);
    if (!run) return null;
    const file = join(mkdtempSync(join(tmpdir(), 'wsm-')), 'report.html');
    writeWhole(file, toHtml(run.named, { isStale: run.isStale }));
    const showing = client().window?.showDocument?.support
      ? connection.window.showDocument({ uri: URI.file(file).toString(), external: true })
      : Promise.resolve(undefined);
    showing
      .then(
        (shown) => shown?.success,
        () => false,
      )
      .then((isShown) => isShown || tell(`The report is in ${file}.`));
    return file;
  });
}

export function serveCommands(
  connection: Connection,
  workspace: Workspace,
  client: () => ClientCapabilities,
  options: () => StartOptions,
  refresh: () => void,
): void {
  const runs = new Runs(workspace);
  const notify = <Name extends keyof Notifications>(name: Name, params: Notifications[Name]): void => {
    if (options().hasOwnCommands) connection.sendNotification(name, params);
  };
  const answer = answering(connection);
  runs.onStaleChange = ({ uri, identity, isStale }) => notify('wsm/stale', { uri, identity, isStale });
  workspace.onChange = () => {
    runs.refresh();
    refresh();
  };
  serveStandardCommands(connection, runs, client, options, refresh);
  connection.onNotification('wsm/access', ({ confinedTo }: Notifications['wsm/access']) =>
    workspace.confineTo(confinedTo),
  );

  connection.onNotification('wsm/unsaved', ({ paths }: Notifications['wsm/unsaved']) => workspace.noteUnsaved(paths));

  connection.onCodeLens(async ({ textDocument }) => {
    const document = workspace.get(textDocument.uri);
    await document?.settle(() => document.isChecked, LENS_PATIENCE_MS);
    return document && lensesOf(document, runs);
  });

  answer('wsm/problems', ({ uri, line }) => {
    const document = workspace.get(uri);
    return (document?.problems ?? []).map(({ identity, title, span }) => {
      const { start, end } = (document as OpenDocument).rangeOf(span);
      return { identity, title, isAtLine: start.line <= line && line <= end.line };
    });
  });

  const progressOf = ({ uri, identity }: ProblemRef) => {
    const title = runs.titleOf({ uri, identity });
    const report = (message: string, fraction: number): void =>
      notify('wsm/progress', { uri, identity, message: `${title}: ${message}`, fraction });
    report('Starting…', 0);
    return (progress: JobProgress): void => report(progressPhrase(progress), progress.fraction);
  };
  answer('wsm/run', (request, token) => runs.run(request, token, progressOf(request)).finally(refresh));
  answer('wsm/why', (request, token) => askWhy(runs, request, token, progressOf(request)).finally(refresh));
  serveReports(answer, runs, workspace);
  serveDrafts(answer, workspace);
}
