import { expect, test } from 'vitest';
import { SmallCover } from '../../server/src/solver/proofs/small-cover';
import { forSeeds, subsets, upTo } from '../support/instances';
import { checked } from '../support/product';

test('a cover of few items is found if there is one, and is refuted only if there is none', () => {
  let refuted = 0;
  forSeeds(150, ({ between, pick, random }) => {
    const table = (count) =>
      upTo(count)
        .map((at) => `\n| p${at} | ${between(0, 9)} | ${between(0, 9)} |`)
        .join('');
    const [n, m, radius] = [between(5, 10), between(3, 70), between(3, 8)];
    const { instance } = checked(`ground g =\n| id | x | y |${table(n)}\nlet t =\n| id | x | y |${table(m)}
minimize max_distance(manhattan(g, t)) with k = ${between(2, 4)}${pick(['', ', include = {p0}', ', exclude = {p1}'])}`);
    const { region, objective } = instance;
    const { distances } = objective.operands[0].operands[0].load(n).structure;
    const radiusOf = (set) =>
      Math.max(...upTo(m).map((target) => Math.min(...set.map((item) => distances.entry(item, target)))));
    const least = Math.min(
      ...subsets(n)
        .filter((set) => region.contains(set))
        .map(radiusOf),
    );
    const cover = new SmallCover(distances, region, upTo(m), radius);
    const found = cover.search([], region.freePicks, 500, random);
    expect(found !== undefined).toBe(least <= radius);
    if (found)
      expect([found.length <= region.freePicks, radiusOf([...region.included, ...found]) <= radius]).toEqual([
        true,
        true,
      ]);
    else expect(cover.nextRadius).toBeLessThanOrEqual(least);
    if (!cover.isRefuted(region.freePicks)) return;
    expect(found).toBeUndefined();
    refuted += Number(cover.itemsOf.every(({ length }) => length > 0));
  });
  expect(refuted).toBeGreaterThan(5);
});
