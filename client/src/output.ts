import * as vscode from 'vscode';

const LANGUAGE = 'wsm-output';
const MOST_ENTRIES = 20;
/** The panel learns of new text a moment after it is written. */
const MILLISECONDS_BETWEEN_LOOKS = 100;
const MOST_LOOKS = 50;

/** The WSM output panel. The newest answer is at its top, since the panel cannot scroll an old one out of view above. */
export class Output implements vscode.Disposable {
  private readonly channel = vscode.window.createOutputChannel('WSM', LANGUAGE);
  private entries: string[] = [];
  private timer: NodeJS.Timeout | undefined;

  show(text: string): void {
    this.entries = [text, ...this.entries].slice(0, MOST_ENTRIES);
    const whole = `${this.entries.join('\n\n──── Earlier ────\n\n')}\n`;
    this.channel.replace(whole);
    this.channel.show(true);
    clearTimeout(this.timer);
    this.revealTop(whole, MOST_LOOKS);
  }

  dispose(): void {
    clearTimeout(this.timer);
    this.channel.dispose();
  }

  private revealTop(whole: string, looks: number): void {
    this.timer = setTimeout(() => {
      const editor = vscode.window.visibleTextEditors.find(({ document }) => document.languageId === LANGUAGE);
      if (editor?.document.getText().replaceAll('\r\n', '\n') === whole)
        editor.revealRange(new vscode.Range(0, 0, 0, 0), vscode.TextEditorRevealType.AtTop);
      else if (looks > 1) this.revealTop(whole, looks - 1);
    }, MILLISECONDS_BETWEEN_LOOKS);
  }
}
