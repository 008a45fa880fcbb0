import * as vscode from 'vscode';
import { complaintAbout, type Question } from '../../server/src/ide/wizard/interview';

export const BACK = Symbol('back');
/** No choice of the server's has this value. */
export const OTHER_FILE = '';

type Reading = [input: vscode.QuickPick<vscode.QuickPickItem> | vscode.InputBox, read: () => string[] | undefined];

/** A quick pick would draw `$(name)` in a user's header as an icon. */
const withoutIcons = (text: string): string => text.replaceAll('$(', '$\u200b(');

function listFor(question: Question): Reading {
  const { prompt, choices = [], suggested, least } = question;
  const more = question.takesFile
    ? [{ value: OTHER_FILE, label: 'Another file…', note: 'of people, or of travel times' }]
    : [];
  const items = [...choices, ...more].map(({ value, label, note }) => ({
    value,
    label: withoutIcons(label),
    description: note && `(${withoutIcons(note)})`,
  }));
  const list = vscode.window.createQuickPick<(typeof items)[number]>();
  const wanted = new Set(suggested);
  const ticked = items.filter(({ value }) => wanted.has(value));
  list.placeholder = prompt;
  list.canSelectMany = least !== undefined;
  list.items = items;
  if (list.canSelectMany) list.selectedItems = ticked;
  else list.activeItems = ticked;
  const read = (): string[] | undefined => {
    const answer = list.selectedItems.map(({ value }) => value);
    const complaint = answer[0] === OTHER_FILE ? undefined : complaintAbout(question, answer);
    if (complaint) list.placeholder = `${complaint} ${prompt}`;
    return complaint ? undefined : answer;
  };
  return [list, read];
}

function boxFor(question: Question): Reading {
  const box = vscode.window.createInputBox();
  box.prompt = question.prompt;
  box.value = question.suggested[0];
  const read = (): string[] | undefined => {
    const answer = [box.value.trim()];
    const complaint = complaintAbout(question, answer);
    box.validationMessage = complaint;
    return complaint ? undefined : answer;
  };
  box.onDidChangeValue(read);
  return [box, read];
}

/** Resolves to nothing if the user gives up. */
export function ask(
  question: Question,
  title: string,
  canGoBack: boolean,
): Promise<string[] | typeof BACK | undefined> {
  const [input, read] = question.choices ? listFor(question) : boxFor(question);
  input.title = withoutIcons(title);
  input.ignoreFocusOut = true;
  input.buttons = canGoBack ? [vscode.QuickInputButtons.Back] : [];
  return new Promise<string[] | typeof BACK | undefined>((resolve) => {
    input.onDidAccept(() => {
      const answer = read();
      if (answer) resolve(answer);
    });
    input.onDidTriggerButton(() => resolve(BACK));
    input.onDidHide(() => resolve(undefined));
    input.show();
  }).finally(() => input.dispose());
}
