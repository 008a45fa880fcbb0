import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { onTestFinished, vi } from 'vitest';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { connect } from './connect.mjs';
import { folderWith, WSM } from './files';

export const CURSOR = '‸';

export const eventually = (check) => vi.waitFor(check, { timeout: 30_000, interval: 20 });

/** `wsm lsp` in a folder of files, for one test. */
export async function startServer(files = {}, initializationOptions = { hasOwnCommands: true }, capabilities?) {
  const folder = folderWith(files);
  const { connection, heard, asked, offered, stop, pid } = await connect(WSM, initializationOptions, capabilities);
  onTestFinished(stop);

  /** Opens a text. A ‸ in it marks the cursor. */
  async function open(marked, uri = pathToFileURL(join(folder, 'a.wsm')).href) {
    let document: TextDocument;
    let position = {};
    const take = (text) => {
      document = TextDocument.create(uri, 'wsm', (document?.version ?? 0) + 1, text.replace(CURSOR, ''));
      position = document.positionAt(Math.max(0, text.indexOf(CURSOR)));
      return document.getText();
    };
    const ask = (method, params = {}) =>
      connection.sendRequest(`textDocument/${method}`, { textDocument: { uri }, position, ...params });
    const text = take(marked);
    await connection.sendNotification('textDocument/didOpen', {
      textDocument: { uri, languageId: 'wsm', version: 1, text },
    });
    // Inlay hints are answered once the slow check has ended.
    const checked = () => ask('inlayHint', { range: { start: position, end: position } });
    await checked();
    return {
      uri,
      ask,
      checked,
      async change(next) {
        const changed = take(next);
        await connection.sendNotification('textDocument/didChange', {
          textDocument: { uri, version: document.version },
          contentChanges: [{ text: changed }],
        });
        await checked();
      },
      close: () => connection.sendNotification('textDocument/didClose', { textDocument: { uri } }),
      diagnostics: () =>
        heard.findLast(({ method, params }) => method === 'textDocument/publishDiagnostics' && params.uri === uri)
          ?.params.diagnostics,
      lenses: async () => (await ask('codeLens')).map(({ command }) => command.title),
      run: (mode, token?, identity = '0') =>
        connection.sendRequest('wsm/run', { uri, identity, mode, timeLimit: 100 }, ...(token ? [token] : [])),
      textOf: (range) => document.getText(range),
      after: (edits) => TextDocument.applyEdits(document, edits.changes?.[uri] ?? edits),
      cursor: () => ({ start: position, end: position }),
    };
  }
  return { folder, connection, heard, asked, offered, open, pid, stop };
}
