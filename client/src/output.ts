import * as vscode from 'vscode';

const LANGUAGE = 'wsm-output';
/** The panel learns of new text a moment after it is written. */
const MILLISECONDS_BETWEEN_LOOKS = 100;
const MOST_LOOKS = 50;

/** The WSM output panel. Left alone it scrolls to an answer's last line, and the answer is in its first. */
export class Output implements vscode.Disposable {
  private readonly channel = vscode.window.createOutputChannel('WSM', LANGUAGE);
  private timer: NodeJS.Timeout | undefined;

  show(text: string): void {
    const entry = `${text}\n\n`;
    this.channel.append(entry);
    this.channel.show(true);
    clearTimeout(this.timer);
    this.revealStart(entry, MOST_LOOKS);
  }

  dispose(): void {
    clearTimeout(this.timer);
    this.channel.dispose();
  }

  private revealStart(entry: string, looks: number): void {
    this.timer = setTimeout(() => {
      const editor = vscode.window.visibleTextEditors.find(({ document }) => document.languageId === LANGUAGE);
      const start = Math.max(0, (editor?.document.lineCount ?? 0) - entry.split('\n').length);
      const shown = editor?.document.getText(new vscode.Range(start, 0, editor.document.lineCount, 0));
      if (shown?.replaceAll('\r\n', '\n') === entry)
        editor?.revealRange(new vscode.Range(start, 0, start, 0), vscode.TextEditorRevealType.AtTop);
      else if (looks > 1) this.revealStart(entry, looks - 1);
    }, MILLISECONDS_BETWEEN_LOOKS);
  }
}
