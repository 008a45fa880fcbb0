import type { FromPage, ToPage } from '../page-data';

type Choices = Record<string, string>;

declare const acquireVsCodeApi:
  | (() => { postMessage(message: FromPage): void; getState(): Choices | undefined; setState(state: Choices): void })
  | undefined;

/** Undefined in a page on its own. */
export const editor = typeof acquireVsCodeApi === 'function' ? acquireVsCodeApi() : undefined;

/** What the reader has chosen in the page's lists. It outlives a reload. */
export const keptChoices = (): Choices => (editor ? editor.getState() : history.state) ?? {};

export function keepChoice(key: string, value: string): void {
  const choices = { ...keptChoices(), [key]: value };
  if (editor) editor.setState(choices);
  else history.replaceState(choices, '');
}

export function onMessage(handle: (message: ToPage) => void): void {
  if (editor) window.addEventListener('message', ({ data }: MessageEvent<ToPage>) => handle(data));
}
