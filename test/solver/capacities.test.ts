// Capacities, against trying every assignment.
import { afterAll, expect, test } from 'vitest';
import { Interrupted, supervised, until, workDone } from '../../server/src/base/work';
import { FlowOracle } from '../../server/src/engine/functions/capacitated';
import { DenseMatrix } from '../../server/src/engine/matrices/kinds/dense';
import { Flow } from '../../server/src/engine/transport/flow';
import { Transport } from '../../server/src/engine/transport/transport';
import { assignmentRows } from '../../server/src/report/assignments';
import { assignmentProof } from '../../server/src/solver/proofs/assignment-proof';
import { enumeration } from '../../server/src/solver/proofs/enumeration';
import { HighsThread } from '../../server/src/solver/proofs/highs';
import { integerProof } from '../../server/src/solver/proofs/integer-proof';
import { searchProof } from '../../server/src/solver/proofs/search-proof';
import { runGreedy } from '../../server/src/solver/run';
import { solve } from '../../server/src/solver/solve';
import { capacityProblem } from '../support/capacities';
import { dice, expectation, forSeeds, sum, upTo } from '../support/instances';
import { checked, job } from '../support/product';
import { expectTrueAnswer } from '../support/siting';

const highs = new HighsThread();
afterAll(() => highs.close());

/** Holds what `answer` gives to brute force. Returns the share of the problems that it proved. */
function provenBy(runs, answer) {
  const counts = { all: 0, proven: 0 };
  forSeeds(runs, (roll) => {
    const drawn = capacityProblem(roll);
    const { problems, diagnostics } = job('check', drawn.text);
    expect(problems, drawn.text + diagnostics[0]?.message).toHaveLength(1);
    if (problems[0].failure) return expectTrueAnswer(drawn, { status: 'infeasible' });
    const { status, selected, values, bound } = answer(checked(drawn.text)) ?? {};
    if (!status) return;
    // An unproven whole assignment may be worse than its set's best, and never better.
    const [value, best] = [values.at(-1), drawn.f(selected)];
    const isWorse =
      drawn.isWhole &&
      selected.length > 0 &&
      drawn.sign * (best - value) > 0 &&
      (status === 'feasible' || Math.abs(best - value) <= 1e-6 * Math.abs(value));
    expectTrueAnswer(drawn, { status, selected, value: isWorse ? best : value, bound }, 1e-6);
    counts.all++;
    if (status === 'optimal' || status === 'infeasible') counts.proven++;
  });
  expect(counts.all).toBeGreaterThan(runs / 3);
  return counts.proven / counts.all;
}

const by = (problem, ...methods) => solve(problem, { methods, starts: [], highs });

test('greedy keeps to the capacities, and its bounds hold', () => {
  expect(provenBy(300, ({ problem, method }) => runGreedy(problem, { method }))).toBeGreaterThan(0.1);
});

test('trying every set, and then the assignments of those that are left, proves nearly all', () => {
  expect(provenBy(300, ({ problem }) => by(problem, enumeration, assignmentProof()))).toBeGreaterThan(0.95);
});

test('HiGHS alone proves most that is linear, and nothing false', () => {
  const answer = ({ problem, instance }) =>
    integerProof.accepts({ instance, own: {} }) ? by(problem, integerProof) : undefined;
  expect(provenBy(300, answer)).toBeGreaterThan(0.8);
});

test('the search with its Lagrangian bounds proves many, and nothing false', () => {
  expect(provenBy(100, ({ problem }) => by(problem, searchProof({ turns: 3 })))).toBeGreaterThan(0.4);
});

test('through any moves, a gain is at most its limit, and settles to the true one', () =>
  forSeeds(200, (roll) => {
    const drawn = capacityProblem(roll, { isWhole: false, isPlain: true, kind: roll.pick(['appeal', 'reach']) });
    const oracle = new FlowOracle(checked(drawn.text).instance.transport, true);
    let S = [];
    for (let move = 0; move < 8; move++) {
      for (const item of upTo(drawn.n).filter((one) => !S.includes(one))) {
        const gain = drawn.served([...S, item]) - drawn.served(S);
        const rounding = 1e-13 * drawn.served([...S, item]);
        expect(oracle.gains[item] + oracle.error(item) + rounding).toBeGreaterThanOrEqual(gain);
        oracle.settle(item);
        expect(Math.abs(oracle.gains[item] - gain)).toBeLessThanOrEqual(oracle.error(item) + rounding);
        expect(oracle.error(item)).toBeLessThanOrEqual(1e-9 * drawn.served(upTo(drawn.n)));
      }
      const item = roll.between(0, drawn.n - 1);
      oracle[S.includes(item) ? 'remove' : 'add'](item);
      S = S.includes(item) ? S.filter((one) => one !== item) : [...S, item];
    }
  }));

