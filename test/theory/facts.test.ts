import { expect, test } from 'vitest';
import { greedyOn } from '../../server/src/solver/greedy/algorithms';
import { runTrials } from '../../server/src/solver/greedy/trials';
import { startsFor } from '../../server/src/theory/guarantee';
import { ratioAt } from '../../server/src/theory/ratio';
import { expectation, forSeeds, instance, optimum, slack, subsets, sum, upTo } from '../support/instances';
import { checked, complaints, solved, TABLE } from '../support/product';

test('every derived fact and ratio holds for all A and B', () => {
  const seen = new Set();
  forSeeds(400, (roll) => {
    const { head, n, f } = instance(roll, { n: roll.between(3, 6) });
    const { assumptions, instance: prepared } = checked(`${head}maximize f with k = 2`);
    const facts = assumptions.proven(prepared.objective);
    const sets = subsets(n);
    const rounding = slack(...sets.map(f));
    const claim = (name, left, right) => {
      seen.add(name);
      if (!(left >= right - rounding)) expect.fail(`${name} is false: ${left} < ${right}\n${head}`);
    };
    expect(facts.atEmpty).toBeCloseTo(f([]));
    for (const A of sets) {
      if (facts.nonnegative) claim('nonnegative', f(A), 0);
      for (const B of sets) {
        const [union, shared] = [[...new Set([...A, ...B])], A.filter((item) => B.includes(item))];
        if (facts.monotone) claim('monotone', f(union), f(A));
        if (facts.submodular) claim('submodular', f(A) + f(B), f(union) + f(shared));
        if (facts.modular) claim('modular', f(union) + f(shared), f(A) + f(B));
        if (facts.proportional)
          claim('proportional', A.length * f(B) + B.length * f(A), shared.length * f(union) + union.length * f(shared));
        for (const ratio of shared.length === 0 ? facts.ratios : []) {
          claim(
            `γ ${ratio.kind}`,
            sum(B.map((item) => f([...A, item]) - f(A))),
            ratioAt(ratio, A.length, B.length) * (f(union) - f(A)),
          );
        }
      }
    }
  });
  expect([...seen]).toEqual(
    expect.arrayContaining([
      'nonnegative',
      'monotone',
      'submodular',
      'modular',
      'proportional',
      'γ constant',
      'γ sized',
      'γ diversity',
    ]),
  );
});

test('every figure is at most the exact expectation of its algorithm, as a share of the optimum', () => {
  const seen = new Set();
  forSeeds(700, (roll) => {
    const made = instance(roll);
    const { head, n, f } = made;
    const k = roll.between(1, n);
    const text = `${head}maximize f with k = ${k}`;
    const { instance: prepared, shape, assumptions } = checked(text);
    const best = optimum(made, (S) => S.length <= k);
    for (const { method, ratio, theorem } of startsFor(
      assumptions.proven(prepared.objective),
      shape,
      assumptions.proven,
    ).guarantees) {
      const start = method.anchor ? greedyOn(prepared, method.anchor, Math.floor(k / 2)) : [];
      const reached = method.name.endsWith('randomized_greedy')
        ? expectation(f, upTo(n), start, k, k - start.length)
        : f(runTrials(prepared, method, 0, [0, 1]).best.selected);
      expect(reached, `${theorem} for ${method.name}\n${text}`).toBeGreaterThan(ratio * best - slack(best));
      seen.add(theorem);
    }
  });
  expect([...seen].sort()).toEqual(['1.10', '2.3', '2.7', '3.1', '3.2', 'exact', 'split']);
});

test('distorted greedy keeps the share of value that the hover states', () => {
  forSeeds(60, (roll) => {
    const { head, n, f, rows } = instance(roll, { depth: 0, kinds: ['tags', 'facility', 'coverage'] });
    const k = roll.between(1, n);
    const {
      instance: prepared,
      shape,
      assumptions,
      summary,
    } = checked(`${head}maximize f - 2 * total(g.price) with k = ${k}`);
    const method = startsFor(assumptions.proven(prepared.objective), shape, assumptions.proven).methods.at(-1);
    const cost = (S) => 2 * sum(S.map((item) => rows[item].price));
    const { selected } = runTrials(prepared, method, 0, [0, 1]).best;
    const promised = optimum({ n, f: (S) => summary.guarantee.distortedShare * f(S) - cost(S) }, (S) => S.length <= k);
    expect(method.name).toBe('distorted_greedy');
    expect(f(selected) - cost(selected)).toBeGreaterThan(promised - 1e-9);
  });
});

test.each([
  ['facility_location(s) + total(g.v)', 'total(g.v)', 'total needs entries ≥ 0; d has −1'],
  [
    '2 * (size + cut(cosine(standardize(g[x, y]))))',
    'cut(cosine(standardize(g[x, y])))',
    'cut needs weights ≥ 0; a–b has −',
  ],
  ['size + sqrt(cut(s))', 'sqrt(cut(s))', 'cut(s) has one without it'],
  ['cut(s) + diversity(d)', 'cut(s) + diversity(d)', 'Proposition 1.7b'],
  ['graph_cut(s, penalty: 2)', 'graph_cut(s, penalty: 2)', 'Write penalty: 1'],
  ['log_det(s, ridge: 0.01)', 'log_det(s, ridge: 0.01)', 'Write ridge: 1'],
  ['cut(s) / size', 'cut(s) / size', 'the best single item is optimal'],
  ['total(g.x) * total(g.y) * total(g.x)', 'total(g.x) * total(g.y) * total(g.x)', 'one warm start'],
])('%s has no guarantee, and the smallest expression at fault is told why', (objective, at, words) => {
  const text = `${TABLE}maximize ${objective} with k = 2`;
  expect(complaints(text)).toMatchObject([
    { severity: 'warning', code: 'no-guarantee', at, message: expect.stringContaining(words) },
  ]);
  expect(solved('run', text).guarantee.bounds).toEqual([]);
});

test('the γ of r_squared is the least eigenvalue of the correlations, with its ridge', () => {
  // The two columns have a correlation of 0.6.
  const head =
    'let t =\n| id | a | b | y |\n| p | 1 | 2 | 1 |\n| q | 2 | 1 | 3 |\n| r | 3 | 4 | 2 |\n| s | 4 | 3 | 9 |\nground g = columns(t[a, b])\n';
  const gamma = (ridge) =>
    solved('check', `${head}maximize r_squared(g, target: t.y, ridge: ${ridge}) with k = 2`).guarantee.schedule[0][1];
  expect(gamma(0)).toBeCloseTo(0.4, 10);
  expect(gamma(1)).toBeCloseTo(0.7, 10);
});
