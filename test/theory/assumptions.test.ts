import { expect, onTestFinished, test, vi } from 'vitest';
import { countWork } from '../../server/src/base/work';
import { examine } from '../../server/src/theory/verdict';
import { EXAMPLES, folderWith, scatter } from '../support/files';
import { expectation, forSeeds, instance, optimum, slack, subsets, sum, upTo } from '../support/instances';
import { applyEdits, checked, complaints, job, solved, TABLE } from '../support/product';

const CLAIMS = [
  'monotone',
  'nonnegative',
  'submodular',
  'proportionally_submodular',
  'weakly_submodular(0.6)',
  'pseudo_submodular(0.6)',
];

/** By how much the claim's inequality fails for A and B. */
function shortfall(claim, f, A, B) {
  const [union, shared] = [[...new Set([...A, ...B])], A.filter((item) => B.includes(item))];
  if (claim === 'nonnegative') return -f(A);
  if (claim === 'monotone') return f(A) - f(union);
  if (claim.startsWith('prop'))
    return shared.length * f(union) + union.length * f(shared) - A.length * f(B) - B.length * f(A);
  const joint = f(union) - f(A);
  const needed = { s: joint, w: Math.min(0.6 * joint, joint / 0.6), p: 0.6 * joint }[claim[0]];
  return shared.length > 0 ? 0 : needed - sum(B.map((item) => f([...A, item]) - f(A)));
}

function judge(roll, options) {
  const made = instance(roll, options);
  const claim = roll.pick(CLAIMS);
  const text = `${made.head}assume f is ${claim}\nmaximize f with k = 3`;
  const result = job('check', text);
  const [{ verdict, witness }] = result.assumptions;
  if (witness) expect(shortfall(claim, made.f, witness.A.map(Number), witness.B.map(Number)), text).toBeGreaterThan(0);
  return { ...made, claim, text, verdict, result };
}

test('on few items, every counterexample is one, and whatever is proven or verified is true', () => {
  const verdicts = new Set();
  forSeeds(300, (roll) => {
    const { n, f, claim, text, verdict } = judge(roll, { n: roll.between(3, 6) });
    verdicts.add(verdict);
    const worst = Math.max(...subsets(n).flatMap((A) => subsets(n).map((B) => shortfall(claim, f, A, B))));
    if (verdict !== 'refuted') expect(worst, text).toBeLessThan(slack(...subsets(n).map(f)));
  });
  expect([...verdicts]).toEqual(expect.arrayContaining(['proven', 'refuted', 'verified']));
});

test('on more items, the search finds real counterexamples and verifies nothing', () => {
  const verdicts = new Set();
  forSeeds(40, (roll) => verdicts.add(judge(roll, { n: 13, depth: 0 }).verdict));
  expect([...verdicts].sort()).toEqual(['proven', 'refuted', 'unrefuted']);
});

test('the figures from measured assume lines hold', () => {
  const seen = new Set();
  forSeeds(150, (roll) => {
    const [n, base, bend] = [5, roll.pick([0, 3]), roll.pick([0.02, 0.1, 0.17])];
    const values = subsets(n).map((S) =>
      S.length === 0 ? base : base + Math.round(100 * (S.length - bend * S.length ** 2 + 0.3 * roll.random())),
    );
    const rows = subsets(n).map((S, bits) => `| ${S.join(' ') || '{}'} | ${values[bits]} |`);
    const k = roll.between(2, n);
    const bare = `ground g = 0..4\nlet t =\n| set | value |\n${rows.join('\n')}\nmaximize tabulated(g, t.set, t.value) with k = ${k}`;
    const fix = complaints(bare).find(({ code }) => code === 'no-guarantee').fixes?.[0];
    if (!fix) return;
    const f = (S) => values[sum(S.map((item) => 2 ** item))];
    const { bounds: figures } = solved('check', applyEdits(bare, fix.edits)).guarantee;
    expect(figures[0].ratio * optimum({ n, f }, (S) => S.length <= k), bare).toBeLessThanOrEqual(
      expectation(f, upTo(n), [], k, k),
    );
    seen.add(figures[0].theorem);
  });
  expect([...seen]).toEqual(expect.arrayContaining(['1.9', '2.3', '2.7']));
});

