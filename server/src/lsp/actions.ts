import * as lsp from 'vscode-languageserver';
import type { Span } from '../base/diagnostic';
import { leastTravelRewrites } from '../ide/least-travel';
import type { OpenDocument } from './document';
import { commandsOn } from './lenses';
import { APPLY_FIX } from './protocol';
import { diagnosticsOf, toLspDiagnostic } from './workspace';

/** The code actions: quick fixes and, for an editor that may draw no lenses, the lenses' commands. */

const overlaps = (a: Span, b: Span): boolean => a.start <= b.end && b.start <= a.end;

function fixesAt(document: OpenDocument, span: Span, client: lsp.ClientCapabilities): lsp.CodeAction[] {
  const diagnostics = diagnosticsOf(document);
  const fixes = diagnostics
    .filter((diagnostic) => overlaps(diagnostic.span, span))
    .flatMap((diagnostic) => (diagnostic.fixes ?? []).map((fix) => ({ ...fix, diagnostic })));
  const rewrites = document.isVersion ? [] : leastTravelRewrites(document.analysis, diagnostics, span);
  const measurings = (document.checked?.problems ?? []).flatMap(({ guarantee: { measuring } }) =>
    measuring && overlaps(measuring.span, span) ? [{ ...measuring.fix, diagnostic: undefined }] : [],
  );
  return [...fixes, ...measurings.slice(-1), ...rewrites].map(({ title, edits, diagnostic }, at) => ({
    title,
    kind: lsp.CodeActionKind.QuickFix,
    isPreferred: (at < fixes.length && client.textDocument?.codeAction?.isPreferredSupport) || undefined,
    diagnostics: diagnostic && [toLspDiagnostic(document, diagnostic, client)],
    edit: document.editOf(edits),
  }));
}

export function actionsAt(
  document: OpenDocument,
  { range, context: { only } }: lsp.CodeActionParams,
  client: lsp.ClientCapabilities,
  offersRuns: boolean,
): (lsp.CodeAction | lsp.Command)[] {
  const span = { start: document.text.offsetAt(range.start), end: document.text.offsetAt(range.end) };
  const isWanted = (kind: string): boolean => !only?.length || only.includes(kind);
  const fixes = isWanted(lsp.CodeActionKind.QuickFix) ? fixesAt(document, span, client) : [];
  const places = offersRuns && isWanted(lsp.CodeActionKind.Empty) ? document.problems : [];
  const chosen = places.filter((place) => overlaps(place.span, span));
  const runs = chosen.flatMap(({ identity, title }) =>
    commandsOn({ uri: document.text.uri, identity }).map((command) =>
      chosen.length > 1 ? { ...command, title: `${command.title}: ${title}` } : command,
    ),
  );
  if (client.textDocument?.codeAction?.codeActionLiteralSupport)
    return [...fixes, ...runs.map((command) => ({ title: command.title, command }))];
  // Without literals an action is a command, which can edit only by asking the editor to.
  const applicable = client.workspace?.applyEdit ? fixes : [];
  return [...applicable.map(({ title, edit }) => lsp.Command.create(title, APPLY_FIX, edit)), ...runs];
}
