// Each method of proof by itself, with no enumeration, against brute force.
import { afterAll, expect, test } from 'vitest';
import { supervised } from '../../server/src/base/work';
import { analyze } from '../../server/src/model/analyze';
import { check } from '../../server/src/pipeline/check';
import { instanceOf } from '../../server/src/solver/problem';
import { bisection } from '../../server/src/solver/proofs/bisection';
import { facilityModelOf } from '../../server/src/solver/proofs/facility-model';
import { HighsThread } from '../../server/src/solver/proofs/highs';
import { integerProof } from '../../server/src/solver/proofs/integer-proof';
import { searchProof } from '../../server/src/solver/proofs/search-proof';
import { solve } from '../../server/src/solver/solve';
import { folderWith, scatter } from '../support/files';
import { dice, forSeeds, sum, upTo } from '../support/instances';
import { checked, complaints, solved, tablesIn } from '../support/product';
import { expectTrueAnswer, sitingProblem } from '../support/siting';

const highs = new HighsThread();
afterAll(() => highs.close());

const LINEAR = ['size', 'cost', 'profit', 'median', 'reached', 'topics', 'served', 'linked'];

const METHODS = {
  'branch-and-bound': {
    kinds: {
      objectives: ['median', 'median', 'served', 'cost', 'profit'],
      limited: ['size', 'cost', 'profit', 'topics'],
    },
    method: searchProof(),
    takes: (instance, { best }) => best && facilityModelOf(instance),
  },
  bisection: {
    kinds: { objectives: ['radius', 'spacing'], limited: LINEAR, isPlain: true },
    method: bisection,
  },
  highs: { kinds: { objectives: LINEAR, limited: [...LINEAR, 'radius', 'spacing'] }, method: integerProof },
};

// Where coefficients differ by 10¹⁴, HiGHS is given a looser problem, and its bound may stay above the optimum.
test.each([
  ['branch-and-bound', 800, 1e-9, 1],
  ['bisection', 200, 1e-9, 0.95],
  ['highs', 250, 1e-6, 0.95],
])('all that %s says is true, and it proves what it takes', (name, runs, gap, share) => {
  const { kinds, method, takes = (instance) => method.accepts({ instance }) } = METHODS[name];
  let [taken, proven] = [0, 0];
  forSeeds(runs, (roll) => {
    const problem = sitingProblem(roll, { ...kinds, n: roll.between(4, 9) });
    const [{ problem: plain } = {}] = check(analyze(problem.text, tablesIn()), { measures: false }).problems;
    if (!plain || !takes(instanceOf(plain), problem)) return;
    // With no greedy start, the method has to find the optimum as well.
    const starts = roll.random() < 0.7 ? [] : undefined;
    const { status, selected, values, bound, proof, highsFailure } = solve(plain, { methods: [method], highs, starts });
    expect(highsFailure, problem.text).toBeUndefined();
    expectTrueAnswer(problem, { status, selected, value: values.at(-1), bound }, gap);
    // Branch and bound waits for a feasible set. In the full list, HiGHS finds the one that the search misses.
    if (name === 'branch-and-bound' && status === 'unknown') return;
    taken++;
    // HiGHS's tolerance is a share of the value, so a value of 0 is left to our own bound.
    if (proof === name || (proof && values.at(-1) === 0)) proven++;
  });
  expect(taken).toBeGreaterThan(runs / 5);
  expect(proven).toBeGreaterThanOrEqual(share * taken);
});

/** A set cover that our own bound does not close. */
function cover(seed) {
  const { random, between } = dice(seed);
  const rows = upTo(90).map(
    (set) =>
      `s${set},${between(2, 4)},${upTo(70)
        .filter(() => random() < 0.07)
        .join(';')}`,
  );
  return folderWith({ 'sets.csv': `id,cost,holds\n${rows.join('\n')}` });
}

const COVER = 'ground g = load("sets.csv", id: "id") minimize total(g.cost) with each(tags(g.holds)) >= 1';

test('a solve that HiGHS proves gives the same picks however the two threads fall', () => {
  const folder = cover(3);
  const pause = new Int32Array(new SharedArrayBuffer(4));
  const outcomes = [0, 1, 7].map((milliseconds) =>
    supervised(
      { supervise: () => Atomics.wait(pause, 0, 0, milliseconds) },
      () => solved('solve', COVER, folder, { timeLimit: 100 }).outcome,
    ),
  );
  expect(outcomes.map(({ proof }) => proof)).toEqual(['highs', 'highs', 'highs']);
  expect(new Set(outcomes.map(({ selected }) => selected.join())).size).toBe(1);
});

test.each([
  ['cannot be loaded', undefined, 'Cannot find module'],
  ['runs out of memory', 'setTimeout(() => { throw new RangeError("Out of memory"); }, 50)', 'Out of memory'],
  ['ends', 'process.exit(3)', 'its thread ended'],
])('if HiGHS %s, Solve gives its own best and says so', (_, script, words) => {
  const [folder, scripts] = [cover(3), folderWith(script ? { 'highs.js': script } : {})];
  const { outcome } = supervised({ settings: { highsScript: `${scripts}/highs.js` } }, () =>
    solved('solve', COVER, folder, { timeLimit: 100 }),
  );
  expect(outcome).toMatchObject({ ending: 'settled', optimal: false, highsFailure: expect.stringContaining(words) });
  expect(outcome.value).toBeLessThanOrEqual(solved('run', COVER, folder).outcome.value);
});

