import type { ProblemSummary } from '../pipeline/results';

/** Each problem's entries: one, or one for each k of a sweep. */
export function byStatement<T extends ProblemSummary>(problems: T[]): T[][] {
  const groups = new Map<number, T[]>();
  for (const problem of problems) groups.set(problem.index, [...(groups.get(problem.index) ?? []), problem]);
  return [...groups.values()];
}

/** The entry whose guarantee holds for all that have an answer. Of equals, it is the one with the largest k. */
export function weakestOf<T extends ProblemSummary>(entries: T[]): T {
  const ratioOf = ({ guarantee, failure }: T): number => (failure ? Infinity : (guarantee.bounds[0]?.ratio ?? 0));
  return entries.reduce((weakest, entry) => (ratioOf(entry) <= ratioOf(weakest) ? entry : weakest));
}

export function summaryAt(
  problems: ProblemSummary[] | undefined,
  index: number | undefined,
): ProblemSummary | undefined {
  const entries = problems?.filter((problem) => problem.index === index) ?? [];
  return entries.length > 0 ? weakestOf(entries) : undefined;
}
