import seedrandom from 'seedrandom';
import { expect, test } from 'vitest';
import { folderWith, scatter } from '../support/files';
import { forSeeds, instance, shortlist, upTo } from '../support/instances';
import { complaints, solved, TABLE } from '../support/product';

const EXACT_KINDS = ['total', 'tags', 'features', 'logDet'];

test('RandomizedGreedy draws exactly as the reference says, in every trial', () => {
  forSeeds(120, (roll) => {
    const { head, n, f } = instance(roll, { depth: roll.between(0, 1), kinds: EXACT_KINDS });
    const [k, seed] = [roll.between(1, n), roll.between(-5, 99)];
    const { outcome, warm } = solved('run', `${head}maximize f with k = ${k}, seed = ${seed}, trials = 3`);
    if (warm) return;
    const trials = upTo(3).map((trial) => {
      const random = seedrandom(`wsm:${seed}:${trial}`);
      return upTo(k).reduce((S) => S.concat(shortlist(f, upTo(n), S, k)[Math.floor(random() * k)] ?? []), []);
    });
    const best = trials.reduce((first, other) => (f(other) > f(first) + 1e-9 ? other : first));
    expect(outcome.selected.map(Number), head).toEqual(best);
    expect(outcome.dummies).toBe(k - best.length);
    expect(outcome.trials.mean).toBeCloseTo(
      trials.reduce((total, S) => total + f(S) / 3, 0),
      7,
    );
  });
});

const inline = (values) =>
  `ground g =\n| id | u | v |\n${values.map(([u, v], at) => `| ${'abcd'[at]} | ${u} | ${v} |`).join('\n')}\n`;
const picks = (text) => solved('run', `${text}, algorithm = "greedy"`).outcome.selected;

test('gains that differ only by rounding are tied, and the earlier item wins', () => {
  expect(
    picks(
      `${inline([
        [0.3, 0],
        [0.1, 0.2],
      ])}maximize total(g.u) + total(g.v) with k = 1`,
    ),
  ).toEqual(['a']);
});

test('a gain that is negative only by rounding is 0', () => {
  expect(picks(`${inline([[0.3, 0.1]])}maximize total(g.u) - 3 * total(g.v) with k = 1`)).toEqual(['a']);
});

test('one huge gain does not make the small ones tied', () => {
  expect(
    picks(
      `${inline([
        [1, 0],
        [1e15, 0],
        [2, 0],
      ])}maximize total(g.u) with k = 2`,
    ),
  ).toEqual(['b', 'c']);
});

test('log_det never picks an item that would make it singular', () => {
  expect(
    picks(
      `${inline([
        [1, 0],
        [0, 1],
        [1, 1],
        [2, 1],
      ])}maximize log_det(cosine(g), ridge: 0) + 100 * size with k = 4`,
    ),
  ).toEqual(['a', 'b']);
});

test('a value that is not finite names the expression and the set', () => {
  expect(complaints(`${TABLE}maximize 1 + sqrt(total(g.v)) with k = 2`, undefined, 'run').at(-1)).toMatchObject({
    code: 'not-finite',
    at: 'sqrt(total(g.v))',
    message: expect.stringContaining('{d}'),
  });
  expect(
    solved('run', `${TABLE}maximize sqrt(total(g.v)) with k = 3, exclude = {d}, algorithm = "greedy"`).outcome.value,
  ).toBe(Math.sqrt(6));
});

test('an algorithm that draws nothing reports one trial', () => {
  const count = (options) =>
    solved('run', `${TABLE}maximize total(g.x) with k = 2, trials = 50${options}`).outcome.trials.count;
  expect(['', ', algorithm = "greedy"', ', group = g.zone, per_group = 1'].map(count)).toEqual([50, 1, 1]);
});

test('a log_det that would not fit in memory is refused by the check', () => {
  const folder = folderWith({ 'p.csv': scatter(20_000) });
  const text =
    'ground g = load("p.csv") maximize size + log_det(gaussian(euclidean(g[x, y]), width: 1)) with k = 19000';
  expect(complaints(text, folder)).toMatchObject([{ code: 'too-large', at: expect.stringMatching(/^log_det/) }]);
});
