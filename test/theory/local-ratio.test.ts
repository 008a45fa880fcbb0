// A claimed or measured local ratio, against every pair of sets and the exact mean of RandomizedGreedy.
import { expect, test } from 'vitest';
import { rename } from '../../server/src/ide/navigation';
import { analyze } from '../../server/src/model/analyze';
import { check, errorsIn } from '../support/api';
import { EXAMPLES } from '../support/files';
import { expectation, forSeeds, slack, subsets, sum, upTo } from '../support/instances';
import { applyEdits, complaints, job, requireNoErrors, solved, TABLE, tablesIn } from '../support/product';

const bitsOf = (S) => sum(S.map((item) => 2 ** item));

/** A cover or a cut, with bonuses for some groups of items. */
function drawn({ between, pick, random }, isMonotone) {
  const n = between(4, 6);
  const group = (chance) => upTo(n).filter(() => random() < chance);
  const edges = upTo(3 * n).map(() => [group(0.4), between(0, 4)]);
  const bonuses = upTo(between(1, 3)).map(() => [group(0.5), between(0, isMonotone ? 12 : 2)]);
  const [scale, isSized] = [pick([1, 1, 2 ** -30, 2 ** 30]), random() < 0.5];
  const values = subsets(n).map((S) => {
    const inside = (items) => items.filter((item) => S.includes(item)).length;
    const counts = ([items]) => inside(items) > 0 && (isMonotone || inside(items) < items.length);
    const base = sum(edges.filter(counts).map(([, weight]) => weight));
    const bonus = sum(bonuses.map(([items, weight]) => (inside(items) === items.length ? weight : 0)));
    return scale * (isSized ? S.length * base : base + bonus);
  });
  const rows = subsets(n).map((S, bits) => `| ${S.join(' ') || '{}'} | ${values[bits]} |`);
  const head = `ground g = 0..${n - 1}\nlet t =\n| set | value |\n${rows.join('\n')}\nlet f = tabulated(g, t.set, t.value)\n`;
  return { n, head, f: (S) => values[bitsOf(S)] };
}

/** For each a and b, the least and the most γ that hold. */
function allowed({ n, f }) {
  const ranges = upTo(n).map((a) => upTo(n - a).map(() => [0, 1]));
  for (const A of subsets(n))
    for (const B of subsets(n).filter((one) => one.length > 1 && !(bitsOf(one) & bitsOf(A)))) {
      const [own, joint] = [sum(B.map((item) => f([...A, item]) - f(A))), f([...A, ...B]) - f(A)];
      const range = ranges[A.length][B.length - 1];
      if (joint > 0) range[1] = Math.min(range[1], own / joint);
      else range[0] = Math.max(range[0], joint < 0 ? own / joint : own < 0 ? 2 : 0);
    }
  return ranges;
}

const formulaOf = (rows) =>
  rows
    .flatMap((row, a) => row.slice(1).map((gamma, at) => `${gamma} * max(0, 1 - abs(a - ${a}) - abs(b - ${at + 2}))`))
    .join(' + ');

/** Holds every figure, and the run's bound, to brute force. Tells whether there was a figure. */
function requireTrue({ between, pick }, { n, head, f }, claims) {
  const [k, fixed] = [between(2, n), pick([0, 0, 1, 2])];
  const [included, excluded] = [upTo(Math.min(fixed, k - 1)), pick([[], [], [n - 1]])];
  const [objective, value] = pick([
    ['f', f],
    ['2 * f + 1', (S) => 2 * f(S) + 1],
    ['sqrt(f)', (S) => Math.sqrt(f(S))],
    ['f + size', (S) => f(S) + S.length],
  ]);
  const text = `${head}assume f is ${claims}\nmaximize ${objective} with k = ${k}, include = {${included}}, exclude = {${excluded}}`;
  const { guarantee, outcome } = solved('run', text);
  const free = upTo(n).filter((item) => !included.includes(item) && !excluded.includes(item));
  const steps = Math.min(k - included.length, free.length);
  const sets = subsets(free.length).filter((S) => S.length <= steps);
  const best = Math.max(...sets.map((S) => value([...included, ...S.map((at) => free[at])])));
  const mean = expectation(value, free, included, steps, steps);
  for (const { ratio } of guarantee.bounds) expect(mean, text).toBeGreaterThanOrEqual(ratio * best * (1 - 1e-9));
  expect(outcome.upperBound ?? best, text).toBeGreaterThanOrEqual(best * (1 - 1e-9));
  expect(solved('solve', text).outcome.value, text).toBeGreaterThanOrEqual(best * (1 - 1e-9));
  return guarantee.gammas !== undefined;
}

