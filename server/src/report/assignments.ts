import type { Evaluation } from '../answer/evaluate';
import type { ProblemResult } from '../pipeline/results';
import { csvOf } from './csv';
import type { AssignmentRow } from './result';
import { sweptCells, sweptNames } from './sweeps';

/** A row for each target, or for each part of one. Undefined where the set has no assignment, or it was not kept. */
export function assignmentRows({ targets, selected }: Evaluation): AssignmentRow[] | undefined {
  if (!targets) return undefined;
  const { names, places, entries, weights, measure, loading } = targets;
  return Array.from(targets.targets, (target, row) => ({
    target: names[target],
    pick: selected[places[row]] ?? null,
    [measure]: places[row] < 0 ? null : entries[row],
    weight: weights[row],
    ...(loading && { part: loading.parts[row] }),
  }));
}

/** Several problems get a first column that tells them apart, and a sweep one for its value. */
export function assignmentsCsv(problems: ProblemResult[]): string {
  const served = problems.flatMap(({ outcome, ...problem }) => (outcome?.targets ? [{ ...problem, outcome }] : []));
  const hasProblem = new Set(served.map(({ index }) => index)).size > 1;
  const swept = sweptNames(served);
  const measures = (['distance', 'similarity'] as const).filter((one) =>
    served.some(({ outcome }) => outcome.targets?.measure === one),
  );
  const parts = served.some(({ outcome }) => outcome.targets?.loading) ? (['part'] as const) : [];
  const fields = ['target', 'pick', ...measures, 'weight', ...parts] as const;
  const rows = served.flatMap(({ name, index, k, sweep, outcome }) => {
    const leading = [
      ...(hasProblem ? [name ?? String(index + 1)] : []),
      ...sweptCells(swept, sweep ?? { name: 'k', value: k }),
    ];
    return (assignmentRows(outcome) ?? []).map((row) => [
      ...leading,
      ...fields.map((field) => String(row[field] ?? (field === 'part' ? 1 : ''))),
    ]);
  });
  return csvOf([[...(hasProblem ? ['problem'] : []), ...swept, ...fields], ...rows]);
}
