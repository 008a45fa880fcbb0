import { expect, test, vi } from 'vitest';
import { supervised, until } from '../../server/src/base/work';
import { oracleFor } from '../../server/src/engine/compose';
import { sumsBetween } from '../../server/src/engine/functions/banded';
import { Kind, Slot } from '../../server/src/engine/kernels/assembly/job';
import { KernelMemory } from '../../server/src/engine/kernels/memory';
import { nearestOnly, withCurve } from '../../server/src/engine/matrices/kinds/similarities';
import { toDense } from '../../server/src/engine/matrices/measures';
import { Points } from '../../server/src/engine/matrices/points/point-rows';
import { PointMatrix } from '../../server/src/engine/matrices/points/points';
import { Space } from '../../server/src/engine/matrices/points/space';
import { eigenvalueRange, isDefinite } from '../../server/src/engine/matrices/spectrum';
import { folderWith, npy } from '../support/files';
import { dice, forSeeds, upTo } from '../support/instances';
import { checked, solved } from '../support/product';

const PLAIN = { kernelPairs: Number.POSITIVE_INFINITY, kernelFeatures: Number.POSITIVE_INFINITY };
const KERNELS = { kernelPairs: 1, kernelFeatures: 1, storedDimensions: 20 };

const withKernels = (work) => supervised({ settings: KERNELS }, work);
const plainAndFast = (work) => [PLAIN, KERNELS].map((settings) => supervised({ settings }, work));

function clusters(n, width, { offset = 0, apart = 4, seed = 1 } = {}) {
  const { random, pick } = dice(seed);
  const centres = upTo(6).map(() => upTo(width).map(() => offset + apart * random()));
  const values = Float64Array.from(upTo(n).flatMap(() => pick(centres).map((value) => value + random())));
  return npy('<f8', [n, width], Buffer.from(values.buffer));
}

const problem = (objective, k = 12) =>
  `ground g = load("g.npy") let t = load("t.npy") maximize ${objective} with k = ${k}, algorithm = "greedy"`;

test.each([
  ['facility_location(closeness(squared_euclidean(g)))', 13],
  ['facility_location(closeness(squared_euclidean(g)))', 21],
  ['facility_location(closeness(euclidean(g, t), limit: 3), weight: t.c1)', 3],
  ['facility_location(closeness(manhattan(g)))', 5],
  ['facility_location(gaussian(euclidean(g), width: 0.3))', 2],
  ['facility_location(gaussian(manhattan(g, t), width: 30))', 22],
  ['facility_location(exponential(euclidean(g), scale: 2))', 10],
  ['facility_location(gaussian(haversine(g), width: 90))', 2],
  ['facility_location(closeness(haversine(g)))', 2, { apart: 170, offset: -85 }],
  ['facility_location(cosine(g))', 12, { offset: -2 }],
  ['facility_location(cosine(g, t))', 24],
  ['-total_distance(squared_euclidean(g))', 13],
  ['-total_distance(euclidean(g, t), weight: t.c1, limit: 1 + t.c2)', 3],
  ['-total_distance(haversine(g), limit: 150)', 2],
  ['coverage(gaussian(euclidean(g), width: 0.5))', 3],
  ['saturated_coverage(exponential(cosine_distance(g), scale: 0.1), fraction: 0.002)', 6],
  ['cut(gaussian(euclidean(g), width: 2))', 4],
  ['feature_based(g)', 7],
  ['feature_based(g, concave: "log1p")', 7],
  ['facility_location(closeness(squared_euclidean(g)))', 16, { offset: 1e7 }],
])(
  'the kernels agree with the plain code, within the error that they admit: %s, %i-d',
  (objective, width, options = {}) => {
    const folder = folderWith({ 'g.npy': clusters(701, width, options), 't.npy': clusters(333, width, options) });
    const [plain, fast] = plainAndFast(() => {
      const oracle = oracleFor(checked(problem(objective), folder).instance.objective, 701);
      const scale = Math.max(...oracle.gains);
      for (const item of [3, 100, 250, 699]) oracle.add(item);
      oracle.remove(100);
      return { oracle, scale, outcome: solved('run', problem(objective), folder).outcome };
    });
    expect(plain.oracle.largestError).toBeLessThan(1e-10 * plain.scale);
    expect(fast.oracle.largestError).toBeGreaterThan(1e-8 * plain.scale);
    for (const item of upTo(701).filter((other) => ![3, 250, 699].includes(other))) {
      const miss = Math.abs(fast.oracle.gains[item] - plain.oracle.gains[item]);
      expect(miss).toBeLessThan(Math.min(fast.oracle.error(item), 1e-5 * plain.scale));
    }
    expect(fast.oracle.value / plain.oracle.value).toBeCloseTo(1, 11);
    expect(fast.outcome.selected).toEqual(plain.outcome.selected);
  },
);