test('a measured ratio is the largest that holds, and its figures are true', () => {
  forSeeds(80, (roll) => {
    const one = drawn(roll, true);
    const [{ ratios, verdict }] = job('check', `${one.head}assume f is local_ratio`).assumptions;
    expect(verdict).toBe('verified');
    const most = allowed(one).flatMap((row) => row.map(([, gamma]) => gamma));
    expect(ratios.flat().filter((gamma, at) => gamma > most[at] || gamma < most[at] - slack(1))).toEqual([]);
    requireTrue(roll, one, 'local_ratio');
  });
});

test.each([true, false])('a formula that rises and falls gives true figures; monotone: %s', (isMonotone) => {
  let figures = 0;
  forSeeds(150, (roll) => {
    const one = drawn(roll, isMonotone);
    const ranges = allowed(one);
    if (ranges.flat().some(([least, most]) => least > most)) return;
    const rows = ranges.map((row) =>
      row.map(([least, most]) => least + roll.pick([1, 1, roll.random()]) * (most - least)),
    );
    figures += Number(
      requireTrue(roll, one, `${isMonotone ? 'monotone' : 'nonnegative'}, local_ratio(${formulaOf(rows)})`),
    );
  });
  expect(figures).toBeGreaterThan(20);
});

test('a formula that is too high at one pair of sizes is refuted there, and each fix leaves a file that checks', () => {
  let refuted = 0;
  forSeeds(40, (roll) => {
    const one = drawn(roll, true);
    const rows = allowed(one).map((row) => row.map(([, most]) => most));
    const [a, b] = [roll.between(0, one.n - 3), roll.between(2, 3)];
    if (rows[a][b - 1] > 0.99) return;
    rows[a][b - 1] += 0.001;
    const text = `${one.head}assume f is local_ratio(${formulaOf(rows)})\n`;
    const { assumptions, diagnostics } = job('check', text);
    expect([assumptions[0].witness.A.length, assumptions[0].witness.B.length]).toEqual([a, b]);
    expect(diagnostics[0].fixes.map(({ edits }) => complaints(applyEdits(text, edits)))).toEqual([[], []]);
    refuted++;
  });
  expect(refuted).toBeGreaterThan(10);
});

const TOWNS = 'ground g = load("data/towns.csv", id: "town") let f = diversity(haversine(g[latitude, longitude]))\n';

test.each([
  ['f is weakly_submodular(0.9)', ['f is local_ratio(a / (a + b - 1))', '']],
  ['f is monotone, submodular', ['f is monotone, local_ratio(a / (a + b - 1))', 'f is monotone']],
  ['f is submodular, monotone', ['f is local_ratio(a / (a + b - 1)), monotone', 'f is monotone']],
])('on many towns, %s is mended by what the rules prove, or removed', (claim, mended) => {
  const text = `${TOWNS}assume ${claim}\n`;
  const [{ message, fixes }] = complaints(text, EXAMPLES);
  expect(message).not.toContain('at most');
  const texts = fixes.map(({ edits }) => applyEdits(text, edits));
  expect(texts).toEqual(mended.map((one) => TOWNS + (one && `assume ${one}\n`)));
  expect(texts.flatMap((one) => complaints(one, EXAMPLES))).toEqual([]);
});

