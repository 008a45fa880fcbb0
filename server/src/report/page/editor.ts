import type { FromPage, ToPage } from '../page-data';

declare const acquireVsCodeApi: (() => { postMessage(message: FromPage): void }) | undefined;

/** Undefined in a page on its own. */
export const editor = typeof acquireVsCodeApi === 'function' ? acquireVsCodeApi() : undefined;

export function onMessage(handle: (message: ToPage) => void): void {
  if (editor) window.addEventListener('message', ({ data }: MessageEvent<ToPage>) => handle(data));
}