test.each([65, 200, 30_001])('where all %i terms round alike, a similarity stays within its error', (width) => {
  const { random } = dice(width);
  const values = Float64Array.from(
    upTo(20).flatMap(() => {
      const size = 0.9 + 0.1 * random();
      const point = upTo(width).map(() => (random() < 0.5 ? size : -size));
      return [...point, ...point.map((value) => -value)];
    }),
  );
  supervised({ settings: { kernelPairs: 1, storedDimensions: Number.POSITIVE_INFINITY } }, () => {
    const space = new Space('squared_euclidean', new Points(values, width));
    const matrix = new PointMatrix(space, { kind: 'closeness', limit: () => 4 * width, isLargest: false });
    for (const point of upTo(40)) {
      const exact = Float64Array.from(upTo(40), (other) => matrix.entry(other, point));
      const { sums, drift } = sumsBetween(
        matrix,
        exact.map((_, target) => Number(target === point)),
      );
      expect(matrix.entryError).toBeGreaterThan(0);
      expect(upTo(40).filter((item) => Math.abs(sums[item] - exact[item]) > matrix.entryError + drift)).toEqual([]);
      const justBelow = exact.map((entry) => entry * (1 - 1e-12));
      expect(matrix.rowAbove(point, justBelow).indices).toHaveLength(40);
    }
  });
});

test('kept similarities serve later bands, through any additions and removals, within the error that is admitted', () => {
  forSeeds(12, ({ between, pick, random }) => {
    const shape = [between(11, 19), { apart: pick([0, 4]), seed: between(0, 99) }];
    const folder = folderWith({ 'g.npy': clusters(600, ...shape), 't.npy': clusters(300, ...shape) });
    const objective = pick([
      'facility_location(closeness(squared_euclidean(g)))',
      'facility_location(gaussian(euclidean(g, t), width: 1), weight: t.c1)',
      'facility_location(cosine(standardize(g)))',
      '-total_distance(manhattan(g, t))',
      'saturated_coverage(gaussian(euclidean(g), width: 1), fraction: 0.01)',
    ]);
    const picks = new Set();
    const moves = upTo(40).map(() => {
      const item = picks.size > 0 && random() < 0.3 ? pick([...picks]) : between(0, 599);
      return [picks.delete(item) ? 'remove' : picks.add(item) && 'add', item];
    });
    const [plain, fast] = plainAndFast(() => {
      const oracle = oracleFor(checked(problem(objective), folder).instance.objective, 600);
      for (const [move, item] of moves) oracle[move](item);
      return oracle;
    });
    const misses = upTo(600).filter(
      (item) => !picks.has(item) && !(Math.abs(fast.gains[item] - plain.gains[item]) <= fast.error(item)),
    );
    expect(misses, objective).toEqual([]);
  });
});

