import { spawn } from 'node:child_process';
import { createMessageConnection, StreamMessageReader, StreamMessageWriter } from 'vscode-languageserver/node';

const formats = ['markdown', 'plaintext'];

/** What a current editor says that it can take. */
export const CAPABLE = {
  textDocument: {
    hover: { contentFormat: formats },
    completion: {
      completionItem: { snippetSupport: true, documentationFormat: formats },
      completionItemKind: { valueSet: [19, 20] },
    },
    signatureHelp: {
      signatureInformation: { documentationFormat: formats, parameterInformation: { labelOffsetSupport: true } },
    },
    documentSymbol: { hierarchicalDocumentSymbolSupport: true, symbolKind: { valueSet: [24] } },
    codeAction: { codeActionLiteralSupport: { codeActionKind: { valueSet: ['quickfix'] } }, isPreferredSupport: true },
    rename: { prepareSupport: true },
    publishDiagnostics: { relatedInformation: true },
  },
};

/** Starts `wsm lsp` and speaks to it over stdio, as any editor would. */
export async function connect(command, initializationOptions, capabilities = CAPABLE, flags = []) {
  const server = spawn(process.execPath, [command, 'lsp', ...flags], { stdio: ['pipe', 'pipe', 'inherit'] });
  const connection = createMessageConnection(
    new StreamMessageReader(server.stdout),
    new StreamMessageWriter(server.stdin),
  );
  const heard = [];
  connection.onNotification((method, params) => void heard.push({ method, params }));
  const asked = [];
  connection.onRequest((method, params) => {
    asked.push({ method, params });
    return { 'window/showDocument': { success: true }, 'workspace/applyEdit': { applied: true } }[method] ?? null;
  });
  connection.listen();
  const { capabilities: offered } = await connection.sendRequest('initialize', {
    processId: process.pid,
    rootUri: null,
    capabilities,
    initializationOptions,
  });
  await connection.sendNotification('initialized', {});
  const stop = () => {
    connection.dispose();
    server.kill();
  };
  return { connection, heard, asked, offered, stop, pid: server.pid };
}
