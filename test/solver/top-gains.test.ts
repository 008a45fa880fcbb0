import { expect, test, vi } from 'vitest';
import { supervised, workDone } from '../../server/src/base/work';
import { SortedItems } from '../../server/src/solver/greedy/sorted-items';
import { folderWith } from '../support/files';
import { dice, forSeeds, upTo } from '../support/instances';
import { solved } from '../support/product';

function sparseTables({ between, pick, random }, n) {
  const amount = pick([
    () => between(0, 2),
    () => between(-3, 9) / 10,
    () => random(),
    () => 10 ** between(-4, 4) * between(0, 1),
    () => 1,
  ]);
  const items = upTo(n).map((item) => [item, amount(), between(0, 4), item % 7]);
  const pairs = upTo(n).flatMap((item) =>
    [...new Set(upTo(between(0, 3)).map(() => between(item, n - 1)))].map((other) => [item, other, between(1, 4) / 4]),
  );
  return folderWith({
    'g.csv': `id,x,cost,kind\n${items.join('\n')}`,
    'p.csv': `a,b,w\n${pairs.join('\n')}`,
  });
}

const HEAD = `ground g = load("g.csv", id: "id") let p = load("p.csv")
let ones = links(g, p.a, p.b, of: g) let parts = links(g, p.a, p.b, weight: p.w, of: g)`;

test('keeping the highest gains in order gives the picks of scanning them all, among ties, zeros and wild scales', () => {
  const placeOf = vi.spyOn(SortedItems.prototype, 'placeOf');
  let listed = 0;
  forSeeds(45, (roll) => {
    const { between, pick } = roll;
    const n = between(200, 1200);
    const folder = sparseTables(roll, n);
    const objective = pick([
      'total(g.x)',
      'coverage(ones)',
      'coverage(ones, weight: max(g.x, 0))',
      '0.1 * coverage(ones) + total(g.x)',
      'coverage(parts) - 0.3 * size',
      'facility_location(parts, weight: max(g.x, 0))',
      'saturated_coverage(parts, fraction: 0.5)',
      'cut(graph(g, p.a, p.b, weight: p.w))',
    ]);
    const options = pick([
      `, seed = ${between(0, 99)}`,
      ', include = {3, 5}, exclude = {8}',
      ', algorithm = "greedy"',
      `, total(g.cost) <= ${between(1, n)}`,
      `, each(g.kind) <= ${between(1, n / 7)}`,
    ]);
    const text = `${HEAD} maximize ${objective} with k = ${between(5, n - 1)}${options}`;
    placeOf.mockClear();
    const [scanned, kept] = [Infinity, 1].map((listedItems) =>
      supervised({ settings: { listedItems } }, () => solved('run', text, folder).outcome),
    );
    if (placeOf.mock.calls.length > 0) listed++;
    expect(kept.selected, text).toEqual(scanned.selected);
    expect(kept.greedy?.selected, text).toEqual(scanned.greedy?.selected);
  });
  placeOf.mockRestore();
  expect(listed).toBeGreaterThan(30);
});

test.each(['', ', algorithm = "greedy"', ', total(g.cost) <= 1e6'])(
  'four times the items and picks take about four times the counted work, with a bound: k = n / 10%s',
  (options) => {
    const [small, large] = [10_000, 40_000].map((n) => {
      const folder = sparseTables({ ...dice(5), pick: (choices) => choices[1] }, n);
      const before = workDone();
      const text = `${HEAD} maximize coverage(ones) + total(g.x + 1) with k = ${n / 10}${options}`;
      expect(solved('run', text, folder).outcome.certified).toBeGreaterThan(0.5);
      return workDone() - before;
    });
    expect(large / small).toBeLessThan(5);
  },
);
