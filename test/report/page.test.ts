import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { exportOf } from '../../server/src/report/exports';
import { toHtml } from '../../server/src/report/html';
import { boxesOf, seamOf, View, wrapped } from '../../server/src/report/page/view';
import { reachOf, spreadOf } from '../../server/src/report/spread';
import { folderWith, ROOT } from '../support/files';
import { job } from '../support/product';

const XS = [0, 1, 3, 10, 12, 30, 31];
const LINE = `id,name,x,y,lat,lon\n${XS.map((x, at) => `p${at},Town ${at},${x},0,${x},5`).join('\n')}\n`;
const START = 'ground towns = load("t.csv", id: "id") let d = euclidean(towns[x, y])\n';

function report(problems, mode = 'solve', setting = {}) {
  const text = START + problems;
  const named = { file: 'p.wsm', text, result: job(mode, text, folderWith({ 't.csv': LINE }), { wantsDetails: true }) };
  const page = toHtml(named, { assetFolder: join(ROOT, 'dist'), ...setting });
  const words = /<main>([\s\S]*)<\/main>/
    .exec(page)[1]
    .replace(/<[^>]*>/g, ' ')
    .replace(/\s+/g, ' ');
  return { named, page, words, data: JSON.parse(/type="application\/json">(.*)<\/script>/.exec(page)[1]) };
}

test('the page has the answer, then the rules, the picks and the theorem', () => {
  expect(report('minimize total_distance(d) with k = 3, max_distance(d) <= 2').words).toMatch(
    /3 of the 7 towns.*Mean distance 0\.8571, farthest 2\..*max_distance\(d\) &#60;= 2 2 .*p1 Town 1 3 1 2 .*Lower bound 6/,
  );
});

test('only a map of the earth brings coastlines, and only once', () => {
  const sizes = (problem) => report(problem).data.packed.filter(({ length }) => length > 100_000).length;
  expect(sizes('minimize total_distance(d) with k = 2')).toBe(0);
  expect(sizes('minimize total_distance(haversine(towns[lat, lon])) with k = 2..4')).toBe(1);
});

test.each(['run', 'solve'])("after a %s, each k's bound and value on the curve enclose the true optimum", (mode) => {
  for (const aim of ['minimize total_distance(d)', 'maximize facility_location(closeness(d))']) {
    const { points } = report(`${aim} with k = 1..4`, mode).data.charts.find(({ sweep }) => sweep).sweep;
    const sets = Array.from({ length: 2 ** XS.length }, (_, bits) => XS.filter((_, at) => (bits >> at) & 1));
    const mean = (set) =>
      XS.reduce((sum, x) => sum + Math.min(...set.map((pick) => Math.abs(pick - x))), 0) / XS.length;
    expect(points.map(({ at }) => at)).toEqual([1, 2, 3, 4]);
    for (const { at: k, value, bound } of points) {
      const least = Math.min(...sets.filter(({ length }) => length === k).map(mean));
      expect(bound).toBeLessThanOrEqual(least + 1e-9);
      expect(value).toBeGreaterThanOrEqual(least - 1e-9);
    }
  }
});

test('a sweep says why a k has no answer, draws nothing for it, and exports every other', () => {
  const { words, data, named } = report('minimize total_distance(d) with k = 2..4, max_distance(d) <= 2');
  expect(words).toMatch(/There is no answer for k = 2\..* 2 No set meets/);
  expect(data.charts[0].sweep.points[0]).toEqual({ at: 2, value: null, bound: null });
  const ksIn = (format) =>
    exportOf(format, named, named.result.problems)
      .trim()
      .split('\n')
      .map((row) => row[0])
      .join('');
  expect([ksIn('csv'), ksIn('assignments')]).toEqual(['k3334444', 'k33333334444444']);
});

test('an infeasible problem gives its reason, and has nothing to save', () => {
  const { words } = report('minimize total_distance(d) with k = 1, max_distance(d) <= 2');
  expect(words).toMatch(/There is no answer\. No set meets/);
  expect(words).not.toContain('Save');
});

