import { expect, test } from 'vitest';
import { Certificate } from '../../server/src/solver/bounds/certificate';
import { dualBoundsFor } from '../../server/src/solver/bounds/dual-bound';
import { greedy } from '../../server/src/solver/greedy/algorithms';
import { Incumbent } from '../../server/src/solver/incumbent';
import { searchProof } from '../../server/src/solver/proofs/search-proof';
import { Search } from '../../server/src/solver/search/local-search';
import { solve } from '../../server/src/solver/solve';
import { EXAMPLES, examples, folderWith, scatter } from '../support/files';
import { ALL_KINDS, constraints, forSeeds, instance, optimum, slack } from '../support/instances';
import { checked, solved } from '../support/product';

function problem(roll, options?) {
  const made = instance(roll, options);
  const k = roll.between(1, made.n);
  const limits = roll.random() < 0.5 ? constraints(roll, made) : { options: `k = ${k}`, allows: (S) => S.length <= k };
  return {
    ...made,
    ...limits,
    best: optimum(made, limits.allows),
    text: `${made.head}maximize f with ${limits.options}`,
  };
}

/** The free bound, then the bound after each step of tuning. None comes from trying sets. */
function bounds(text, steps) {
  const { instance: prepared } = checked(text);
  const certificate = new Certificate(prepared);
  const { selected } = greedy(prepared, { observe: (state) => certificate.observe(state) });
  const found = [certificate.upperBound];
  const duals = dualBoundsFor(prepared, certificate, selected);
  for (let step = 0; step < steps; step++) {
    for (const dual of duals) if (!dual.isSettled) dual.step(dual.valueOn(selected));
    found.push(certificate.upperBound);
  }
  return found;
}

function expectValidBounds(runs, options) {
  let tightened = 0;
  forSeeds(runs, (roll) => {
    const { text, best } = problem(roll, options);
    const found = bounds(text, 60);
    expect(Math.min(...found), text).toBeGreaterThanOrEqual(best - slack(best) / 100);
    if (found.at(-1) < found[0]) tightened++;
  });
  return tightened;
}

test.each(ALL_KINDS)('every bound on %s is at least the optimum', (kind) => {
  const tightened = expectValidBounds(40, { depth: 0, kinds: [kind] });
  if (['tags', 'coverage', 'facility', 'saturated', 'features', 'diversity'].includes(kind))
    expect(tightened).toBeGreaterThan(0);
});

test('every bound on a composition is at least the optimum', () => {
  expect(expectValidBounds(500, {})).toBeGreaterThan(50);
});

test('Solve proves the brute-force optimum of a small problem, under any constraints', () => {
  forSeeds(300, (roll) => {
    const { text, best, f, allows } = problem(roll);
    const { outcome } = solved('solve', text);
    const selected = outcome.selected.map(Number);
    expect(allows(selected) && new Set(selected).size === selected.length && outcome.optimal, text).toBe(true);
    expect(Math.abs(f(selected) - best), text).toBeLessThan(slack(best));
    expect(Math.abs(outcome.value - best), text).toBeLessThan(slack(best));
  });
});

test('with no enumeration, the search finds the optimum, its bound holds, and what it proves is true', () => {
  const endings = { proven: 0, settled: 0 };
  forSeeds(150, (roll) => {
    const { text, best, f, allows } = problem(roll, { n: roll.between(7, 11), depth: roll.between(0, 1) });
    const { problem: stated, assumptions } = checked(text);
    const { selected, bound, status, ending } = solve(stated, {
      proven: assumptions.proven,
      methods: [searchProof({ branches: false })],
    });
    expect(allows(selected), text).toBe(true);
    expect(bound, text).toBeGreaterThan(best - slack(best) / 10);
    // Only a table of noise can hide its best set from the search.
    if (status === 'optimal' || !text.includes('tabulated'))
      expect(f(selected), text).toBeGreaterThan(best - slack(best));
    endings[ending]++;
  });
  expect(Math.min(endings.proven, endings.settled)).toBeGreaterThan(20);
});

test('the search alone stays feasible, and finds the optimum of ten items', () => {
  forSeeds(40, (roll) => {
    const { text, best, allows } = problem(roll, { n: 10, depth: roll.between(0, 1) });
    const { instance: prepared } = checked(text);
    if (prepared.region.freePicks === 0) return;
    const incumbent = new Incumbent(prepared);
    const search = new Search(prepared, incumbent, roll.random, () => []);
    while (search.episodes < 8) search.move();
    expect(allows(incumbent.selected), text).toBe(true);
    expect(incumbent.value, text).toBeGreaterThan(best - slack(best));
  });
});

test('a bound never rests on an unrefuted assumption', () => {
  const folder = folderWith({ 'p.csv': scatter(30) });
  const text =
    'ground g = load("p.csv") let f = total(g.x) / (size + 1) * (size + 1)\nassume f is submodular maximize f with k = 12';
  expect(solved('run', text, folder).outcome).toMatchObject({ upperBound: null, certified: null, optimal: false });
});

test('a solve that ends before its limit repeats exactly, and beats greedy', () => {
  const text = examples.find(({ name }) => name === 'budget.wsm').text;
  const [first, second] = [1, 2].map(() => ({
    ...solved('solve', text, EXAMPLES, { timeLimit: 100, problem: 'priced' }).outcome,
    seconds: 0,
  }));
  expect(first.ending).not.toBe('time-limit');
  expect(second).toEqual(first);
  expect(first.value).toBeGreaterThan(solved('run', text, EXAMPLES, { problem: 'priced' }).outcome.value);
});