test('a refuted claim shows its sets and numbers, and nothing runs', () => {
  const text = `${TABLE}let f = total(g.v)\nassume f is submodular, monotone\nmaximize total(g.x) with k = 2`;
  expect(complaints(text)).toMatchObject([
    {
      code: 'refuted-assumption',
      at: 'monotone',
      message: 'f is not monotone: adding {d} to {} lowers it from 0 to −1.',
    },
  ]);
  expect(job('run', text).problems[0].outcome).toBeUndefined();
});

test('a refuted γ is lowered to one that holds', () => {
  const text = `${TABLE}let f = (total(g.x) + 1)^2\nassume f is weakly_submodular(0.9)`;
  // The worst case is all of b, c and d added to nothing: (24 + 35 + 3) / 120.
  const fixed = applyEdits(text, complaints(text)[0].fixes[0].edits);
  expect(fixed).toContain('weakly_submodular(0.516)');
  expect(job('check', fixed).assumptions[0].verdict).toBe('verified');
});

test('a guarantee is assumed only where it needs the unrefuted claim', () => {
  const head =
    'ground g = load("data/towns.csv") let f = max(total(g.rent), 0.5 * total(g.rent))\nassume f is submodular\n';
  expect(solved('check', `${head}maximize sqrt(f) with k = 5`, EXAMPLES).guarantee.assumed).toEqual([
    'f is submodular',
  ]);
  expect(solved('check', `${head}maximize f with k = 1`, EXAMPLES).guarantee.assumed).toEqual([]);
  expect(job('check', `${head}let h = 2 * f assume h is submodular`, EXAMPLES).assumptions[1].verdict).toBe(
    'unrefuted',
  );
});

function examineWith(change) {
  const { instance: prepared } = checked(
    'ground g = load("p.csv") maximize diversity(euclidean(g[x, y])) with k = 2',
    folderWith({ 'p.csv': scatter(12) }),
  );
  const { prefixes, oracle } = prepared.objective.load(12);
  const formula = { ...prepared.objective, load: () => ({ oracle, prefixes: (order) => change() ?? prefixes(order) }) };
  return examine({ formula, property: 'monotone', gamma: 1 }, prepared.n);
}

test('a check that is too much work is never called verified', () => {
  expect(examineWith(() => countWork(1e7))).toEqual({ verdict: 'unrefuted', obstacle: 'work' });
});

test('a verdict does not depend on the clock', () => {
  vi.useFakeTimers({ toFake: ['performance', 'Date'] });
  onTestFinished(() => void vi.useRealTimers());
  expect(examineWith(() => void vi.advanceTimersByTime(60_000))).toEqual({ verdict: 'verified' });
});

test.each([
  ['1e9 * size + 1e-4 * diversity(euclidean(g.x))', 'submodular', 'unrefuted'],
  ['1e13 * total(g.x) + diversity(euclidean(g.x))', 'submodular', 'unrefuted'],
  ['1e13 * coverage(tags(g.kind)) - total(g.x)', 'monotone', 'unrefuted'],
  ['1e13 * size - total(g.x)', 'monotone', 'verified'],
])('a small term is not lost in the rounding of a large one: %s', (formula, property, verdict) => {
  const rows = ['| a | 0.3 | u |', '| b | 0.1 | u |', '| c | 0.7 | v |', '| d | 1.1 | v |'].join('\n');
  const head = `ground g =\n| id | x | kind |\n${rows}\nlet f = ${formula}\n`;
  const { assumptions } = job('check', `${head}assume f is ${property}\nmaximize f with k = 2`);
  expect(assumptions[0].verdict).toBe(verdict);
});