test("alternatives and the file's problems stand side by side, with what differs", () => {
  expect(report('maximize total(towns.x) with k = 2, alternatives = 1').words).toMatch(
    /This answer Alternative 1 Picks 2 \(both\) Total x 61 43 .*in common Town 6 \(p6\) Town 5 \(p5\) ✓ picked Town 4 \(p4\) ✓ picked/,
  );
  const others = [report('maximize three: total(towns.x) with k = 3').named.result.problems];
  expect(report('maximize two: total(towns.x) with k = 2', 'solve', { others }).words).toMatch(
    /side by side.* two three Answer 2 of 7.* 3 of 7.*total\(towns\.x\) \(both\).*Town 4 \(p4\) ✓ picked/,
  );
});

test('runs of greedy are compared by their guarantees too', () => {
  const { words } = report(
    'maximize total(towns.x) with k = 2\nmaximize diversity(d) with k = 2\nminimize total_distance(d) with k = 2',
    'run',
  );
  expect(words).toMatch(/side by side.* Guarantee ≥ [\d.]+% on average \(Theorem [\d.]+\) ≥ [\d.]+% on average/);
});

test('the spread keeps all the weight, each target in its bar, and its quantiles are true', () => {
  const target = fc.tuple(fc.oneof(fc.nat(50), fc.constantFrom(0, 1e6, Infinity)), fc.nat(4));
  fc.assert(
    fc.property(fc.array(target, { size: 'large', maxLength: 200 }), (targets) => {
      const [entries, weights] = [0, 1].map((at) => Float64Array.from(targets, (one) => one[at]));
      const spread = spreadOf({ measure: 'distance', entries, weights, places: new Int32Array(targets.length) });
      const weight = (isIn) => targets.reduce((sum, [far, w]) => sum + (far < Infinity && isIn(far) ? w : 0), 0);
      expect(spread === undefined).toBe(weight((far) => far > 0) === 0);
      if (!spread) return;
      const whole = weight(() => true);
      expect(spread.bins.reduce((sum, bin) => sum + bin.weight, 0)).toBe(whole);
      for (const { from, to, isTail, weight: held } of spread.bins)
        expect(held).toBe(weight((far) => far >= from - 1e-9 && (isTail || far < to - 1e-9)));
      for (const [share, within] of [
        [0.5, spread.median],
        [0.9, spread.ninthDecile],
      ]) {
        expect(weight((far) => far <= within)).toBeGreaterThanOrEqual(share * whole);
        expect(weight((far) => far < within)).toBeLessThan(share * whole);
      }
    }),
    { seed: 1, numRuns: 300 },
  );
});

test("a pick's distances are weighted, and leave out what it does not serve", () => {
  const assignment = { places: Int32Array.of(0, 0, 0, -1), entries: [2, 6, 50, 90], weights: [3, 1, 0, 1] };
  expect(reachOf(assignment, 2)).toEqual([{ mean: 3, farthest: 6 }, undefined]);
});

test('a region across 180° stays in one piece, however its longitudes are written', () => {
  for (const longitudes of [Float64Array.of(177, -179, -172), Float64Array.of(177, 181, 188)]) {
    const [first, ...rest] = longitudes.map((longitude) => wrapped(longitude, seamOf(longitudes)));
    expect(rest.map((x) => x - first)).toEqual([4, 11]);
  }
});

test('the first view leaves out a far point, unless that is a pick', () => {
  const points = Float64Array.from([...Array.from({ length: 400 }, (_, at) => at % 20), 500, 3]);
  const { all, home } = boxesOf([points], Float64Array.of(4, 4));
  expect([all.east, home.east, boxesOf([points], Float64Array.of(500, 3)).home.east]).toEqual([500, 18, 500]);
});

test('a zoom keeps the place under the pointer', () => {
  const view = Object.assign(new View(false), { width: 600, height: 400 });
  view.fit({ west: 0, east: 10, south: 0, north: 10 });
  const [left, top, scale] = [view.screenX(2), view.screenY(7), view.scaleX];
  view.zoom(3, left, top);
  expect([view.screenX(2), view.screenY(7), view.scaleX]).toEqual(
    [left, top, 3 * scale].map((one) => expect.closeTo(one)),
  );
});
