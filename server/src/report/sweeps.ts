import { listed } from '../base/wording';
import { type Sweep, sweptValue } from '../model/sweep';
import type { ProblemSummary, ProblemWarning } from '../pipeline/results';

/** Only for the entries of a sweep. */
export const sweepOf = ({ sweep }: ProblemSummary): Sweep => sweep as Sweep;

/** As in "each k from 3 to 6". */
export function spanOfSweep(entries: ProblemSummary[]): string {
  const shown = entries.map((entry) => sweptValue(sweepOf(entry)));
  const { name, values } = sweepOf(entries[0]);
  const isRising = values.every((value, at) => at === 0 || value > values[at - 1]);
  return isRising ? `each ${name} from ${shown[0]} to ${shown.at(-1)}` : `each ${name} of ${listed(shown)}`;
}

/** The names of what these problems sweep. An export has a column for each. */
export const sweptNames = (problems: Pick<ProblemSummary, 'sweep'>[]): string[] => [
  ...new Set(problems.flatMap(({ sweep }) => sweep?.name ?? [])),
];

export const sweptCells = (names: string[], sweep?: Pick<Sweep, 'name' | 'value'>): string[] =>
  names.map((name) => (sweep?.name === name ? String(sweep.value) : ''));

export const warningsOfAll = (entries: ProblemSummary[]): ProblemWarning[] => [
  ...new Map(
    entries.flatMap(({ warnings }) => warnings.map((one) => [`${one.line} ${one.message}`, one] as const)),
  ).values(),
];

/** Each problem's entries: one, or one for each value of a sweep. */
export function byStatement<T extends ProblemSummary>(problems: T[]): T[][] {
  const groups = new Map<number, T[]>();
  for (const problem of problems) groups.set(problem.index, [...(groups.get(problem.index) ?? []), problem]);
  return [...groups.values()];
}

/** The entry whose guarantee holds for all that have an answer. Of equals, it is the last. */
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
