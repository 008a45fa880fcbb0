import { join } from 'node:path';
import * as lsp from 'vscode-languageserver';
import { URI } from 'vscode-uri';
import { Fault, unlessFault } from '../base/diagnostic';
import { listFolder } from '../data/files';
import { locate } from '../data/source';
import { COLOUR_KINDS, COLOUR_MODIFIERS, colours } from '../ide/colours';
import { type Completion, complete, completionNeeds, type FolderLister } from '../ide/completion';
import { hoverAt } from '../ide/hover';
import {
  dataLinks,
  definitionAt,
  inlayHints,
  type OutlineEntry,
  outline,
  referencesAt,
  rename,
} from '../ide/navigation';
import { signatureAt } from '../ide/signature';
import { format } from '../syntax/format';
import { documentationFor, kindFor, markupFor } from './abilities';
import { actionsAt } from './actions';
import type { OpenDocument } from './document';
import type { StartOptions } from './protocol';
import { OPEN_GUIDE } from './protocol';
import type { Workspace } from './workspace';

/** The standard requests, each turned into a call of an `ide` function. */

export const capabilitiesFor = ({ textDocument }: lsp.ClientCapabilities): lsp.ServerCapabilities => ({
  textDocumentSync: lsp.TextDocumentSyncKind.Incremental,
  hoverProvider: true,
  // Not { or (: people press Enter after those for a new line, and would get the first offer.
  completionProvider: { triggerCharacters: ['.', '[', '"', '/'] },
  signatureHelpProvider: { triggerCharacters: ['(', ','], retriggerCharacters: [':'] },
  definitionProvider: true,
  referencesProvider: true,
  documentHighlightProvider: true,
  renameProvider: textDocument?.rename?.prepareSupport ? { prepareProvider: true } : true,
  documentSymbolProvider: true,
  documentLinkProvider: {},
  inlayHintProvider: true,
  codeLensProvider: {},
  codeActionProvider: textDocument?.codeAction?.codeActionLiteralSupport
    ? { codeActionKinds: [lsp.CodeActionKind.QuickFix] }
    : true,
  documentFormattingProvider: true,
  semanticTokensProvider: {
    full: true,
    legend: { tokenTypes: [...COLOUR_KINDS], tokenModifiers: [...COLOUR_MODIFIERS] },
  },
});

const GUIDE = URI.file(join(__dirname, '../docs/guarantees.md')).toString();

/** Typing never waits long: a hover says that it is still checking instead. */
const HOVER_PATIENCE_MS = 35;
/** For answers that are nothing without the data, such as the columns of a file that is read for the first time. */
const DATA_PATIENCE_MS = 2000;
/** Nobody waits for an inlay hint, so it may as well come late. */
const HINT_PATIENCE_MS = 60_000;

const COMPLETION_KINDS: Record<Completion['kind'], lsp.CompletionItemKind> = {
  keyword: lsp.CompletionItemKind.Keyword,
  builtin: lsp.CompletionItemKind.Function,
  name: lsp.CompletionItemKind.Variable,
  column: lsp.CompletionItemKind.Field,
  argument: lsp.CompletionItemKind.Property,
  value: lsp.CompletionItemKind.EnumMember,
  file: lsp.CompletionItemKind.File,
  folder: lsp.CompletionItemKind.Folder,
};

const SYMBOL_KINDS: Record<OutlineEntry['kind'], lsp.SymbolKind> = {
  ground: lsp.SymbolKind.Class,
  function: lsp.SymbolKind.Function,
  value: lsp.SymbolKind.Variable,
  assumption: lsp.SymbolKind.Boolean,
  problem: lsp.SymbolKind.Event,
};

/** Answers a fault as a failed request, whose message the editor shows. */
export async function refusing<T>(work: () => T | Promise<T>): Promise<T> {
  try {
    return await work();
  } catch (error) {
    if (!(error instanceof Fault)) throw error;
    throw new lsp.ResponseError(lsp.LSPErrorCodes.RequestFailed, error.fullMessage);
  }
}

function completionItem(
  document: OpenDocument,
  completion: Completion,
  order: number,
  { completionItem: takes, completionItemKind }: lsp.CompletionClientCapabilities = {},
): lsp.CompletionItem {
  const { label, kind, text, snippet, filter, detail, documentation, span } = completion;
  const isSnippet = takes?.snippetSupport === true && snippet !== undefined;
  return {
    label,
    detail,
    kind: kindFor(completionItemKind?.valueSet, COMPLETION_KINDS[kind], lsp.CompletionItemKind.Value),
    documentation: documentation && documentationFor(takes?.documentationFormat, documentation),
    filterText: filter,
    sortText: String(order).padStart(6, '0'),
    insertTextFormat: isSnippet ? lsp.InsertTextFormat.Snippet : lsp.InsertTextFormat.PlainText,
    textEdit: lsp.TextEdit.replace(document.rangeOf(span), isSnippet ? snippet : text),
  };
}