test.each([
  ['local_ratio(2 / b + 0.001)', 'bad-ratio', 'a = 0 and b = 2 this is 1.001'],
  ['local_ratio(a / a)', 'bad-ratio', 'not a number'],
  ['local_ratio(b > 2)', 'bad-ratio', 'cannot take the sizes'],
  ['local_ratio(g.x / b)', 'wrong-type', 'needs a number'],
  ['local_ratio', 'cannot-measure', 'lowers it from'],
])('%s of a cut is an error', (claim, code, words) => {
  expect(complaints(`${TABLE}let f = cut(s) assume f is ${claim}`)).toMatchObject([
    { code, message: expect.stringContaining(words) },
  ]);
});

test('a formula as long as the parser takes is read', () => {
  const text = `${TABLE}let f = diversity(d) assume f is local_ratio(0 * a${' + 0'.repeat(900)})`;
  expect(job('check', text).assumptions[0].verdict).toBe('proven');
});

test('under a constant that drowns the function, nothing is measured or verified', () => {
  const head = `${TABLE}let f = 1e15 + total(g.v)^2 / 7\n`;
  expect(complaints(`${head}assume f is local_ratio`)[0].code).toBe('cannot-measure');
  for (const claim of ['local_ratio(0.99)', 'submodular'])
    expect(job('check', `${head}assume f is ${claim}`).assumptions[0].verdict).toBe('unrefuted');
});

test('an assumed formula gives a figure, and no bound', () => {
  const head = 'ground g = load("data/towns.csv") let f = total(g.rent)^1.5\n';
  const [bare, claimed] = ['', 'assume f is local_ratio(1 / sqrt(b))'].map((line) =>
    solved('run', `${head}${line} maximize f with k = 4`, EXAMPLES),
  );
  expect(claimed.guarantee).toMatchObject({ gammas: [0.5, 0.5, 0.5, 0.5], assumed: ['f is local_ratio(1 / sqrt(b))'] });
  expect(claimed.outcome.upperBound).toBe(bare.outcome.upperBound);
});

test('where measuring gives more, a fix adds the line, and gives what it said', () => {
  const text = `${TABLE}maximize diversity(d) with k = 3`;
  const { measuring, bounds } = solved('check', text).guarantee;
  expect(measuring.ratio).toBeGreaterThan(bounds[0].ratio);
  const result = job('check', applyEdits(text, measuring.fix.edits));
  requireNoErrors(result, text);
  expect(result.problems[0].guarantee.bounds[0].ratio).toBe(measuring.ratio);
  expect(result.problems[0].guarantee.measuring).toBeUndefined();
});

test('a given function is measured, and its claim checked', async () => {
  const functions = { own: { ground: 'g', value: (ids) => ids.length ** 2 } };
  const result = await check('ground g = 1..5 assume own is local_ratio maximize own with k = 2', { functions });
  expect(errorsIn(result)).toEqual([]);
  // b (2a + 1) over b (2a + b).
  expect(result.problems[0].guarantee.gammas).toEqual([expect.closeTo(1 / 2, 9), expect.closeTo(3 / 4, 9)]);
  const claimed = await check('ground g = 1..40 assume own is local_ratio(0.9) maximize own with k = 2', { functions });
  expect(claimed.assumptions[0].verdict).toBe('refuted');
});

test('a rename leaves the sizes alone, and is not captured by them', () => {
  const text = `${TABLE}let b = 1 let c = b let f = diversity(d) assume f is local_ratio(a / (a + c * b))`;
  const renamed = (name, to) =>
    applyEdits(text, rename(analyze(text, tablesIn()), text.indexOf(`let ${name} =`) + 4, to));
  expect(renamed('b', 'z')).toBe(text.replace('b = 1 let c = b', 'z = 1 let c = z'));
  expect(() => renamed('c', 'a')).toThrow('size of a set');
});
