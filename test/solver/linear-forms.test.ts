// Every linear form and every constraint's rows, against the plain formula on all the sets of a small problem.
import { expect, test } from 'vitest';
import { Constraint } from '../../server/src/engine/constraints/constraint';
import { structuresIn, trueValueOn } from '../../server/src/engine/objective';
import { LINEAR_FORMS } from '../../server/src/solver/proofs/linear-forms';
import { hasLinearConstraints, isLinearFunction, programOf, sumOf } from '../../server/src/solver/proofs/linearize';
import { capacityProblem } from '../support/capacities';
import { forSeeds, subsets, sum, upTo } from '../support/instances';
import { checked, job } from '../support/product';
import { sitingProblem } from '../support/siting';

const KINDS_OF_CONSTRAINT = Object.values(
  import.meta.glob('../../server/src/engine/constraints/*.ts', { eager: true }),
).flatMap((exported) => Object.values(exported).filter((one) => one?.prototype instanceof Constraint));

function drawn(roll, kinds) {
  const problem =
    roll.random() < 0.1
      ? capacityProblem(roll, { isWhole: false })
      : sitingProblem(roll, { n: roll.between(3, 6), hasRules: roll.random() < 0.5, ...kinds });
  if (job('check', problem.text).problems[0].failure) return undefined;
  const { instance } = checked(problem.text);
  const { included } = instance.region;
  const candidates = instance.region.candidates();
  const sets = subsets(candidates.length).map((places) => [...included, ...places.map((at) => candidates[at])]);
  return hasLinearConstraints(instance) ? { text: problem.text, instance, sets } : undefined;
}

/** The least that any row has to spare. */
function leastSlack(program, solution) {
  if (program.isInfeasible) return -Infinity;
  const { starts, indices, values, leasts } = program.finish({ terms: new Map() }).data;
  const termsOf = (row) => upTo(starts[row + 1] - starts[row]).map((at) => starts[row] + at);
  return Math.min(
    ...Array.from(leasts, (least, row) => sum(termsOf(row).map((at) => values[at] * solution[indices[at]])) - least),
  );
}

test("each linear form has its function's value on every feasible set, or on wild scales a little more", () => {
  const seen = new Set();
  forSeeds(600, (roll) => {
    const { text, instance, sets } = drawn(roll, { mostConstraints: 0 }) ?? {};
    if (!instance || !isLinearFunction(instance.objective, instance.n)) return;
    const { objective, n, region } = instance;
    const program = programOf(instance);
    const { constant, magnitude, terms } = sumOf(program, objective, n);
    const { low, high } = program.rangeOf({ constant, terms });
    const size = magnitude + high - low;
    const spare = text.includes('exponential') ? 3e-3 : /e-[78]|0000000|00000\d/.test(text) ? 1e-3 : 1e-9;
    for (const set of sets.filter((one) => region.contains(one))) {
      const solution = program.solutionAt(set);
      const value = constant + sum([...terms].map(([column, factor]) => factor * solution[column]));
      const excess = value - trueValueOn(objective, n, set);
      expect(excess, `${text} at ${set}`).toBeGreaterThanOrEqual(-1e-9 * size);
      expect(excess, `${text} at ${set}`).toBeLessThanOrEqual(spare * size);
      for (const { kind } of structuresIn(objective, n)) seen.add(kind);
    }
  });
  expect([...seen].sort()).toEqual(Object.keys(LINEAR_FORMS).sort());
});

test("each constraint's rows let every feasible set through, and nearly no other", () => {
  const seen = new Set();
  let refused = 0;
  let infeasible = 0;
  forSeeds(800, (roll) => {
    const { text, instance, sets } = drawn(roll, { objectives: ['cost'] }) ?? {};
    if (!instance) return;
    const program = programOf(instance);
    for (const { constructor: kind } of instance.region.constraints) seen.add(kind);
    for (const set of sets) {
      const isLetThrough = leastSlack(program, program.solutionAt(set)) >= -1e-9;
      if (instance.region.contains(set)) expect(isLetThrough, `${text} at ${set}`).toBe(true);
      else {
        infeasible++;
        if (!isLetThrough) refused++;
      }
    }
  });
  // Rows on wild scales are loosened, so that HiGHS's tolerances do not decide them.
  expect(refused).toBeGreaterThan(0.97 * infeasible);
  expect(KINDS_OF_CONSTRAINT.filter((kind) => kind.prototype.rows && !seen.has(kind))).toEqual([]);
});
