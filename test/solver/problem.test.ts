// The solver on plain values, with no text.
import { expect, test } from 'vitest';
import { Budget } from '../../server/src/engine/constraints/budget';
import { Constraint } from '../../server/src/engine/constraints/constraint';
import { excluding, including } from '../../server/src/engine/constraints/fixed-items';
import { Quota } from '../../server/src/engine/constraints/quota';
import { SizeLimit } from '../../server/src/engine/constraints/size-limit';
import { modular } from '../../server/src/engine/functions/modular';
import { searchProof } from '../../server/src/solver/proofs/search-proof';
import { runGreedy } from '../../server/src/solver/run';
import { solve } from '../../server/src/solver/solve';
import { atomOf } from '../../server/src/theory/facts';
import { forSeeds, instance, slack, subsets, sum, upTo } from '../support/instances';
import { checked } from '../support/product';

test('a problem is built and solved in five lines', () => {
  const objective = atomOf(modular(Float64Array.of(6, 5, 4, 1)), { modular: true, monotone: true });
  const constraints = [new SizeLimit(2), new Budget(Float64Array.of(3, 2, 2, 1), 4)];
  const answer = solve({ sense: 'maximize', itemCount: 4, objective, constraints });
  expect(answer).toMatchObject({ status: 'optimal', selected: [1, 2], values: [0, 5, 9], bound: 9 });
});

/** A kind that the solver has never heard of, and whose subsets are not feasible. */
class OddCount extends Constraint {
  readonly isHereditary = false;

  constructor(readonly counted) {
    super();
  }

  track() {
    const flip = (item) => {
      if (this.counted.includes(item)) tracker.violation = 1 - tracker.violation;
    };
    const tracker = { violation: 1, admits: () => true, usage: () => 0, add: flip, remove: flip };
    return tracker;
  }
}

/** Any number of constraints of each kind, each with its own plain test. */
function anyConstraints({ between, pick, random }, n) {
  const some = (odds) => upTo(n).filter(() => random() < odds);
  const kinds = [
    (k = between(1, n)) => [new SizeLimit(k), (S) => S.length <= k],
    (items = some(0.15)) => [including(items), (S) => items.every((item) => S.includes(item))],
    (items = some(0.15)) => [excluding(items), (S) => !items.some((item) => S.includes(item))],
    (tenths = upTo(n).map(() => between(0, 9)), most = between(3, 25)) => [
      new Budget(
        Float64Array.from(tenths, (cost) => cost / 10),
        most / 10,
      ),
      (S) => sum(S.map((item) => tenths[item])) <= most,
    ],
    (groups = upTo(n).map(() => between(0, 2)), limits = upTo(3).map(() => between(0, 3))) => [
      new Quota(Int32Array.from(groups), Float64Array.from(limits)),
      (S) => limits.every((limit, group) => S.filter((item) => groups[item] === group).length <= limit),
    ],
    (items = some(0.4)) => [new OddCount(items), (S) => S.filter((item) => items.includes(item)).length % 2 === 1],
  ];
  const drawn = upTo(between(0, 5)).map(() => pick(kinds)());
  return { constraints: drawn.map(([constraint]) => constraint), allows: (S) => drawn.every(([, meets]) => meets(S)) };
}

test.each([
  ['greedy', 300, runGreedy, ['feasible', 'infeasible', 'optimal', 'unknown']],
  ['enumeration', 300, solve, ['infeasible', 'optimal']],
  [
    'the search',
    50,
    (problem) => solve(problem, { methods: [searchProof({ branches: false })] }),
    ['feasible', 'infeasible', 'optimal', 'unknown'],
  ],
])('in either sense and under any constraints, all that %s says is true', (_, runs, method, statuses) => {
  const seen = new Set();
  forSeeds(runs, (roll) => {
    const { n, f, head } = instance(roll, { depth: roll.between(0, 1) });
    const [sense, sign] = roll.pick([
      ['maximize', 1],
      ['minimize', -1],
    ]);
    const { constraints, allows } = anyConstraints(roll, n);
    const { status, selected, values, bound } = method({
      ...checked(`${head}maximize f with k = 1`).problem,
      sense,
      constraints,
    });
    const best = Math.max(
      ...subsets(n)
        .filter(allows)
        .map((S) => sign * f(S)),
    );
    seen.add(status);
    if (status === 'infeasible') expect(best, head).toBe(Number.NEGATIVE_INFINITY);
    if (best > Number.NEGATIVE_INFINITY) expect(sign * bound, head).toBeGreaterThan(best - slack(best));
    if (status === 'infeasible' || status === 'unknown') return expect(selected).toEqual([]);
    expect(allows(selected), head).toBe(true);
    expect(Math.abs(values.at(-1) - f(selected)), head).toBeLessThan(slack(best));
  });
  expect([...seen].sort()).toEqual(statuses);
});
