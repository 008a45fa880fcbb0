// Approximate neighbours, with cells so small that a thousand points need them.
import { expect, test } from 'vitest';
import { supervised } from '../../server/src/base/work';
import { nearestOnly } from '../../server/src/engine/matrices/kinds/similarities';
import { Points } from '../../server/src/engine/matrices/points/point-rows';
import { PointMatrix } from '../../server/src/engine/matrices/points/points';
import { Space } from '../../server/src/engine/matrices/points/space';
import { folderWith, wsm } from '../support/files';
import { forSeeds, sum, upTo } from '../support/instances';

const MOST = 4;

function drawn({ between, pick, random }, spread) {
  const [width, scale, copies] = [between(11, 40), pick([1, 1e-7, 1e7]), pick([0, 0, 0.3])];
  const centres = upTo(between(1, 12)).map(() => upTo(width).map(() => spread * random()));
  const pointsOf = (count) => {
    const rows = upTo(count).map(() => pick(centres).map((value) => scale * (value + random())));
    return new Points(Float64Array.from(rows.flatMap((row) => (random() < copies ? pick(rows) : row))), width);
  };
  const items = pointsOf(between(700, 1100));
  const space = new Space('euclidean', items, random() < 0.5 ? items : pointsOf(between(400, 800)));
  return new PointMatrix(space, { kind: 'exponential', scale: 5 * scale });
}

const found = (similarities, threads) =>
  supervised({ settings: { cellSize: 40, threads } }, () => {
    const { matrix, recall } = nearestOnly(similarities, MOST, true);
    const columns = upTo(matrix.columns).map((target) => {
      const { indices, values } = matrix.column(target);
      return [...indices].map((item, at) => [item, values[at]]);
    });
    return { columns, recall: recall() };
  });

test('each entry is true, the recall is about that of all targets, and threads change nothing', () => {
  const recalls = [];
  forSeeds(12, (roll) => {
    const similarities = drawn(roll, roll.pick([0, 4]));
    const { columns, recall } = found(similarities, 1);
    const hits = columns.map((entries, target) => {
      const { values } = similarities.column(target);
      expect(entries.filter(([item, value]) => value !== values[item])).toEqual([]);
      expect(new Set(entries.map(([item]) => item)).size).toBe(Math.min(MOST, entries.length));
      const least = values.toSorted().at(-MOST);
      return entries.filter(([, value]) => value >= least).length;
    });
    expect(Math.abs(sum(hits) / (MOST * columns.length) - recall)).toBeLessThan(0.06);
    expect(found(similarities, 3)).toEqual({ columns, recall });
    recalls.push(recall);
  });
  expect([Math.min(...recalls) < 0.9, Math.max(...recalls) > 0.95]).toEqual([true, true]);
});

test('the answer says that its neighbours are approximate, and the JSON has their recall', () => {
  const problem = (name, search) => `maximize ${name}: facility_location(nearest(cosine(g), 2${search})) with k = 1\n`;
  const folder = folderWith({
    'p.csv': 'x,y\n1,0\n1,1\n0,1\n',
    'a.wsm': `ground g = load("p.csv")\n${problem('plain', '')}${problem('quick', ', search: "approximate"')}`,
  });
  const { problems } = wsm(folder, 'run', 'a.wsm', '--json').json;
  expect(problems.map(({ recall, value }) => [recall, value])).toEqual(
    [undefined, 1].map((recall) => [recall, problems[0].value]),
  );
  expect(wsm(folder, 'run', 'a.wsm').stdout.match(/neighbours are approximate/g)).toHaveLength(1);
  expect(wsm(folder, 'run', 'a.wsm', '--k', '1..2').stdout.match(/neighbours are approximate/g)).toHaveLength(1);
  expect(problems.map(({ headline }) => headline.includes('approximate'))).toEqual([false, true]);
});
