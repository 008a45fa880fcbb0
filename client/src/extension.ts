import * as vscode from 'vscode';
import { COMMANDS, type Mode, OPEN_GUIDE, type ProblemRef } from '../../server/src/lsp/protocol';
import { examplesFolder, openExample } from './examples';
import { newProblem } from './new-problem';
import { ReportPanel } from './report-panel';
import { Runner } from './runner';
import { Server, showFailure } from './server';

let started: Server | undefined;

const STEPS = { hasProblem: 'data', hasAnswer: 'run', hasReport: 'report' };

/** Ticks a step of the walkthrough. A lens runs its command inside the extension host, where `onCommand` cannot see it. */
function tick(step: keyof typeof STEPS): void {
  vscode.commands.executeCommand('setContext', `wsm.${step}`, true);
  // VS Code hears of a context only once it has loaded its walkthroughs. This is stored even before, though it then rejects.
  vscode.commands
    .executeCommand('welcome.markStepComplete', `wsm.wsm#wsm.start#${STEPS[step]}`)
    .then(undefined, () => undefined);
  if (step === 'hasAnswer') tick('hasProblem');
}

export async function activate(context: vscode.ExtensionContext): Promise<void> {
  const server = new Server(context, examplesFolder(context));
  const runner = new Runner(server);
  const report = new ReportPanel(server, runner);

  const command = <Argument>(name: string, action: (argument?: Argument) => Promise<unknown>): vscode.Disposable =>
    vscode.commands.registerCommand(name, (argument?: Argument) => action(argument).catch(showFailure));
  const onProblem = (name: string, action: (problem: ProblemRef) => Promise<void>): vscode.Disposable =>
    command<Partial<ProblemRef>>(name, async (given) => {
      const problem = given?.identity === undefined ? await runner.chooseProblem() : (given as ProblemRef);
      if (problem) await action(problem);
    });
  const running = (mode: Mode) => async (problem: ProblemRef) => {
    if (!(await runner.run(problem, mode))) return;
    tick('hasAnswer');
    if (report.isShowing(problem)) await report.show(problem, false);
  };

  context.subscriptions.push(
    runner,
    report,
    onProblem(COMMANDS.run, running('run')),
    onProblem(COMMANDS.solve, running('solve')),
    onProblem(COMMANDS.report, async (problem) => {
      const show = (): Promise<boolean> => report.show(problem, true);
      if (!(await show()) && !((await runner.firstResult(problem)) && (await show()))) return;
      tick('hasAnswer');
      tick('hasReport');
    }),
    command<vscode.Uri>('wsm.newProblem', async (clicked) => (await newProblem(server, clicked)) && tick('hasProblem')),
    command(OPEN_GUIDE, async () =>
      vscode.commands.executeCommand(
        'markdown.showPreviewToSide',
        vscode.Uri.joinPath(context.extensionUri, 'docs/guarantees.md'),
      ),
    ),
    command('wsm.openExample', async () => (await openExample(context)) && tick('hasProblem')),
  );
  await server.start();
  started = server;
}

export const deactivate = (): Promise<void> | undefined => started?.stop();