test('weights over twenty orders of magnitude give the same picks in single precision, and a true bound', () => {
  forSeeds(12, ({ between, pick, random }) => {
    const weights = upTo(200).map(() => 10 ** (random() < 0.02 ? between(0, 20) : 0));
    const rows = weights.map((weight) => `${(12 * random()).toFixed(3)},${(12 * random()).toFixed(3)},${weight}`);
    const folder = folderWith({
      'g.npy': clusters(300, 2, { seed: between(0, 99) }),
      't.csv': `x,y,w\n${rows.join('\n')}`,
    });
    const objective = `${pick(['facility_location', 'coverage'])}(gaussian(euclidean(g, t[x, y]), width: 1), weight: t.w)`;
    const text = problem(objective, between(1, 5)).replace('t.npy', 't.csv');
    const [plain, fast] = plainAndFast(() => {
      return solved('run', text, folder).outcome;
    });
    expect(fast.selected, text).toEqual(plain.selected);
    expect(fast.upperBound).toBeGreaterThanOrEqual(plain.value);
  });
});

test('where gains differ by far less than their errors, the picks are exact', () => {
  const [n, k] = [300, 20];
  const folder = folderWith({ 'g.npy': clusters(n, 33, { apart: 0 }), 't.npy': clusters(2, 33) });
  for (const extra of ['', ' + size / 1000']) {
    const text = problem(`facility_location(gaussian(euclidean(g), width: 0.4))${extra}`, k);
    const plain = supervised({ settings: PLAIN }, () => solved('run', text, folder).outcome.selected);
    const settings = { ...KERNELS, storedDimensions: 99 };
    expect(supervised({ settings }, () => solved('run', text, folder).outcome.selected)).toEqual(plain);
  }
});

test('a limit from stored similarities is above the gain, far nearer to it than the error, and outlives no removal', () => {
  forSeeds(10, ({ between, pick }) => {
    const shape = [between(20, 40), { seed: between(0, 99) }];
    const folder = folderWith({ 'g.npy': clusters(330, ...shape), 't.npy': clusters(270, ...shape) });
    const objective = pick([
      'facility_location(cosine(standardize(g)))',
      'facility_location(gaussian(euclidean(g, t), width: 3), weight: t.c1)',
      '-total_distance(squared_euclidean(g))',
      '-total_distance(manhattan(g, t), weight: t.c2)',
    ]);
    const [picks, others] = [upTo(30), upTo(300).map((item) => item + 30)];
    const [gains, limits] = [PLAIN, KERNELS].map((settings) =>
      supervised({ settings }, () => {
        const oracle = oracleFor(checked(problem(objective), folder).instance.objective, 330);
        const look = () => others.map((item) => (settings === PLAIN ? oracle.gains[item] : oracle.limitOn(item)));
        for (const item of picks) oracle.add(item);
        const [first, error] = [look(), oracle.error(30)];
        for (const item of picks.slice(5)) oracle.remove(item);
        return { first, error, later: look() };
      }),
    );
    for (const at of others.keys()) {
      expect(limits.first[at], objective).toBeGreaterThan(gains.first[at] - gains.error);
      expect(limits.first[at], objective).toBeLessThan(gains.first[at] + limits.error / 2);
      expect(limits.later[at], objective).toBeGreaterThan(gains.later[at] - gains.error);
    }
  });
});

test('limits that are asked for among many are those asked for among few, or a little above', () => {
  forSeeds(10, ({ between, pick }) => {
    const shape = [between(20, 40), { seed: between(0, 99) }];
    const folder = folderWith({ 'g.npy': clusters(330, ...shape), 't.npy': clusters(270, ...shape) });
    const weight = pick(['t.c1', 't.c1 ^ 90']);
    const objective = pick([
      `facility_location(gaussian(euclidean(g, t), width: 3), weight: ${weight})`,
      `-total_distance(manhattan(g, t), weight: ${weight})`,
    ]);
    const others = upTo(320).map((item) => item + 10);
    supervised({ settings: KERNELS }, () => {
      const { instance } = checked(problem(objective), folder);
      const limitsOf = (items) => {
        const oracle = oracleFor(instance.objective, 330);
        for (const item of upTo(10)) oracle.add(item);
        return items.map((item) => oracle.limitOn(item));
      };
      const atOnce = limitsOf(others).slice(-40);
      for (const [at, limit] of limitsOf(others.slice(-40)).entries()) {
        expect(atOnce[at], objective).toBeGreaterThanOrEqual(limit);
        expect(atOnce[at], objective).toBeLessThanOrEqual(1.07 * limit);
      }
    });
  });
});

