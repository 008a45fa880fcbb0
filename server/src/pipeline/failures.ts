import type { Diagnostic } from '../base/diagnostic';
import { sweptAtEach } from '../model/sweep';
import type { FileResult, ProblemSummary } from './results';

function diagnosticsOf(entries: ProblemSummary[]): Diagnostic[] {
  const failed = entries.filter(({ failure }) => failure);
  const severity = failed.length < entries.length ? 'warning' : 'error';
  return (['infeasible', 'unknown'] as const).flatMap((status) => {
    const some = failed.filter(({ failure }) => failure === status);
    const last = some.at(-1);
    if (!last?.error) return [];
    if (!last.sweep) return last.error;
    const where = sweptAtEach(some.flatMap(({ sweep }) => sweep ?? []));
    return { ...last.error, severity, message: `There is no answer for ${where}. ${last.error.message}` };
  });
}

/** Adds the errors of the problems that have no answer. In a sweep they are warnings, unless no entry has one. */
export function withFailures(result: FileResult): FileResult {
  const indices = new Set(result.problems.flatMap(({ failure, index }) => (failure ? index : [])));
  if (indices.size === 0) return result;
  const added = [...indices].flatMap((index) => diagnosticsOf(result.problems.filter((one) => one.index === index)));
  return { ...result, diagnostics: [...result.diagnostics, ...added].sort((a, b) => a.span.start - b.span.start) };
}