export function serveFeatures(
  connection: lsp.Connection,
  workspace: Workspace,
  client: () => lsp.ClientCapabilities,
  options: () => StartOptions,
): void {
  const on =
    <Params extends { textDocument: { uri: string }; position?: lsp.Position }, Result>(
      answer: (document: OpenDocument, offset: number, params: Params) => Result,
    ) =>
    (params: Params): Result | null => {
      const document = workspace.get(params.textDocument.uri);
      return document ? answer(document, params.position ? document.text.offsetAt(params.position) : 0, params) : null;
    };
  const whenChecked = (document: OpenDocument, patience = DATA_PATIENCE_MS): Promise<void> =>
    document.settle(() => document.isChecked, patience);
  const whenRead = (document: OpenDocument): Promise<void> =>
    document.settle(() => document.hasOutlines, DATA_PATIENCE_MS);

  connection.onHover(
    on(async (document, offset) => {
      // The wait is counted from here, so that the analysis is part of it.
      const waiting = whenChecked(document, HOVER_PATIENCE_MS);
      if (hoverAt(document.view, offset)?.isPartial) await waiting;
      const hover = hoverAt(
        { ...document.view, guide: options().hasOwnCommands ? `command:${OPEN_GUIDE}` : GUIDE },
        offset,
      );
      const formats = client().textDocument?.hover?.contentFormat;
      return hover && { range: document.rangeOf(hover.span), contents: markupFor(formats, hover.markdown) };
    }),
  );

  connection.onCompletion(
    on(async (document, offset) => {
      const above = document.viewAbove(offset);
      const needs = completionNeeds((above ?? document.view).analysis.tree, offset);
      if (needs === 'check') await whenChecked(document);
      else if (needs === 'outlines' && !above) await whenRead(document);
      const lister: FolderLister = (written) => {
        const folder = unlessFault(() => locate(written, workspace.accessFrom(document.folder)));
        return (folder ? listFolder(folder) : []).map((entry) => ({ name: entry.name, isFolder: entry.isDirectory() }));
      };
      return complete((needs !== 'check' && above) || document.view, offset, lister).map((completion, order) =>
        completionItem(document, completion, order, client().textDocument?.completion),
      );
    }),
  );

  connection.onSignatureHelp(
    on((document, offset) => {
      const signature = signatureAt(document.analysis.tree, offset);
      if (!signature) return null;
      const { label, documentation, activeParameter } = signature;
      const takes = client().textDocument?.signatureHelp?.signatureInformation;
      const parameters = signature.parameters.map((one) =>
        takes?.parameterInformation?.labelOffsetSupport ? one : { ...one, label: label.slice(...one.label) },
      );
      return {
        signatures: [{ label, parameters, documentation: documentationFor(takes?.documentationFormat, documentation) }],
        activeSignature: 0,
        activeParameter,
      };
    }),
  );

  connection.onDefinition(
    on((document, offset) => {
      const span = definitionAt(document.analysis, offset);
      return span && { uri: document.text.uri, range: document.rangeOf(span) };
    }),
  );

  connection.onReferences(
    on((document, offset, { context }) =>
      referencesAt(document.analysis, offset)
        .filter(({ role }) => context.includeDeclaration || role === 'use')
        .map(({ token }) => ({ uri: document.text.uri, range: document.rangeOf(token) })),
    ),
  );

  connection.onDocumentHighlight(
    on((document, offset) =>
      referencesAt(document.analysis, offset).map(({ token, role }) => ({
        range: document.rangeOf(token),
        kind: role === 'use' ? lsp.DocumentHighlightKind.Read : lsp.DocumentHighlightKind.Write,
      })),
    ),
  );

  connection.onPrepareRename(
    on((document, offset) => {
      const token = referencesAt(document.analysis, offset).find(
        (one) => one.token.start <= offset && offset <= one.token.end,
      )?.token;
      return token && document.rangeOf(token);
    }),
  );

  connection.onRenameRequest(
    on((document, offset, { newName }) => refusing(() => document.editOf(rename(document.analysis, offset, newName)))),
  );

  connection.onDocumentSymbol(
    on((document) => {
      const takes = client().textDocument?.documentSymbol;
      const symbols = outline(document.analysis).map(({ name, detail, kind, span, nameSpan }) => ({
        name,
        detail,
        kind: kindFor(takes?.symbolKind?.valueSet, SYMBOL_KINDS[kind], lsp.SymbolKind.Method),
        range: document.rangeOf(span),
        selectionRange: document.rangeOf(nameSpan),
      }));
      if (takes?.hierarchicalDocumentSymbolSupport) return symbols;
      return symbols.map(({ name, kind, range }) => ({ name, kind, location: { uri: document.text.uri, range } }));
    }),
  );

  connection.onDocumentLinks(
    on(async (document) => {
      await whenRead(document);
      return dataLinks(document.analysis).map(({ span, file }) => ({
        range: document.rangeOf(span),
        target: URI.file(file).toString(),
      }));
    }),
  );

  connection.languages.inlayHint.on(
    on(async (document) => {
      await whenChecked(document, HINT_PATIENCE_MS);
      return inlayHints(document.view).map(({ offset, label }) => ({
        position: document.text.positionAt(offset),
        label,
        kind: lsp.InlayHintKind.Type,
      }));
    }),
  );

  connection.onCodeAction(
    on(async (document, _, params) => {
      await whenChecked(document, 10 * HOVER_PATIENCE_MS);
      return actionsAt(document, params, client(), !options().hasOwnCommands);
    }),
  );

  connection.onDocumentFormatting(
    on((document) => {
      const { tree } = document.analysis;
      const formatted = format(tree);
      return formatted === tree.text
        ? []
        : [lsp.TextEdit.replace(document.rangeOf({ start: 0, end: tree.text.length }), formatted)];
    }),
  );

  connection.languages.semanticTokens.on(({ textDocument }) => {
    const [document, builder] = [workspace.get(textDocument.uri), new lsp.SemanticTokensBuilder()];
    for (const { span, kind, modifier } of document ? colours(document.analysis) : []) {
      const { line, character } = (document as OpenDocument).text.positionAt(span.start);
      builder.push(
        line,
        character,
        span.end - span.start,
        COLOUR_KINDS.indexOf(kind),
        modifier ? 1 << COLOUR_MODIFIERS.indexOf(modifier) : 0,
      );
    }
    return builder.build();
  });
}
