import { type Diagnostic, fullMessage, spanOf } from '../base/diagnostic';
import { Lines } from '../base/lines';
import { listed, quoted } from '../base/wording';
import type { Analysis } from '../model/analyze';
import { sweptAt } from '../model/sweep';
import type { FileResult, ProblemResult } from './results';

/** Warns of each problem whose answer has idle picks. A sweep is warned about once, at the first such value. */
export function withIdlePicks(result: FileResult, { problems: stated, tree }: Analysis): FileResult {
  const warnings = new Map<number, Diagnostic>();
  for (const { index, sweep, outcome } of result.problems) {
    const { idle = [] } = outcome ?? {};
    const statement = stated.find((one) => one.index === index)?.statement;
    if (idle.length === 0 || warnings.has(index) || !statement) continue;
    const picks = `${idle.length > 1 ? 'picks' : 'pick'} ${listed(idle.map(quoted))}`;
    warnings.set(index, {
      severity: 'warning',
      code: 'idle-picks',
      message: `${sweep ? `At ${sweptAt(sweep)}, the` : 'The'} ${picks} can be dropped with no loss.`,
      hint: 'Fewer picks would do, or the objective leaves out what the others are for.',
      span: spanOf(statement.tokens[0]),
      isAboutData: true,
    });
  }
  if (warnings.size === 0) return result;
  const lines = new Lines(tree.text);
  const warned = (problem: ProblemResult): ProblemResult => {
    const warning = warnings.get(problem.index);
    if (!warning) return problem;
    const beside = { code: warning.code, message: fullMessage(warning), line: lines.place(warning.span.start).line };
    return { ...problem, warnings: [...problem.warnings, beside] };
  };
  return {
    ...result,
    diagnostics: [...result.diagnostics, ...warnings.values()],
    problems: result.problems.map(warned),
  };
}
