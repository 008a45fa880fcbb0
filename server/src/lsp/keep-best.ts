import type { Outcome, ProblemResult } from '../pipeline/results';

/** Values this near each other, as a share of themselves, are one value. */
const NEAR_TIE = 1e-12;

const signOf = ({ sense }: Outcome): number => (sense === 'maximize' ? 1 : -1);

const worthOf = (outcome: Outcome): number => signOf(outcome) * outcome.value;

const boundOf = (outcome: Outcome): number =>
  signOf(outcome) * (outcome.upperBound ?? outcome.lowerBound ?? signOf(outcome) * Infinity);

const othersIn = ({ alternatives = [], why = [] }: Outcome): number => alternatives.length + why.length;

/** By value, then by how much is proven of it, and then by how many other plans come with it. */
function beats({ outcome: old }: ProblemResult, { outcome: fresh }: ProblemResult): boolean {
  if (!old || !fresh) return old !== undefined;
  const lead = worthOf(old) - worthOf(fresh);
  if (Math.abs(lead) > NEAR_TIE * Math.abs(worthOf(old))) return lead > 0;
  if (boundOf(old) !== boundOf(fresh)) return boundOf(old) < boundOf(fresh);
  return othersIn(old) > othersIn(fresh);
}

/** For each entry of an unchanged problem, the better of the two results. */
export const bestOf = (earlier: ProblemResult[], later: ProblemResult[]): ProblemResult[] =>
  later.map(
    (fresh) =>
      earlier.find((old) => old.k === fresh.k && old.sweep?.value === fresh.sweep?.value && beats(old, fresh)) ?? fresh,
  );