test.each([
  ['no set is feasible', [{ kind: 'done', status: 'infeasible' }]],
  ['a bound that a set beats', [{ kind: 'bound', bound: -1000 }]],
  [
    'a tight bound, and then a false one',
    [
      { kind: 'bound', bound: -31 },
      { kind: 'done', status: 'optimal', bound: -1000 },
    ],
  ],
])('if HiGHS claims %s, nothing of what it said is shown', (_, replies) => {
  const { problem } = checked(COVER, cover(3));
  const scripted = (said) => ({ solve: () => said.values(), send() {}, wait() {}, abandon() {} });
  const alone = solve(problem, { highs: scripted([]) });
  expect(solve(problem, { highs: scripted(replies) })).toMatchObject({
    status: 'feasible',
    bound: alone.bound,
    highsFailure: 'it ruled out a set that meets every constraint',
  });
});

test('HiGHS takes up a set that it is handed as it runs', () => {
  // The empty set meets these rows. So does the planted one with the last item, which HiGHS would take hours to find.
  const { between } = dice(1);
  const planted = upTo(60).map(() => between(0, 1));
  const rows = upTo(6)
    .map(() => planted.map(() => between(1, 99)))
    .map((row) => [...row, -sum(row.filter((_, item) => planted[item]))])
    .flatMap((row) => [row, row.map((amount) => -amount)]);
  const program = {
    uppers: new Float64Array(61).fill(1),
    integrality: new Int32Array(61).fill(1),
    scores: new Float64Array(61).fill(5, 60),
    starts: Int32Array.from(upTo(13), (row) => 61 * row),
    indices: Int32Array.from(rows.flatMap(() => upTo(61))),
    values: Float64Array.from(rows.flat()),
    leasts: new Float64Array(12),
  };
  let [asks, last] = [0, undefined];
  for (const reply of highs.solve({ program, wants: 'best' })) {
    last = reply ?? last;
    if (!reply) highs.wait();
    else if (reply.kind === 'asks') highs.send(++asks === 2 ? Float64Array.of(...planted, 1) : undefined);
    if (asks > 4) break;
  }
  highs.abandon();
  expect(last).toMatchObject({ kind: 'done', status: 'optimal', bound: 5 });
});

test('the time limit ends a solve whose HiGHS stays silent', () => {
  const [folder, scripts] = [cover(3), folderWith({ 'highs.js': 'for (;;);' })];
  const { outcome } = supervised({ settings: { highsScript: `${scripts}/highs.js` } }, () =>
    solved('solve', COVER, folder, { timeLimit: 1 }),
  );
  expect(outcome).toMatchObject({ ending: 'time-limit', highsFailure: undefined });
});

test('with no time at all, Solve finishes what Run greedy runs, and says that it ran over', () => {
  const folder = folderWith({ 'p.csv': scatter(900) });
  const text =
    'ground g = load("p.csv") maximize facility_location(closeness(euclidean(g[x, y]))) with k = 40, seed = 5';
  const { outcome, guarantee } = solved('solve', text, folder, { timeLimit: 1e-9 });
  expect(outcome).toMatchObject({ ending: 'time-limit', ranOver: true });
  expect(outcome.selected).toHaveLength(40);
  expect(outcome.value).toBeGreaterThanOrEqual(solved('run', text, folder).outcome.value * (1 - 1e-12));
  expect(guarantee.bounds).not.toEqual([]);
});

test('HiGHS proves a clash among too many sets to try, and what plays no part is left out', () => {
  const rows = upTo(60).map((item) => `p${item},${2 * (item + 1)},${item % 7}`);
  const folder = folderWith({ 'p.csv': `id,even,other\n${rows.join('\n')}` });
  const text = 'ground g = load("p.csv") minimize size with total(g.other) >= 9, total(g.even) == 1001';
  expect(complaints(text, folder, 'solve')).toMatchObject([
    { code: 'infeasible', message: 'No set meets total(g.even) == 1001.' },
  ]);
});

test('with no set in hand, HiGHS decides the constraints before it is given a large objective', () => {
  // 2,000 items by 2,000 targets are too many pairs for HiGHS, and no sum of even numbers is odd.
  const rows = upTo(2000).map((item) => `${item},${2 * (item % 50) + 2}`);
  const folder = folderWith({ 'p.csv': `x,even\n${rows.join('\n')}` });
  const text = 'ground g = load("p.csv") minimize total_distance(euclidean(g.x)) with k = 4, total(g.even) == 201';
  expect(complaints(text, folder, 'solve').filter(({ severity }) => severity === 'error')).toMatchObject([
    { code: 'infeasible' },
  ]);
});
