// The search of large medians, on problems small enough for brute force.
import { expect, test } from 'vitest';
import { supervised } from '../../server/src/base/work';
import { valueOn } from '../../server/src/engine/objective';
import { Incumbent } from '../../server/src/solver/incumbent';
import { NearestLists } from '../../server/src/solver/proofs/nearest-lists';
import { searchProof } from '../../server/src/solver/proofs/search-proof';
import { Clusters } from '../../server/src/solver/search/clusters';
import { MedianSearch, mediansOf } from '../../server/src/solver/search/median-search';
import { solve } from '../../server/src/solver/solve';
import { forSeeds, subsets, upTo } from '../support/instances';
import { checked } from '../support/product';

const atAnySize = (work) => supervised({ settings: { medianPairs: 0 } }, work);

/** Points on a coarse grid, so that many distances tie. */
function drawn({ between, pick }, n, options = '') {
  const scale = pick([1, 1, 1e-6, 1e6]);
  const table = (count) =>
    `\n| id | a | b | c | d | w |\n${upTo(count)
      .map(
        (at) =>
          `| p${at} | ${upTo(4)
            .map(() => between(0, 6) * scale)
            .join(' | ')} | ${between(at === 0 ? 1 : 0, 3)} |`,
      )
      .join('\n')}\n`;
  const [metric, axes] = pick([
    ['euclidean', 'a, b'],
    ['manhattan', 'a, b, c'],
    ['squared_euclidean', 'a'],
    ['euclidean', 'a, b, c, d'],
  ]);
  const to = pick(['g', 't']);
  const d = `${metric}(g[${axes}], ${to}[${axes}])`;
  const aim = pick([
    `minimize total_distance(${d}, weight: ${to}.w)`,
    `minimize total_distance(${d}, limit: ${3 * scale})`,
    `maximize facility_location(gaussian(${d}, width: ${2 * scale}), weight: ${to}.w)`,
  ]);
  const text = `ground g =${table(n)}let t =${table(between(3, 25))}${aim} with k = ${between(3, 5)}${options}`;
  return { text, ...checked(text) };
}

test('a swap is valued as the plain formula values it, also after other swaps and a restore', () => {
  forSeeds(150, (roll) => {
    const { instance, text } = drawn(roll, 14);
    const costOf = (set) => -valueOn(instance.objective, instance.n, [...set]);
    const clusters = new Clusters(
      atAnySize(() => mediansOf(instance)),
      upTo(instance.region.k),
      0,
    );
    clusters.save();
    for (const _ of upTo(12)) {
      if (roll.random() < 0.2) clusters.restore();
      const { picks } = clusters.served;
      const item = roll.pick(upTo(14).filter((one) => !clusters.has(one)));
      const changes = [...picks].map((_, place) => costOf(picks.with(place, item)) - costOf(picks));
      const place = roll.between(0, picks.length - 1);
      const allowance =
        1e-9 * (Math.abs(costOf(picks)) + Math.max(...changes.map(Math.abs)) + clusters.lossOf(place)) + 1e-300;
      expect(Math.abs(clusters.value(item) - Math.min(...changes)), text).toBeLessThanOrEqual(allowance);
      expect(Math.abs(clusters.value(item, place) - changes[place]), text).toBeLessThanOrEqual(allowance);
      clusters.swap(item, place);
    }
  });
});

test('the search alone nearly always finds the optimum, with fixed items too, and Solve proves it', () => {
  const hits = [];
  forSeeds(60, (roll) => {
    const { instance, problem, text } = drawn(
      roll,
      11,
      roll.pick(['', ', include = {p0}', ', include = {p1, p2}, exclude = {p3}']),
    );
    const { objective, n, region } = instance;
    const best = Math.max(
      ...subsets(n)
        .filter((S) => region.contains(S))
        .map((S) => valueOn(objective, n, S)),
    );
    const incumbent = new Incumbent(instance);
    const search = new MedianSearch(
      instance,
      incumbent,
      roll.random,
      atAnySize(() => mediansOf(instance)),
      () => [],
    );
    while (search.episodes < 5) search.move();
    search.report();
    hits.push(incumbent.value >= best - 1e-9 * Math.abs(best));
    const { status, selected } = atAnySize(() => solve(problem, { methods: [searchProof()] }));
    expect(status, text).toBe('optimal');
    expect(valueOn(objective, n, selected), text).toBeGreaterThanOrEqual(best - 1e-9 * Math.abs(best));
  });
  expect(hits.filter(Boolean).length / hits.length).toBeGreaterThan(0.98);
});

test('a list holds the cheapest allowed items, however the sample of a long column misleads', () => {
  forSeeds(40, ({ between, pick, random }) => {
    const [length, period] = [between(16, 60), between(2, 7)];
    const costAt = pick([() => between(0, 5), () => random(), (at) => (at % period === 0 ? 0 : 9) + random()]);
    const costs = upTo(1000).map(costAt);
    const isAllowed = Uint8Array.from(costs, () => Number(random() < 0.8));
    const matrix = { column: () => ({ values: Float64Array.from(costs, (cost) => -cost) }) };
    const lists = new NearestLists(
      [{ matrix, column: 0, weight: 2, cap: Number.POSITIVE_INFINITY }],
      isAllowed,
      length,
    );
    const sorted = upTo(1000)
      .filter((item) => isAllowed[item])
      .sort((a, b) => costs[a] - costs[b] || a - b);
    expect([[...lists.items[0]], lists.limits[0]]).toEqual([sorted.slice(0, length), 2 * costs[sorted[length]]]);
  });
});
