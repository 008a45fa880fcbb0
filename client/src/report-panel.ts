import * as vscode from 'vscode';
import { keyOf, type ProblemRef } from '../../server/src/lsp/protocol';
import type {
  ExportFormat,
  ExportPart,
  FromPage,
  ToPage,
  WhyQuestion,
  WhyReply,
} from '../../server/src/report/page-data';
import type { Runner } from './runner';
import { type Server, showFailure } from './server';

const FILES: Record<Exclude<ExportFormat, 'clipboard'>, { subject: string; extension: string }> = {
  csv: { subject: 'picks', extension: 'csv' },
  json: { subject: 'picks', extension: 'json' },
  assignments: { subject: 'assignments', extension: 'csv' },
  html: { subject: 'report', extension: 'html' },
};

const STALE = 'The file or its data has changed since this run.';

/** The report beside the editor. The server makes the page and the exports; this only shows and asks. */
export class ReportPanel implements vscode.Disposable {
  private shown: { panel: vscode.WebviewPanel; problem: ProblemRef; isStale: boolean } | undefined;
  private readonly listening: vscode.Disposable;

  private asking: vscode.CancellationTokenSource | undefined;
  /** For a page that is still loading. */
  private reply: WhyReply | undefined;

  constructor(
    private readonly server: Server,
    private readonly runner: Runner,
  ) {
    this.listening = server.on('wsm/stale', (notice) => {
      if (this.shown && this.isShowing(notice)) this.markStale(notice.isStale);
      // The page compares the file's other answers, and must not keep one that is out of date.
      else if (this.shown?.problem.uri === notice.uri) this.show(this.shown.problem, false).catch(showFailure);
    });
  }

  isShowing(problem: ProblemRef): boolean {
    return this.shown !== undefined && keyOf(this.shown.problem) === keyOf(problem);
  }

  /** Tells whether the problem has a result to show. */
  async show(problem: ProblemRef, reveals: boolean): Promise<boolean> {
    const report = await this.server.ask('wsm/report', problem);
    if (!report) return false;
    const panel = this.shown?.panel ?? this.createPanel();
    this.shown = { panel, problem, isStale: report.isStale };
    panel.title = `Report: ${vscode.Uri.parse(problem.uri).path.split('/').at(-1)}`;
    panel.webview.html = report.html;
    this.markStale(report.isStale);
    if (reveals) panel.reveal();
    return true;
  }

  dispose(): void {
    this.listening.dispose();
    this.shown?.panel.dispose();
  }

  private markStale(isStale: boolean): void {
    if (this.shown) this.shown.isStale = isStale;
    this.shown?.panel.webview.postMessage({ isStale });
  }

  private createPanel(): vscode.WebviewPanel {
    // A hidden page would be made again from its first text, without the replies that it has got since.
    const options = {
      enableScripts: true,
      retainContextWhenHidden: true,
      enableFindWidget: true,
      localResourceRoots: [],
    };
    const panel = vscode.window.createWebviewPanel('wsm.report', 'Report', vscode.ViewColumn.Beside, options);
    panel.onDidDispose(() => {
      this.shown = undefined;
    });
    panel.webview.onDidReceiveMessage(({ format, part, note, why, isCancel, isReady }: FromPage) => {
      if (!this.shown) return;
      if (format) this.export({ ...this.shown.problem, part }, format, note).catch(showFailure);
      if (why) this.ask(this.shown.problem, why).catch(showFailure);
      if (isCancel) this.asking?.cancel();
      if (!isReady) return;
      panel.webview.postMessage({ isStale: this.shown.isStale, reply: this.reply } satisfies ToPage);
      this.reply = undefined;
    });
    return panel;
  }

  private async ask(problem: ProblemRef, question: WhyQuestion): Promise<void> {
    this.asking = new vscode.CancellationTokenSource();
    const reply = await this.runner
      .why(problem, question, this.asking)
      .catch((error: Error): WhyReply => ({ ...question, note: error.message, isNewAnswer: false }));
    if (!this.isShowing(problem)) return;
    if (reply.isNewAnswer) {
      this.reply = reply;
      await this.show(problem, false);
    } else await this.shown?.panel.webview.postMessage({ reply } satisfies ToPage);
  }

  private async export(
    problem: ProblemRef & { part?: ExportPart },
    format: ExportFormat,
    note?: string,
  ): Promise<void> {
    if (format === 'clipboard') {
      if (this.shown?.isStale) vscode.window.showWarningMessage(`Copied the picks. ${STALE}`);
      return vscode.env.clipboard.writeText(await this.server.ask('wsm/export', { ...problem, format }));
    }
    const { subject, extension } = FILES[format];
    const source = vscode.Uri.parse(problem.uri);
    const which = [problem.part?.value ?? [], problem.part?.plan ? `plan-${problem.part.plan + 1}` : []].flat();
    const defaultUri =
      source.scheme === 'file'
        ? source.with({ path: `${source.path.replace(/\.wsm$/, '')}-${[subject, ...which].join('-')}.${extension}` })
        : undefined;
    const target = await vscode.window.showSaveDialog({
      defaultUri,
      filters: { [extension.toUpperCase()]: [extension] },
    });
    if (!target) return;
    await this.server.ask('wsm/export', { ...problem, format, path: target.fsPath });
    if (this.shown?.isStale) vscode.window.showWarningMessage(`Saved the ${subject}. ${STALE} ${note ?? ''}`.trim());
    else if (note) vscode.window.showInformationMessage(`Saved the ${subject}. ${note}`);
    else vscode.window.setStatusBarMessage(`Saved the ${subject}.`, 4000);
  }
}
