import * as vscode from 'vscode';
import { DATA_EXTENSIONS } from '../../server/src/data/extensions';
import type { Answers } from '../../server/src/ide/interview';
import { ask, BACK } from './questions';
import type { Server } from './server';

const MOST_LISTED_FILES = 200;

async function chooseDataFile(): Promise<vscode.Uri | undefined> {
  const found = await vscode.workspace
    .findFiles(`**/*.{${DATA_EXTENSIONS}}`, '**/{node_modules,.*}/**', MOST_LISTED_FILES)
    .then(undefined, () => []);
  const active = vscode.window.activeTextEditor?.document.uri.toString();
  const rank = (uri: vscode.Uri): number =>
    uri.toString() === active ? -1 : DATA_EXTENSIONS.findIndex((extension) => uri.path.endsWith(extension));
  const choices = found
    .sort((a, b) => rank(a) - rank(b) || a.path.localeCompare(b.path))
    .map((uri) => ({ label: vscode.workspace.asRelativePath(uri), uri }));
  const browse = { label: 'Browse…', uri: undefined };
  const chosen =
    choices.length > 0
      ? await vscode.window.showQuickPick([...choices, browse], { placeHolder: 'Which file holds the items?' })
      : browse;
  if (chosen !== browse) return chosen?.uri;
  return (await vscode.window.showOpenDialog({ openLabel: 'Use this file', filters: { Data: DATA_EXTENSIONS } }))?.[0];
}

async function unusedName(data: vscode.Uri, aim: string): Promise<vscode.Uri> {
  for (let copy = 1; ; copy++) {
    const uri = data.with({ path: `${data.path.replace(/\.[^./]*$/, '')}-${aim}${copy > 1 ? `-${copy}` : ''}.wsm` });
    const isTaken = await vscode.workspace.fs.stat(uri).then(Boolean, () => false);
    if (!isTaken) return uri;
  }
}

/** Asks for a data file and the server's questions on it, and writes a `.wsm` file beside it. Tells whether it did. */
export async function newProblem(server: Server, clicked?: vscode.Uri): Promise<boolean> {
  const data = clicked instanceof vscode.Uri ? clicked : await chooseDataFile();
  if (!data) return false;
  const title = `New problem from ${data.path.split('/').at(-1)}`;
  const reading = { location: vscode.ProgressLocation.Window, title: 'Looking at the columns' };
  const given: [key: string, answer: string[]][] = [];
  let undone: Answers = {};
  for (;;) {
    const answers = Object.fromEntries(given);
    const next = await vscode.window.withProgress(reading, () =>
      server.ask('wsm/draft', { path: data.fsPath, answers }),
    );
    if ('text' in next) {
      const file = await unusedName(data, next.aim);
      await vscode.workspace.fs.writeFile(file, Buffer.from(next.text));
      await vscode.window.showTextDocument(file, { preview: false });
      return true;
    }
    const answer = await ask({ ...next, suggested: undone[next.key] ?? next.suggested }, title, given.length > 0);
    if (answer === undefined) return false;
    undone = answer === BACK ? Object.fromEntries(given.splice(-1)) : {};
    if (answer !== BACK) given.push([next.key, answer]);
  }
}
