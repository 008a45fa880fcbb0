import { addOnce, type Diagnostic, fullMessage, type Span, unlessFault } from '../base/diagnostic';
import { Lines } from '../base/lines';
import { poll } from '../base/work';
import type { DataWarning } from '../library/environment';
import type { Analysis } from '../model/analyze';
import type { ProblemStatement } from '../model/problem';
import type { ProblemWarning } from './results';

const isAlike = (a: Diagnostic, b: Diagnostic): boolean => a.span.start === b.span.start && a.message === b.message;

const holds = (statements: Span[], site: Span): boolean =>
  statements.some(({ start, end }) => start <= site.start && site.end <= end);

function isSpared({ ground, constraints }: ProblemStatement, { unlessExcluded: id }: DataWarning): boolean {
  if (id === undefined) return false;
  const isExcluded = (): boolean =>
    constraints().some(
      ({ constraint: { fixed } }) => fixed?.arePicked === false && fixed.items.includes(ground.items.ids().indexOf(id)),
    );
  return unlessFault(isExcluded) === true;
}

/** Adds each warning about the data to `diagnostics`, once. Returns the ones that bear on a problem. */
export function gatherWarnings(
  analysis: Analysis,
  diagnostics: Diagnostic[],
): (problem: ProblemStatement) => ProblemWarning[] {
  const found: { diagnostic: Diagnostic; problems: Set<ProblemStatement> }[] = [];
  const variants = new Set(analysis.problems.flatMap(({ variant }) => variant ?? []));
  const all = [undefined, ...variants].flatMap((variant) =>
    (variant ?? analysis).warnings.map((warning) => ({ warning, variant })),
  );
  for (const { warning, variant } of all) {
    poll();
    const diagnostic = warning.find();
    if (!diagnostic) continue;
    const resting = analysis.problems.filter(
      (problem) =>
        (variant ? problem.variant === variant : !holds(problem.variant?.restated ?? [], warning.site)) &&
        holds(problem.statements(), warning.site),
    );
    const affected = resting.filter((problem) => !isSpared(problem, warning));
    if (resting.length > 0 && affected.length === 0) continue;
    const earlier = found.find((other) => isAlike(other.diagnostic, diagnostic));
    if (earlier) for (const problem of affected) earlier.problems.add(problem);
    else found.push({ diagnostic, problems: new Set(affected) });
    addOnce(diagnostics, diagnostic);
  }
  if (found.length === 0) return () => [];
  const lines = new Lines(analysis.tree.text);
  return (problem) =>
    found
      .filter(({ problems }) => problems.has(problem))
      .map(({ diagnostic }) => ({
        code: diagnostic.code,
        message: fullMessage(diagnostic),
        line: lines.place(diagnostic.span.start).line,
      }));
}
