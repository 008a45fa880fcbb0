import {
  type ClientCapabilities,
  type Connection,
  DiagnosticSeverity,
  type Diagnostic as LspDiagnostic,
  TextDocuments,
} from 'vscode-languageserver';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { type Diagnostic, fullMessage } from '../base/diagnostic';
import { memoized } from '../base/lazy';
import type { Access } from '../data/source';
import { toProcess } from '../jobs/channels';
import type { JobResult } from '../jobs/job';
import { JobWorker, type Running } from '../jobs/job-worker';
import { OpenDocument } from './document';
import { Identities } from './identities';
import { unsavedWarnings } from './unsaved-data';

/** A check that ends this soon publishes once, which keeps its warnings from blinking at each key. */
const MILLISECONDS_BEFORE_QUICK_DIAGNOSTICS = 60;
/** Polling sees what file watchers miss: files outside the workspace, and editors that have no watcher. */
const MILLISECONDS_BETWEEN_POLLS = 500;

const SEVERITIES = {
  error: DiagnosticSeverity.Error,
  warning: DiagnosticSeverity.Warning,
  info: DiagnosticSeverity.Information,
};

export function toLspDiagnostic(
  document: OpenDocument,
  diagnostic: Diagnostic,
  client: ClientCapabilities,
): LspDiagnostic {
  const { severity, code, span } = diagnostic;
  const related = client.textDocument?.publishDiagnostics?.relatedInformation ? diagnostic.related : undefined;
  return {
    range: document.rangeOf(span),
    severity: SEVERITIES[severity],
    code,
    source: 'wsm',
    message: fullMessage(diagnostic),
    relatedInformation: related && [
      { location: { uri: document.text.uri, range: document.rangeOf(related.span) }, message: related.message },
    ],
  };
}

export function diagnosticsOf({ checked, analysis, failure, isVersion }: OpenDocument): Diagnostic[] {
  // An old version cannot be mended, and today's data may not be what it was written for.
  if (isVersion) return [];
  const failed: Diagnostic[] = failure
    ? [{ severity: 'error', code: 'failed', message: failure, span: { start: 0, end: 1 } }]
    : [];
  return checked?.diagnostics ?? [...failed, ...analysis.diagnostics];
}

/** The open documents. It keeps each one checked, on one worker, and its diagnostics published. */
export class Workspace {
  confinedTo: string[] | undefined;
  /** The paths of the files that have unsaved changes in the editor. */
  unsaved: string[] = [];
  /** Called when what is known of the documents has changed. */
  onChange: () => void = () => undefined;
  private readonly documents = new Map<string, OpenDocument>();
  private readonly worker = new JobWorker(toProcess);
  private readonly waiting = new Set<OpenDocument>();
  private checking: { document: OpenDocument; running: Running<JobResult> } | undefined;

  constructor(
    private readonly connection: Connection,
    private readonly client: () => ClientCapabilities,
  ) {
    const texts = new TextDocuments(TextDocument);
    // They outlive a document's closing, as its results do.
    const identitiesIn = memoized((_uri: string) => new Identities());
    texts.onDidOpen(({ document }) =>
      this.documents.set(document.uri, new OpenDocument(document, identitiesIn(document.uri))),
    );
    texts.onDidChangeContent(({ document }) => this.changed(this.documents.get(document.uri) as OpenDocument));
    texts.onDidClose(({ document }) => this.close(document.uri));
    texts.listen(connection);
    connection.onDidChangeWatchedFiles(() => this.pollData());
    setInterval(() => this.pollData(), MILLISECONDS_BETWEEN_POLLS).unref();
  }

  get(uri: string): OpenDocument | undefined {
    return this.documents.get(uri);
  }

  accessFrom(folder: string | undefined): Access {
    return { folder, confinedTo: this.confinedTo };
  }

  confineTo(folders: string[] | undefined): void {
    this.confinedTo = folders;
    for (const document of this.documents.values()) if (document.dropChangedOutlines(true)) this.changed(document);
  }

  noteUnsaved(paths: string[]): void {
    this.unsaved = paths;
    for (const document of this.documents.values()) this.publish(document);
  }

  private pollData(): void {
    for (const document of this.documents.values()) if (document.dropChangedOutlines()) this.changed(document);
  }

  private close(uri: string): void {
    const document = this.documents.get(uri) as OpenDocument;
    if (this.checking?.document === document) this.checking.running.cancel();
    this.documents.delete(uri);
    this.waiting.delete(document);
    this.worker.forget(uri);
    this.connection.sendDiagnostics({ uri, diagnostics: [] });
  }

  private isCurrent(document: OpenDocument, revision: number): boolean {
    return this.documents.get(document.text.uri) === document && document.revision === revision;
  }

  private changed(document: OpenDocument): void {
    document.changed();
    const { revision } = document;
    setTimeout(() => {
      if (this.isCurrent(document, revision) && !document.isChecked) this.publish(document);
    }, MILLISECONDS_BEFORE_QUICK_DIAGNOSTICS);
    this.waiting.add(document);
    if (this.checking?.document === document) this.checking.running.cancel();
    this.checkNext();
  }

  private async checkNext(): Promise<void> {
    const [document] = this.waiting;
    if (!document || this.checking) return;
    this.waiting.delete(document);
    const { revision, text, folder } = document;
    const job = {
      mode: 'check',
      text: text.getText(),
      access: this.accessFrom(folder),
      document: text.uri,
      isInBackground: true,
    } as const;
    const running = this.worker.start(job, {
      onOutlines: (outlines) => job.access.confinedTo === this.confinedTo && document.learn(outlines),
    });
    this.checking = { document, running };
    const ending = await running.ending;
    this.checking = undefined;
    if (this.isCurrent(document, revision) && ending.kind !== 'cancelled') {
      if (ending.kind === 'done') document.checked = ending.result;
      else document.failure = ending.message;
      this.publish(document);
      document.wake();
    }
    this.checkNext();
  }

  private publish(document: OpenDocument): void {
    const { uri, version } = document.text;
    const unsaved =
      document.isVersion || this.unsaved.length === 0 ? [] : unsavedWarnings(document.analysis, this.unsaved);
    this.connection.sendDiagnostics({
      uri,
      version,
      diagnostics: [...diagnosticsOf(document), ...unsaved].map((diagnostic) =>
        toLspDiagnostic(document, diagnostic, this.client()),
      ),
    });
    this.onChange();
  }
}
