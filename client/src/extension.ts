import * as vscode from 'vscode';
import { COMMANDS, type Mode, type ProblemRef } from '../../server/src/lsp/protocol';
import { newProblem } from './new-problem';
import { ReportPanel } from './report-panel';
import { Runner } from './runner';
import { Server, showFailure } from './server';

let started: Server | undefined;

export async function activate(context: vscode.ExtensionContext): Promise<void> {
  const server = new Server(context);
  const runner = new Runner(server);
  const report = new ReportPanel(server);

  const command = <Argument>(name: string, action: (argument?: Argument) => Promise<unknown>): vscode.Disposable =>
    vscode.commands.registerCommand(name, (argument?: Argument) => action(argument).catch(showFailure));
  const onProblem = (name: string, action: (problem: ProblemRef) => Promise<void>): vscode.Disposable =>
    command<Partial<ProblemRef>>(name, async (given) => {
      const problem = given?.identity === undefined ? await runner.chooseProblem() : (given as ProblemRef);
      if (problem) await action(problem);
    });
  const running = (mode: Mode) => async (problem: ProblemRef) => {
    if ((await runner.run(problem, mode)) && report.isShowing(problem)) await report.show(problem, false);
  };
  const openExample = async (): Promise<void> => {
    const example = await vscode.workspace.fs.readFile(
      vscode.Uri.joinPath(context.extensionUri, 'examples', 'shortlist.wsm'),
    );
    await vscode.window.showTextDocument(
      await vscode.workspace.openTextDocument({ language: 'wsm', content: Buffer.from(example).toString() }),
    );
  };

  context.subscriptions.push(
    runner,
    report,
    onProblem(COMMANDS.run, running('run')),
    onProblem(COMMANDS.solve, running('solve')),
    onProblem(COMMANDS.report, async (problem) => {
      if (!(await report.show(problem, true)) && (await runner.run(problem, 'run'))) await report.show(problem, true);
    }),
    command<vscode.Uri>('wsm.newProblem', (clicked) => newProblem(server, clicked)),
    command('wsm.openExample', openExample),
  );
  await server.start();
  started = server;
}

export const deactivate = (): Promise<void> | undefined => started?.stop();