test('clusters too far apart for single precision fall back to the plain code', () => {
  const folder = folderWith({ 'g.npy': clusters(600, 16, { apart: 1e7 }), 't.npy': clusters(5, 16) });
  const [plain, fast] = plainAndFast(() => {
    return solved('run', problem('facility_location(gaussian(euclidean(g), width: 1))'), folder).outcome.selected;
  });
  expect(fast).toEqual(plain);
});

test('one negative cosine among many is found, and its absence is proven', () => {
  const hasGuarantee = (widest) => {
    const angles = [0, ...upTo(300).map((step) => step / 1000), -0.8, widest];
    const values = Float64Array.from(angles.flatMap((angle) => [Math.cos(angle), Math.sin(angle)]));
    const folder = folderWith({
      'g.npy': npy('<f8', [angles.length, 2], Buffer.from(values.buffer)),
      't.npy': clusters(5, 2),
    });
    return solved('check', problem('graph_cut(cosine(g), penalty: 0.5)'), folder).guarantee.bounds.length > 0;
  };
  expect(withKernels(() => [0.77, 0.771].map(hasGuarantee))).toEqual([true, false]);
});

/**
 * Runs `work`, and counts the kernels' tasks that this thread did not do. If `waits`, it leaves the first half of the
 * first sum to the others, so the count does not depend on how soon they start.
 */
function withTasksOfOthers(waits, work) {
  const { run } = KernelMemory.prototype;
  let [byOthers, mustWait] = [0, waits];
  const spy = vi.spyOn(KernelMemory.prototype, 'run').mockImplementation(function (kind, tasks, cost) {
    const { exports, slots } = this;
    const half = slots[Slot.EndTask] + tasks / 2;
    const runTask = (thread) => {
      while (mustWait && kind === Kind.AddBands) {
        const done = Atomics.load(slots, Slot.DoneTasks);
        // The limit only keeps a failure from hanging.
        mustWait = done < half && Atomics.wait(slots, Slot.DoneTasks, done, 30_000) !== 'timed-out';
      }
      const ran = exports.runTask(thread);
      byOthers -= ran;
      return ran;
    };
    byOthers += tasks;
    this.exports = { ...exports, runTask };
    run.call(this, kind, tasks, cost);
    this.exports = exports;
  });
  try {
    return { ...work(), byOthers };
  } finally {
    spy.mockRestore();
  }
}

test('other threads do tasks, and the picks and gains are the same to the last bit on any number of them', () => {
  const folder = folderWith({ 'g.npy': clusters(6000, 24), 't.npy': clusters(5, 24) });
  const text = problem('facility_location(gaussian(euclidean(g), width: 5))', 4);
  const greedy = () => {
    const oracle = oracleFor(checked(text, folder).instance.objective, 6000);
    const picks = upTo(4).map(() => {
      const best = oracle.gains.indexOf(Math.max(...oracle.gains));
      oracle.add(best);
      return best;
    });
    return { picks, gains: Buffer.from(oracle.gains.buffer) };
  };
  const [alone, ...helped] = [1, 2, 4].map((threads) =>
    withTasksOfOthers(threads > 1, () => supervised({ settings: { threads } }, greedy)),
  );
  expect(alone.byOthers).toBe(0);
  expect(new Set(alone.picks).size).toBe(4);
  for (const { byOthers, picks, gains } of helped) {
    expect(byOthers).toBeGreaterThan(0);
    expect(picks).toEqual(alone.picks);
    expect(gains.equals(alone.gains)).toBe(true);
  }
});

test('a sum that is interrupted leaves nothing behind for the next oracle', () => {
  const folder = folderWith({ 'g.npy': clusters(900, 3), 't.npy': clusters(5, 3) });
  withKernels(() => {
    const { objective } = checked(problem('-total_distance(euclidean(g))'), folder).instance;
    const gainsAfter = (item) => {
      const oracle = oracleFor(objective, 900);
      oracle.add(item);
      return [...oracle.gains];
    };
    const [expected, run] = [gainsAfter(7), vi.spyOn(KernelMemory.prototype, 'run')];
    const isSumming = () => run.mock.calls.length > 0;
    expect(until(isSumming, () => gainsAfter(8))).toBe('stopped');
    run.mockRestore();
    expect(gainsAfter(7)).toEqual(expected);
  });
});

