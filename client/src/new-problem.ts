import * as vscode from 'vscode';
import { DATA_EXTENSIONS } from '../../server/src/data/extensions';
import type { Answers } from '../../server/src/ide/wizard/interview';
import { ask, BACK, OTHER_FILE } from './questions';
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
  return browseForData();
}

const browseForData = async (): Promise<vscode.Uri | undefined> =>
  (await vscode.window.showOpenDialog({ openLabel: 'Use this file', filters: { Data: DATA_EXTENSIONS } }))?.[0];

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
  const others: string[] = [];
  let undone: Answers = {};
  /** The choices before a further file was named. */
  let before: string | undefined;
  for (;;) {
    const answers = Object.fromEntries(given);
    const next = await vscode.window.withProgress(reading, () =>
      server.ask('wsm/draft', { path: data.fsPath, others, answers }),
    );
    if ('text' in next) {
      const file = await unusedName(data, next.aim);
      await vscode.workspace.fs.writeFile(file, Buffer.from(next.text));
      await vscode.window.showTextDocument(file, { preview: false });
      return true;
    }
    const isUnfit = before === JSON.stringify(next.choices);
    const prompt = isUnfit ? `That file adds no coordinates or travel times that fit. ${next.prompt}` : next.prompt;
    const answer = await ask(
      { ...next, prompt, suggested: undone[next.key] ?? next.suggested },
      title,
      given.length > 0,
    );
    if (answer === undefined) return false;
    before = undefined;
    if (answer !== BACK && answer[0] === OTHER_FILE) {
      const other = await browseForData();
      if (other && others.push(other.fsPath)) before = JSON.stringify(next.choices);
      continue;
    }
    undone = answer === BACK ? Object.fromEntries(given.splice(-1)) : {};
    if (answer !== BACK) given.push([next.key, answer]);
  }
}
