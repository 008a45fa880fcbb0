// Greedy under limits, at sizes where it no longer looks at every item for every pick.
import { expect, test } from 'vitest';
import { workDone } from '../../server/src/base/work';
import { LazyQueue } from '../../server/src/solver/greedy/lazy-queue';
import { isSmall } from '../../server/src/solver/proofs/enumeration';
import { folderWith } from '../support/files';
import { dice, forSeeds, sum, upTo } from '../support/instances';
import { checked, solved } from '../support/product';

test('a lazy queue gives the order of a full scan, where ranks only fall', () =>
  forSeeds(100, ({ between }) => {
    const ranks = upTo(30).map(() => [between(0, 5), between(0, 2)]);
    const queue = new LazyQueue(30, (item) => (ranks[item][0] > 0 ? ranks[item] : undefined));
    for (let item = 0; item >= 0; ranks[between(0, 29)][between(0, 1)]--) {
      const left = upTo(30).filter((one) => ranks[one][0] > 0);
      item = queue.take();
      expect(item).toBe(left.sort((a, b) => ranks[b][0] - ranks[a][0] || ranks[b][1] - ranks[a][1] || a - b)[0] ?? -1);
      if (item >= 0) ranks[item][0] = 0;
    }
  }));

function run(n, problem) {
  const { between } = dice(n);
  const rows = upTo(n).map(() => [between(1, 99), between(1, 99), between(0, 19)]);
  const folder = folderWith({ 'g.csv': `a,b,kind\n${rows.join('\n')}` });
  const began = workDone();
  const { outcome } = solved('run', `ground g = load("g.csv") ${problem(n)}`, folder);
  return { rows, outcome, work: workDone() - began };
}

test.each([
  [(n) => `minimize total(g.a) with total(g.b) >= ${10 * n}`],
  [(n) => `minimize total(g.a) with total(g.b / 7) >= ${n}`],
  [(n) => `maximize total(g.a) with k = ${n / 10}, mean(g.b) >= 60`],
  [(n) => `maximize total(g.kind) with total(g.a) <= ${5 * n}, total(g.b) <= ${5 * n}`],
])('ten times the items take at most fifteen times the work: %#', (problem) => {
  expect(run(40_000, problem).work).toBeLessThan(15 * run(4000, problem).work);
});

test("a long run under groups' floors takes each group's best, and then the best of the rest", () => {
  const { rows, outcome } = run(20_000, () => 'maximize total(g.a) with k = 2000, each(g.kind) >= 95');
  const groups = upTo(20).map((kind) => rows.flatMap(([a, , own]) => (own === kind ? a : [])).sort((a, b) => b - a));
  const rest = groups.flatMap((group) => group.slice(95)).sort((a, b) => b - a);
  expect(outcome.value).toBe(sum(groups.map((group) => sum(group.slice(0, 95)))) + sum(rest.slice(0, 100)));
});

test('a problem that needs thousands of picks is not one for trying every set', () => {
  const folder = folderWith({ 'g.csv': `x\n${'1\n2\n'.repeat(15_000)}` });
  const { instance } = checked(
    'ground g = load("g.csv") maximize total(g.x) with size == 9000, total(g.x) <= 12000',
    folder,
  );
  expect(isSmall(instance.region)).toBe(false);
});
