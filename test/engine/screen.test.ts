import { expect, test } from 'vitest';
import { currentProgress, inStage, supervised, until, workDone } from '../../server/src/base/work';
import { minDistance } from '../../server/src/engine/functions/min-distance';
import { MOST_PLAIN_DIMENSIONS, Screen } from '../../server/src/engine/kernels/screen';
import { nearestPicks } from '../../server/src/engine/matrices/neighbours/assignment';
import { nearestIn } from '../../server/src/engine/matrices/neighbours/neighbours';
import { pairsWithin } from '../../server/src/engine/matrices/neighbours/pairs-within';
import { WorstServed } from '../../server/src/engine/matrices/neighbours/worst-served';
import { Points } from '../../server/src/engine/matrices/points/point-rows';
import { PointMatrix } from '../../server/src/engine/matrices/points/points';
import { Space } from '../../server/src/engine/matrices/points/space';
import { folderWith, npy } from '../support/files';
import { dice, forSeeds, sum, upTo } from '../support/instances';
import { complaints, solved } from '../support/product';

const screening = (work, threads = 1) => supervised({ settings: { kernelPairs: 1, threads } }, work);
const byKey = (_item, _target, key) => -key;

/** Rows with copies, near copies that 16 bits cannot tell apart, ties, clusters, strays, and any scale. */
function awkwardRows({ between, pick, random }, n, width) {
  const [scale, offset, apart] = [pick([1, 1e-20, 1e15]), pick([0, 0, 1000]), pick([0, 1, 8])];
  const draw = pick([random, () => between(0, 1), () => random() ** 9]);
  const centres = upTo(4).map(() => upTo(width).map(() => apart * between(0, 1)));
  const [rows, copies] = [[], pick([0, 0.1, 0.6])];
  while (rows.length < n) {
    const [isCopy, blur] = [rows.length > 0 && random() < copies, pick([0, 0, 1e-7, 1e-4])];
    const original = rows[between(0, Math.min(3, rows.length - 1))];
    rows.push(isCopy ? original.map((value) => value + blur * random()) : pick(centres).map((value) => value + draw()));
  }
  for (let strays = pick([0, 0, 1, Math.floor(n / 100)]); strays > 0; strays--) {
    const [row, far] = [pick(rows), pick([1e4, 1e9])];
    for (const [axis, value] of pick(rows).entries()) row[axis] = value + (axis % 3 === 0 ? far : 0);
  }
  return rows.map((row) => row.map((value) => (value + offset) * scale));
}

function awkwardSpace(roll, widths) {
  const { between, pick } = roll;
  const [width, n, others] = [pick(widths), between(2, 330), pick([0, between(1, 200)])];
  const rows = awkwardRows(roll, n + others, width);
  const [items, targets] = others > 0 ? [rows.slice(0, n), rows.slice(n)] : [rows, rows];
  const points = (some) => new Points(Float64Array.from(some.flat()), width);
  const space =
    others > 0 ? new Space('euclidean', points(items), points(targets)) : new Space('euclidean', points(items));
  const keys = items.map((item) => targets.map((target) => sum(item.map((value, at) => (value - target[at]) ** 2))));
  return { space, keys };
}

/** Runs a property on the spaces that 16 bits take, which must be most. */
function forScreenedSpaces(runs, property, { widths = [11, 16, 37, 130], share = 0.7 } = {}) {
  let taken = 0;
  forSeeds(runs, (roll) =>
    screening(() => {
      const drawn = awkwardSpace(roll, widths);
      if (Screen.create(drawn.space, MOST_PLAIN_DIMENSIONS)) taken++;
      property(drawn, roll);
    }),
  );
  expect(taken).toBeGreaterThan(share * runs);
}

test('the nearest targets are those of a look at every pair, with ties to the earlier', () => {
  forScreenedSpaces(50, ({ space, keys }, { pick }) => {
    const most = pick([1, 2, 7, 70]);
    const nearestTo = nearestIn(space, most, byKey);
    const ranked = keys.map((row) => upTo(row.length).sort((a, b) => row[a] - row[b] || a - b));
    expect(keys.map((_, item) => nearestTo(item).map(({ target }) => target)).join(';')).toBe(
      ranked.map((targets) => targets.slice(0, most)).join(';'),
    );
  });
});

