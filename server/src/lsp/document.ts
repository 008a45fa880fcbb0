import { dirname } from 'node:path';
import type { Range, WorkspaceEdit } from 'vscode-languageserver';
import type { TextDocument } from 'vscode-languageserver-textdocument';
import { type Edit, Fault, type Span } from '../base/diagnostic';
import { stampOf } from '../data/files';
import { type DataSource, type Outline, requestKey } from '../data/source';
import { problemPlaces } from '../ide/problems';
import type { View } from '../ide/view';
import { type Analysis, analyze } from '../model/analyze';
import { lastingFacts } from '../pipeline/hover-facts';
import { parseStatementAt } from '../syntax/parse';
import type { Identities, TrackedProblem } from './identities';
import { originOf } from './origin';

const MOST_OUTLINES = 200;

export const pathOf = (uri: string): string | undefined => originOf(uri).path;

/** An open document. On this thread it knows only the outlines of its data; the checker's worker has the rest. */
export class OpenDocument {
  readonly folder: string | undefined;
  readonly isVersion: boolean;
  /** Goes up whenever the text or its data changes. A result for another revision is never shown. */
  revision = 0;
  checked: View['checked'];
  /** Why the slow check of this revision has no result. */
  failure: string | undefined;
  private readonly outlines = new Map<string, Outline>();

  private analyzed: Analysis | undefined;
  /** The last one that was made with the outlines as they are, perhaps of an earlier text. */
  private lastAnalyzed: Analysis | undefined;
  private lasting: View['lasting'];
  private waiters: (() => void)[] = [];

  constructor(
    readonly text: TextDocument,
    private readonly identities: Identities,
  ) {
    const { path, isVersion } = originOf(text.uri);
    this.isVersion = isVersion;
    this.folder = path && dirname(path);
  }

  /** Enough for a completion, which looks only at the names above. Typing within a statement changes none of those. */
  viewAbove(offset: number): View | undefined {
    const [last, text] = [this.lastAnalyzed, this.text.getText()];
    const start = last?.tree.statements.findLast((statement) => statement.start < offset)?.start;
    if (this.analyzed || !last || start === undefined || !text.startsWith(last.tree.text.slice(0, start)))
      return undefined;
    const tree = parseStatementAt(text, start, offset);
    const needsData =
      last.loads.some(({ outline }) => !outline) || tree?.statements[0].tokens.some(({ image }) => image === 'load');
    return tree && !needsData
      ? { analysis: { ...last, tree }, checked: this.checked, lasting: this.lasting }
      : undefined;
  }

  get analysis(): Analysis {
    const source: DataSource = {
      outline: (request) => this.outlines.get(requestKey(request)),
      sheet() {
        throw new Fault('not-read', 'Data is read only by workers.');
      },
    };
    this.analyzed ??= analyze(this.text.getText(), source);
    this.lastAnalyzed = this.analyzed;
    return this.analyzed;
  }

  get problems(): TrackedProblem[] {
    return this.identities.in(this.text.getText(), () => problemPlaces(this.analysis));
  }

  get view(): View {
    return { analysis: this.analysis, checked: this.checked, lasting: this.lasting };
  }

  get isChecked(): boolean {
    return this.checked !== undefined || this.failure !== undefined;
  }

  get hasOutlines(): boolean {
    return this.isChecked || this.analysis.loads.every(({ outline }) => outline !== undefined);
  }

  rangeOf({ start, end }: Span): Range {
    return { start: this.text.positionAt(start), end: this.text.positionAt(end) };
  }

  editOf(edits: Edit[]): WorkspaceEdit {
    return {
      changes: { [this.text.uri]: edits.map(({ span, text }) => ({ range: this.rangeOf(span), newText: text })) },
    };
  }

  changed(): void {
    this.revision++;
    if (this.checked?.hoverFacts) this.lasting = lastingFacts(this.checked.hoverFacts);
    this.analyzed = this.checked = this.failure = undefined;
  }

  /** Outlines outlive the text that asked for them, since a half-typed `load` comes and goes. */
  learn(outlines: Map<string, Outline>): void {
    for (const [key, outline] of outlines) {
      const known = this.outlines.get(key);
      if (known?.stamp !== outline.stamp || known.file !== outline.file) this.analyzed = this.lastAnalyzed = undefined;
      this.outlines.delete(key);
      this.outlines.set(key, outline);
    }
    for (const key of this.outlines.keys())
      if (this.outlines.size > outlines.size + MOST_OUTLINES) this.outlines.delete(key);
    this.wake();
  }

  /** Forgets the outlines of the files that have changed, and tells whether there were any. */
  dropChangedOutlines(dropsAll = false): boolean {
    const changed = [...this.outlines].filter(
      ([, { file, stamp }]) => dropsAll || (file !== undefined && stampOf(file) !== stamp),
    );
    for (const [key] of changed) this.outlines.delete(key);
    if (changed.length > 0) this.lastAnalyzed = undefined;
    return changed.length > 0;
  }

  wake(): void {
    for (const waiter of this.waiters.splice(0)) waiter();
  }

  /** Waits until `isReady`, but no longer than `milliseconds`. */
  async settle(isReady: () => boolean, milliseconds: number): Promise<void> {
    const deadline = performance.now() + milliseconds;
    while (!isReady() && performance.now() < deadline) {
      await new Promise<void>((resolve) => {
        const timer = setTimeout(resolve, deadline - performance.now());
        this.waiters.push(() => resolve(clearTimeout(timer)));
      });
    }
  }
}
