import * as lsp from 'vscode-languageserver';
import { withoutMarkdown } from '../ide/markdown';

/** What the editor says that it can take. It is sent nothing else. */

/** The protocol's first version had this many kinds of completion and of symbol. */
const FIRST_KINDS = 18;

export const markupFor = (formats: lsp.MarkupKind[] | undefined, markdown: string): lsp.MarkupContent =>
  formats?.includes(lsp.MarkupKind.Markdown)
    ? { kind: lsp.MarkupKind.Markdown, value: markdown }
    : { kind: lsp.MarkupKind.PlainText, value: withoutMarkdown(markdown) };

/** An editor that names no format may know only bare strings. */
export const documentationFor = (
  formats: lsp.MarkupKind[] | undefined,
  markdown: string,
): string | lsp.MarkupContent => (formats ? markupFor(formats, markdown) : withoutMarkdown(markdown));

/** An editor that lists its kinds promises to cope with any other. */
export const kindFor = <Kind extends number>(listed: Kind[] | undefined, kind: Kind, fallback: Kind): Kind =>
  listed || kind <= FIRST_KINDS ? kind : fallback;
