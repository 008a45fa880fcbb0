import * as vscode from 'vscode';

const { fs } = vscode.workspace;
const SIMPLEST = 'least-travel.wsm';

/** The user's own copies, which outlive an update of the extension. */
export const examplesFolder = ({ globalStorageUri }: vscode.ExtensionContext): vscode.Uri =>
  vscode.Uri.file(vscode.Uri.joinPath(globalStorageUri, 'examples').fsPath);

/** Leaves alone any file that is already there: it may have been edited. */
async function copyMissing(from: vscode.Uri, to: vscode.Uri): Promise<void> {
  await fs.createDirectory(to);
  const present = new Set((await fs.readDirectory(to)).map(([name]) => name));
  const copies = (await fs.readDirectory(from)).map(async ([name, type]) => {
    const [source, target] = [vscode.Uri.joinPath(from, name), vscode.Uri.joinPath(to, name)];
    if (type & vscode.FileType.Directory) await copyMissing(source, target);
    // A plain copy would keep the read-only mode that some installations have.
    else if (!present.has(name)) await fs.writeFile(target, await fs.readFile(source));
  });
  await Promise.all(copies);
}

/** Offers the examples by their first comments, and opens the user's copy of one. Tells whether it did. */
export async function openExample(context: vscode.ExtensionContext): Promise<boolean> {
  const packaged = vscode.Uri.joinPath(context.extensionUri, 'examples');
  const names = (await fs.readDirectory(packaged)).map(([name]) => name).filter((name) => name.endsWith('.wsm'));
  names.sort((a, b) => Number(b === SIMPLEST) - Number(a === SIMPLEST) || a.localeCompare(b));
  const choices = names.map(async (name) => {
    const text = Buffer.from(await fs.readFile(vscode.Uri.joinPath(packaged, name))).toString();
    return { label: name, description: /^# *(.+)/m.exec(text)?.[1] };
  });
  const chosen = await vscode.window.showQuickPick(Promise.all(choices), {
    placeHolder: 'Which example? You get a copy of your own, which keeps your changes.',
    matchOnDescription: true,
  });
  if (!chosen) return false;
  const folder = examplesFolder(context);
  await copyMissing(packaged, folder);
  await vscode.window.showTextDocument(vscode.Uri.joinPath(folder, chosen.label), { preview: false });
  return true;
}