test('the pairs within a radius are those of a look at every pair, also at the radius itself', () => {
  forScreenedSpaces(40, ({ space, keys }, { pick }) => {
    const radius = Math.sqrt(pick(pick(keys)));
    const { starts, ends, indices } = pairsWithin(space, radius);
    expect(keys.map((_, item) => indices.slice(starts[item], ends[item]).sort()).join(';')).toBe(
      keys.map((row) => upTo(row.length).filter((target) => Math.sqrt(row[target]) <= radius)).join(';'),
    );
  });
});

test('the worst-served target, the least spacing and who goes where are exact, from six dimensions', () => {
  const property = ({ space, keys }, { between }) => {
    const distances = new PointMatrix(space);
    const picks = [...new Set(upTo(90).map(() => between(0, space.rows - 1)))];
    const served = new WorstServed(distances);
    const nearest = upTo(space.columns).map(() => Infinity);
    for (const item of picks) {
      served.add(item);
      for (const [target, key] of keys[item].entries()) nearest[target] = Math.min(nearest[target], Math.sqrt(key));
      const worst = Math.max(...nearest);
      if (item % 3 > 0) expect([served.find(), served.distance]).toEqual([nearest.indexOf(worst), worst]);
    }
    const { places, entries } = nearestPicks(distances, picks);
    expect([...entries]).toEqual(nearest);
    expect([...places].map((place, target) => Math.sqrt(keys[picks[place]][target]))).toEqual(nearest);
    if (!space.isSymmetric) return;
    const included = picks.slice(0, between(0, 3));
    const pairs = picks.flatMap((a, at) => (included.includes(a) ? [] : picks.slice(0, at).map((b) => keys[a][b])));
    const { values } = minDistance(distances, { included, size: picks.length }).prefixes(picks);
    expect(values.at(-1)).toBe(Math.sqrt(Math.min(...pairs)));
  };
  forScreenedSpaces(40, property);
  // In few dimensions, more of the draws are too fine for 16 bits.
  forScreenedSpaces(40, property, { widths: [6, 8, 9], share: 0.5 });
});

test('the margin holds where every coordinate rounds the wrong way', () => {
  const width = 64;
  // The outer points make a step 1. The first is 0.998 from the second on every axis, and both round to the centre.
  const rows = [0.499, -0.499, 23_000 / 8, -23_000 / 8].map((value) => upTo(width).map(() => value));
  const space = new Space('euclidean', new Points(Float64Array.from(rows.flat()), width));
  const screen = screening(() => Screen.create(new Space('euclidean', space.items.pick([0, 1, 2, 3, 2, 3]))));
  screen.listed[0] = 1;
  const estimate = screen.estimateListed(0, 1);
  expect(estimate).toBe(0);
  expect(screen.keyAtMost(estimate)).toBeGreaterThan(space.key(0, 1));
  expect(screen.keyAtMost(estimate)).toBeLessThan(1.01 * space.key(0, 1));
});

function scattered(n, width) {
  const { random } = dice(3);
  return new Float32Array(n * width).map(() => random() - 0.5);
}

