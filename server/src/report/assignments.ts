import type { ProblemResult } from '../pipeline/results';
import { csvOf } from './csv';

/** A row for each target. Several problems get a first column that tells them apart, and a sweep one for k. */
export function assignmentsCsv(problems: ProblemResult[]): string {
  const served = problems.flatMap(({ details, outcome, ...problem }) =>
    details?.targets && outcome ? [{ ...problem, ...details.targets, ids: outcome.selected }] : [],
  );
  const [hasProblem, hasK] = [new Set(served.map(({ index }) => index)).size > 1, served.some(({ sweep }) => sweep)];
  const measures = (['distance', 'similarity'] as const).filter((one) => served.some(({ measure }) => measure === one));
  const header = [...(hasProblem ? ['problem'] : []), ...(hasK ? ['k'] : []), 'target', 'pick', ...measures, 'weight'];
  const rows = served.flatMap(({ name, index, k, names, places, entries, weights, measure, ids }) =>
    names.map((target, at) => [
      ...(hasProblem ? [name ?? String(index + 1)] : []),
      ...(hasK ? [String(k)] : []),
      target,
      ids[places[at]] ?? '',
      ...measures.map((one) => (one === measure && places[at] >= 0 ? String(entries[at]) : '')),
      String(weights[at]),
    ]),
  );
  return csvOf([header, ...rows]);
}
