import * as vscode from 'vscode';
import { LanguageClient, TransportKind } from 'vscode-languageclient/node';
import type { Notifications, Requests, StartOptions } from '../../server/src/lsp/protocol';
import { OPEN_GUIDE } from '../../server/src/lsp/protocol';

/** The language server, with types on what is asked of it. */
export class Server {
  private readonly client: LanguageClient;
  /** As the server last heard it. */
  private unsaved = '';

  constructor(context: vscode.ExtensionContext, examples: vscode.Uri) {
    const confinement = (): string[] | undefined =>
      vscode.workspace.isTrusted
        ? undefined
        : [examples, ...(vscode.workspace.workspaceFolders ?? []).map(({ uri }) => uri)].map(({ fsPath }) => fsPath);
    const module = context.asAbsolutePath('dist/server.js');
    const initializationOptions = (): StartOptions => ({ hasOwnCommands: true, confinedTo: confinement() });
    this.client = new LanguageClient(
      'wsm',
      'WSM Language Server',
      { module, transport: TransportKind.ipc },
      {
        documentSelector: [{ language: 'wsm' }],
        initializationOptions,
        markdown: { isTrusted: { enabledCommands: [OPEN_GUIDE] } },
      },
    );
    const tellAccess = (): Promise<void> =>
      this.client.sendNotification('wsm/access', { confinedTo: confinement() } satisfies Notifications['wsm/access']);
    context.subscriptions.push(
      vscode.workspace.onDidGrantWorkspaceTrust(tellAccess),
      vscode.workspace.onDidChangeWorkspaceFolders(tellAccess),
      vscode.workspace.onDidChangeTextDocument(() => this.tellUnsaved()),
      vscode.workspace.onDidSaveTextDocument(() => this.tellUnsaved()),
      vscode.workspace.onDidCloseTextDocument(() => this.tellUnsaved()),
    );
  }

  async start(): Promise<void> {
    await this.client.start();
    this.tellUnsaved();
  }

  private tellUnsaved(): void {
    const paths = vscode.workspace.textDocuments
      .filter(
        ({ isDirty, isClosed, uri, languageId }) =>
          isDirty && !isClosed && uri.scheme === 'file' && languageId !== 'wsm',
      )
      .map(({ uri }) => uri.fsPath);
    if (!this.client.isRunning() || paths.join('\n') === this.unsaved) return;
    this.unsaved = paths.join('\n');
    this.client.sendNotification('wsm/unsaved', { paths } satisfies Notifications['wsm/unsaved']);
  }

  stop(): Promise<void> {
    return this.client.stop();
  }

  ask<Name extends keyof Requests>(
    name: Name,
    params: Requests[Name][0],
    token?: vscode.CancellationToken,
  ): Promise<Requests[Name][1]> {
    return token ? this.client.sendRequest(name, params, token) : this.client.sendRequest(name, params);
  }

  on<Name extends keyof Notifications>(name: Name, handler: (params: Notifications[Name]) => void): vscode.Disposable {
    return this.client.onNotification(name, handler);
  }
}

/** Shows a failure as text: a notification would turn `[x](command:…)` in a user's cell into a link. */
export function showFailure(error: unknown): void {
  const message = error instanceof Error ? error.message : String(error);
  vscode.window.showErrorMessage(withoutLinks(message));
}

export const withoutLinks = (text: string): string => text.replaceAll('](', ']\u200b(');