test('a kernel that traps is an error on any number of threads, and no one waits for it', () => {
  for (const threads of [1, 3]) {
    const memory = supervised({ settings: { threads } }, () => KernelMemory.create(0));
    memory.set(Slot.BlockStarts, 2 ** 30);
    expect(() => memory.run(Kind.AddBands, 100, 1e9)).toThrow(/out of bounds|kernel failed/);
  }
});

test('the largest distance, within and nearest match a look at every pair, ties included', () => {
  const compare = ({ pick, between }) => {
    const [width, metric] = [pick([1, 2, 3, 14]), pick(['euclidean', 'manhattan', 'squared_euclidean'])];
    const grid = () =>
      new Points(
        Float64Array.from(upTo(between(20, 150) * width), () => between(0, 6)),
        width,
      );
    const items = grid();
    const distances = new PointMatrix(new Space(metric, items, pick([items, grid()])));
    const d = toDense(distances);
    const { rows, columns } = distances;
    expect(distances.largest()).toBe(Math.max(...d));
    const radius = pick([...d]);
    expect([...toDense(withCurve(distances, { kind: 'within', radius }))].join()).toBe(
      [...d].map((value) => Number(value <= radius)).join(),
    );

    const most = between(1, 5);
    const kept = toDense(nearestOnly(withCurve(distances, { kind: 'exponential', scale: 50 }), most).matrix);
    for (const target of upTo(columns)) {
      const nearest = upTo(rows).sort((a, b) => d[a * columns + target] - d[b * columns + target] || a - b);
      expect(upTo(rows).filter((item) => kept[item * columns + target] > 0)).toEqual(
        nearest.slice(0, most).sort((a, b) => a - b),
      );
    }
  };
  withKernels(() => forSeeds(40, compare));
});

test('the eigenvalue range encloses that of a matrix with known eigenvalues, tightly', () => {
  // min(i, j) for i, j from 1 has the eigenvalues 1 / (4 sin²((2k − 1)π / (4n + 2))).
  const n = 40;
  const matrix = () => Float64Array.from(upTo(n * n), (at) => 1 + Math.min(at % n, Math.floor(at / n)));
  const [highest, lowest] = [1, n].map((k) => 1 / (4 * Math.sin(((2 * k - 1) * Math.PI) / (4 * n + 2)) ** 2));
  const { low, high } = eigenvalueRange(matrix(), n);
  expect([low <= lowest, high >= highest]).toEqual([true, true]);
  expect(Math.max(lowest - low, high - highest)).toBeLessThan(1e-9);
  expect([isDefinite(matrix(), n, 1e-6 - lowest), isDefinite(matrix(), n, -1e-6 - lowest)]).toEqual([true, false]);
});

test('whole rows of wide points have the plain distances to the last bit, in whatever order they are asked for', () => {
  forSeeds(12, ({ between, pick, random }) => {
    const width = pick([33, 100, 257]);
    const [type, scale] = [pick([Float32Array, Float64Array]), pick([1, 1e-12, 1e12])];
    const draw = () =>
      new Points(
        type.from({ length: width * between(620, 650) }, () => scale * (random() - 0.3)),
        width,
      );
    const metric = pick(['euclidean', 'cosine_distance']);
    const [items, targets] = [draw(), draw()].map((points) =>
      metric === 'euclidean' ? points : points.toUnitLength(),
    );
    const space = new Space(metric, items, pick([items, items, targets]));
    const matrix = new PointMatrix(space);
    for (const item of [5, ...upTo(20), between(20, 600)])
      expect([...matrix.row(item).values]).toEqual(
        upTo(space.columns).map((target) => space.distanceOf(space.key(item, target))),
      );
    expect([...matrix.column(3).values]).toEqual(upTo(space.rows).map((item) => space.distanceOf(space.key(item, 3))));
  });
});
