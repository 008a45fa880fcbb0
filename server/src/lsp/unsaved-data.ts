import { type Diagnostic, fullMessage } from '../base/diagnostic';
import { Lines } from '../base/lines';
import { isSameFile, shardsOf } from '../data/files';
import type { Analysis } from '../model/analyze';
import type { ProblemWarning } from '../pipeline/results';

/** Data is read from the disk, though the editor shows the user something else. `unsaved` are those files' paths. */
export const unsavedWarnings = ({ loads }: Analysis, unsaved: string[]): Diagnostic[] =>
  loads
    .filter(({ outline }) =>
      unsaved.some(
        (path) =>
          outline?.file !== undefined &&
          (shardsOf(outline.file) ?? [outline.file]).some((file) => isSameFile(path, file)),
      ),
    )
    .map(({ request, span }) => ({
      severity: 'warning',
      code: 'unsaved-data',
      message: `${request.path} has unsaved changes, which are not read.`,
      hint: 'Save it, and run again.',
      span,
    }));

/** Those that bear on a problem, for beside its answer. */
export function unsavedBeside(analysis: Analysis, unsaved: string[], index: number): ProblemWarning[] {
  const statements = analysis.problems.find((problem) => problem.index === index)?.statements() ?? [];
  const lines = new Lines(analysis.tree.text);
  return unsavedWarnings(analysis, unsaved)
    .filter(({ span }) => statements.some(({ start, end }) => start <= span.start && span.end <= end))
    .map((warning) => ({
      code: warning.code,
      message: fullMessage(warning),
      line: lines.place(warning.span.start).line,
    }));
}