test("a divided benefit keeps the paper's figure, by RandomizedGreedy's exact mean", () =>
  forSeeds(60, (roll) => {
    const drawn = capacityProblem(roll, { isWhole: false, isPlain: true, kind: roll.pick(['appeal', 'reach']) });
    const [{ ratio }] = job('check', drawn.text).problems[0].guarantee.bounds;
    const mean = expectation(drawn.f, upTo(drawn.n), [], drawn.k, drawn.k);
    expect(mean * (1 + 1e-9)).toBeGreaterThanOrEqual(ratio * drawn.f(drawn.best));
  }));

test('the assignment that is shown fits, and has the value', () =>
  forSeeds(200, (roll) => {
    const drawn = capacityProblem(roll, { isPlain: true });
    const { outcome } = job('run', drawn.text, undefined, { wantsAssignments: true }).problems[0];
    if (!outcome) return expect(drawn.isWhole || !drawn.best || drawn.k < drawn.n, drawn.text).toBe(true);
    const numberOf = (id) => (id === null ? undefined : Number(id.slice(1)));
    const rows = assignmentRows(outcome).map(({ pick, target, part }) => ({
      item: numberOf(pick),
      target: numberOf(target),
      part,
    }));
    for (const target of drawn.demands.keys())
      expect(sum(rows.filter((row) => row.target === target).map(({ part }) => part))).toBeCloseTo(1, 9);
    for (const item of outcome.selected.map(numberOf))
      expect(
        sum(rows.map((row) => (row.item === item ? row.part * drawn.demands[row.target] : 0))),
      ).toBeLessThanOrEqual(drawn.rooms[item] + 1e-9);
    const cost = sum(rows.map(({ item, target, part }) => part * drawn.costOf(item, target)));
    expect(Math.abs(Math.abs(cost) - outcome.value), drawn.text).toBeLessThanOrEqual(1e-9 * outcome.value);
    if (drawn.isWhole) expect(rows.every(({ part }) => part === 1) && outcome.gains.every(Number.isNaN)).toBe(true);
  }));

test('a flow can be interrupted while it is mended', () => {
  const { random } = dice(1);
  const [n, m] = [10, 20_000];
  const ones = new Float64Array(m).fill(1);
  const matrix = new DenseMatrix(n, m, new Float64Array(n * m).map(random));
  const flow = new Flow(
    new Transport({
      matrix,
      weights: ones,
      demands: ones,
      capacities: new Float64Array(n).fill(m / n),
      isWhole: false,
    }),
    upTo(n - 1),
  );
  let polls = 0;
  const supervise = () => {
    if (++polls === 2) throw new Interrupted();
  };
  expect(() => supervised({ supervise }, () => flow.open(n - 1))).toThrow(Interrupted);
});

test('the work on a flow does not grow with the amounts, where huge demands nearly fill the picks', () =>
  forSeeds(1500, ({ between, pick, random }) => {
    const [n, m, unit] = [between(3, 6), between(3, 10), pick([1e7, 1e12])];
    const amounts = (length, most) => Float64Array.from({ length }, () => unit * between(1, most) + between(0, 5));
    const [weight, farthest] = [pick([() => 1, () => 10 ** (8 * random() - 4)]), pick([2, 30])];
    const data = {
      matrix: new DenseMatrix(
        n,
        m,
        Float64Array.from({ length: n * m }, () => between(0, farthest)),
      ),
      weights: Float64Array.from({ length: m }, weight),
      demands: amounts(m, 3),
      capacities: amounts(n, pick([3, 9])),
      limits: new Float64Array(m).fill(pick([20, 10_000, Number.POSITIVE_INFINITY])),
      isWhole: false,
    };
    if (random() < 0.3) data.weights = data.demands;
    const began = workDone();
    const outcome = until(
      () => workDone() - began > 1_000_000,
      () => {
        const flow = new Flow(new Transport(data), upTo(2));
        for (let item = 2; item < n; item++) flow.open(item);
        flow.close(0);
        const { cost, magnitude } = flow.cost();
        const afresh = new Flow(new Transport(data), upTo(n).slice(1)).cost().cost;
        expect(Math.abs(cost - afresh)).toBeLessThanOrEqual(1e-9 * magnitude);
      },
    );
    expect(outcome).toBe('finished');
  }));
