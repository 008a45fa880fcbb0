import * as vscode from 'vscode';
import { keyOf, type Mode, type Notifications, type ProblemRef, type RunReply } from '../../server/src/lsp/protocol';
import type { WhyQuestion, WhyReply } from '../../server/src/report/page-data';
import { Output } from './output';
import { type Server, withoutLinks } from './server';

const BUSY = 'That problem is already running.';

/** Runs problems with progress and a Cancel button, into the output panel. */
export class Runner implements vscode.Disposable {
  private readonly output = new Output();
  private readonly running = new Map<string, Thenable<RunReply>>();
  private readonly watchers = new Map<string, (progress: Notifications['wsm/progress']) => void>();
  private readonly listening: vscode.Disposable;

  constructor(private readonly server: Server) {
    this.listening = server.on('wsm/progress', (progress) => this.watchers.get(keyOf(progress))?.(progress));
  }

  /** For a command from the palette: the only problem, the one at the cursor, or the one that the user picks. */
  async chooseProblem(): Promise<ProblemRef | undefined> {
    const editor = [vscode.window.activeTextEditor, ...vscode.window.visibleTextEditors].find(
      (one) => one?.document.languageId === 'wsm',
    );
    const uri = editor?.document.uri.toString();
    const problems =
      editor && uri ? await this.server.ask('wsm/problems', { uri, line: editor.selection.active.line }) : [];
    if (!uri || problems.length === 0)
      throw new Error('Open a .wsm file that has a maximize or minimize statement first.');
    const evident = problems.length === 1 ? problems[0] : problems.find(({ isAtLine }) => isAtLine);
    const choices = problems.map((problem) => ({ ...problem, label: problem.title }));
    const chosen = evident ?? (await vscode.window.showQuickPick(choices, { placeHolder: 'Which problem?' }));
    return chosen && { uri, identity: chosen.identity };
  }

  /** Does `work` under a notification with its progress and a Cancel button. */
  private tracked<Reply>(
    problem: ProblemRef,
    work: (timeLimit: number | undefined, token: vscode.CancellationToken) => Promise<Reply>,
  ): Thenable<Reply> {
    const key = keyOf(problem);
    const timeLimit = vscode.workspace
      .getConfiguration('wsm', vscode.Uri.parse(problem.uri))
      .get<number>('solve.timeLimit');
    const options = { location: vscode.ProgressLocation.Notification, title: 'WSM', cancellable: true };
    return vscode.window.withProgress(options, (progress, token) => {
      let shown = 0;

      this.watchers.set(key, ({ message, fraction }) => {
        progress.report({ message: withoutLinks(message), increment: 100 * Math.max(0, fraction - shown) });
        shown = Math.max(shown, fraction);
      });
      return work(Number(timeLimit) > 0 ? Number(timeLimit) : undefined, token).finally(() =>
        this.watchers.delete(key),
      );
    });
  }

  /** Tells whether there is a new result. */
  async run(problem: ProblemRef, mode: Mode): Promise<boolean> {
    const key = keyOf(problem);
    if (this.watchers.has(key)) {
      vscode.window.showInformationMessage(BUSY);
      return false;
    }
    const replying = this.tracked(problem, (timeLimit, token) =>
      this.server.ask('wsm/run', { ...problem, mode, timeLimit }, token),
    );
    this.running.set(key, replying);
    const reply = await Promise.resolve(replying).finally(() => this.running.delete(key));
    this.output.show(reply.text);
    return reply.status === 'done';
  }

  /** The page has a Cancel button too, which cancels `source`. */
  async why(problem: ProblemRef, question: WhyQuestion, source: vscode.CancellationTokenSource): Promise<WhyReply> {
    if (this.watchers.has(keyOf(problem))) return { ...question, note: BUSY, isNewAnswer: false };
    return this.tracked(problem, (timeLimit, token) => {
      token.onCancellationRequested(() => source.cancel());
      return this.server.ask('wsm/why', { ...problem, ...question, timeLimit }, source.token);
    });
  }

  /** Waits for the run that is under way, or else runs greedy. Tells whether there is a new result. */
  async firstResult(problem: ProblemRef): Promise<boolean> {
    const reply = await this.running.get(keyOf(problem));
    return reply ? reply.status === 'done' : this.run(problem, 'run');
  }

  dispose(): void {
    this.listening.dispose();
    this.output.dispose();
  }
}
