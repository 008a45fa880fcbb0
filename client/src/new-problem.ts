import * as vscode from 'vscode';
import { DATA_EXTENSIONS } from '../../server/src/data/extensions';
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

/** Asks for a data file and an aim, and writes a `.wsm` file beside the data. */
export async function newProblem(server: Server, clicked?: vscode.Uri): Promise<void> {
  const data = clicked instanceof vscode.Uri ? clicked : await chooseDataFile();
  if (!data) return;
  const path = data.fsPath;
  const reading = { location: vscode.ProgressLocation.Window, title: 'Looking at the columns' };
  const { aims, targets } = await vscode.window.withProgress(reading, () => server.ask('wsm/aims', { path }));
  const choices = aims.map(({ aim, description }) => ({
    aim,
    description,
    label: aim[0].toUpperCase() + aim.slice(1),
  }));
  const aim = (await vscode.window.showQuickPick(choices, { placeHolder: 'What should the picks be?' }))?.aim;
  if (!aim) return;
  const target =
    aim === 'predictive'
      ? await vscode.window.showQuickPick(targets, { placeHolder: 'Which column should be predicted?' })
      : undefined;
  if (aim === 'predictive' && target === undefined) return;
  const [text, file] = await Promise.all([server.ask('wsm/draft', { path, aim, target }), unusedName(data, aim)]);
  await vscode.workspace.fs.writeFile(file, Buffer.from(text));
  await vscode.window.showTextDocument(file, { preview: false });
}