test('strays at any distance, and near each other, are screened with the rest', () => {
  const [n, width] = [1200, 16];
  const values = Float64Array.from(scattered(n, width));
  // All in one direction, so that those outside the ball are moved to nearly the same place.
  const strays = [2, 3, 3.5, 4, 6, 9, 1e4, 1e4, 1e4 + 3, 1e9].map((far, at) => {
    values[(at * 113 + 1) * width] += far;
    return at * 113 + 1;
  });
  const space = new Space('euclidean', new Points(values, width));
  const length = (a, b) =>
    Math.hypot(...upTo(width).map((axis) => values[a * width + axis] - values[b * width + axis]));
  screening(() => {
    expect(Screen.create(space)).toBeDefined();
    const nearestTo = nearestIn(space, 4, byKey);
    const { starts, ends, indices } = pairsWithin(space, 2.5);
    for (const item of [...strays, 0, 2]) {
      const lengths = upTo(n).map((target) => length(item, target));
      const ranked = upTo(n).sort((a, b) => lengths[a] - lengths[b]);
      expect(nearestTo(item).map(({ target }) => target)).toEqual(ranked.slice(0, 4));
      expect([...indices.slice(starts[item], ends[item])]).toEqual(upTo(n).filter((target) => lengths[target] <= 2.5));
    }
    const served = new WorstServed(new PointMatrix(space));
    const picks = [];
    for (let next = strays.at(-1); picks.length < 20; ) {
      picks.push(next);
      served.add(next);
      const nearest = upTo(n).map((target) => Math.min(...picks.map((item) => length(item, target))));
      next = served.find();
      expect(next).toBe(nearest.indexOf(Math.max(...nearest)));
    }
  });
});

test('neighbours, and the work that is counted, are the same on any number of threads, also past a full buffer', () => {
  const space = new Space('euclidean', new Points(scattered(7000, 48), 48));
  const [alone, ...helped] = [1, 2, 5].map((threads) =>
    screening(() => {
      const before = workDone();
      const nearestTo = nearestIn(space, 5, byKey);
      const nearest = upTo(7000).map((item) => nearestTo(item).map(({ target }) => target));
      const { indices } = pairsWithin(space, 2.4);
      return { nearest: nearest.join(), pairs: indices.length, within: indices.join(), work: workDone() - before };
    }, threads),
  );
  expect(alone.pairs).toBeGreaterThan(600_000);
  for (const other of helped) expect(JSON.stringify(other) === JSON.stringify(alone)).toBe(true);
});

test('a search shows its progress, and can be stopped halfway', () => {
  const space = new Space('euclidean', new Points(scattered(6000, 32), 32));
  const fractions = [];
  const isHalfway = () => fractions.push(currentProgress().fraction) && fractions.at(-1) > 0.5;
  expect(screening(() => inStage('Finding', () => until(isHalfway, () => nearestIn(space, 3, byKey))), 2)).toBe(
    'stopped',
  );
  expect(new Set(fractions).size).toBeGreaterThan(20);
  expect(fractions.at(-1)).toBeLessThan(0.6);
});

test.each([
  'maximize facility_location(nearest(cosine(g), 5)) with k = 30',
  'maximize facility_location(cosine(g)) with k = 8',
  'maximize min_distance(cosine_distance(g)) with k = 30',
  'minimize total_distance(manhattan(g)) with k = 5',
  'maximize coverage(within(euclidean(g), radius: 1.6)) with k = 9',
])('numbers that are used as their file has them give the answer of a copy: %s', (problem) => {
  const folder = folderWith({ 'g.npy': npy('<f4', [400, 24], Buffer.from(scattered(400, 24).buffer)) });
  const [copied, inPlace] = [{}, { uncopiedNumbers: 1, kernelPairs: 1 }].map((settings) =>
    supervised({ settings }, () => solved('run', `ground g = load("g.npy") ${problem}`, folder).outcome),
  );
  expect(inPlace.selected).toEqual(copied.selected);
  expect(inPlace.value / copied.value).toBeCloseTo(1, 12);
});

test.each([
  [Number.NaN, 'missing-cell'],
  [Infinity, 'not-finite'],
  [0, 'zero-vector'],
])('a row of %d is an error in such numbers too', (value, code) => {
  const values = scattered(30, 12).fill(value, 84, 96);
  const folder = folderWith({ 'g.npy': npy('<f4', [30, 12], Buffer.from(values.buffer)) });
  const text = 'ground g = load("g.npy") maximize facility_location(cosine(g)) with k = 2';
  const [copied, inPlace] = [{}, { uncopiedNumbers: 1 }].map((settings) =>
    supervised({ settings }, () => complaints(text, folder)),
  );
  expect(inPlace).toMatchObject([{ code, message: expect.stringContaining('row 8') }]);
  expect(inPlace).toEqual(copied);
});
