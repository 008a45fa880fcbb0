import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { unitOfColumn } from '../../server/src/library/matrices/unit-names';
import { bestOf } from '../../server/src/lsp/keep-best';
import { headlineOf, remarksOn } from '../../server/src/report/headline';
import { boundPhrase, briefOutcome } from '../../server/src/report/phrases';
import { folderWith, wsm } from '../support/files';
import { forSeeds, subsets, sum, upTo } from '../support/instances';
import { complaints, job, solved } from '../support/product';
import { sitingProblem } from '../support/siting';

const HEAD = `ground sites =
  | id | name  | x  | rent | score |
  | a  | Ash   | 0  | $30  | 5     |
  | b  | Birch | 10 | $20  | 4     |
  | c  | Cedar | 20 | $10  | 3     |
  | d  | Dell  | 90 | $40  | 0     |
let towns =
  | id   | x  | people |
  | =One | 1  | 100    |
  | Two  | 5  | 300    |
  | Far  | 50 | 100    |
let roads =
  | id | site | town | drive_minutes |
  | 1  | a    | Two  | 4             |
  | 2  | b    | Two  | 4             |
  | 3  | b    | =One | 9             |
let d = euclidean(sites.x, towns.x)
let time = links(sites, roads.site, roads.town, weight: roads.drive_minutes, of: towns)
`;

function headline(line, mode = 'solve') {
  const problem = solved(mode, HEAD + line);
  return [headlineOf(problem, problem.outcome), ...remarksOn(problem, problem.outcome)].join(' ');
}

test.each([
  [
    'minimize total_distance(d, weight: towns.people) with k = 2',
    '2 of 4 sites. Mean distance 9.2, farthest 30. No 2 sites have a lower mean.',
  ],
  [
    'maximize facility_location(closeness(d), weight: towns.people) with k = 2',
    '2 of 4 sites. Mean distance 9.2, farthest 30. No 2 sites have a lower mean.',
  ],
  [
    'minimize total_distance(d, limit: 10) with k = 1',
    '1 of 4 sites. It serves 2 of the 3 towns (66.6%). Mean distance 18.67, farthest 50, counting the rest too. With each distance counted only up to the limit, the mean is 5.333. No allowed set brings that mean lower.',
  ],
  [
    'minimize max_distance(d) with k = 1',
    '1 of 4 sites. Farthest 30, mean distance 21.33. No allowed set brings the farthest nearer.',
  ],
  [
    'maximize min_distance(euclidean(sites.x)) with k = 3',
    '3 of 4 sites. The nearest two are 20 apart. No 3 sites have the nearest two farther apart.',
  ],
  [
    'maximize min_distance(euclidean(sites.x)) with k = 3, include = {a, b}',
    '3 of 4 sites. No new pick is nearer than 80 to another pick. No allowed set keeps its new picks farther off.',
  ],
  [
    'minimize total_distance(d, weight: towns.people > 200) with k = 1',
    '1 of 4 sites. Mean distance 5, farthest 5, leaving out towns of weight 0. No allowed set has a lower mean.',
  ],
  ['minimize size with max_distance(d) <= 30', '1 of 4 sites. Mean distance 21.33, farthest 30. No fewer will do.'],
  ['minimize total(sites.rent) with size >= 2', '2 of 4 sites. Total rent: $30. No allowed set has a lower total.'],
  [
    'maximize share(coverage(within(time, radius: 5), weight: towns.people)) with k = 1',
    '1 of 4 sites. It reaches 100% of what all the items would. It serves 60.0% of the people within 5 minutes. Mean distance 4 minutes, farthest 4 minutes, of those that a pick reaches. No allowed set reaches more.',
  ],
  [
    'maximize coverage(within(d, radius: 4), weight: towns.people) with k = 1',
    '1 of 4 sites. It serves 20.0% of the people within 4. Mean distance 13.2, farthest 50, counting the rest too. No allowed set serves more.',
  ],
  [
    'maximize total(sites.score) with k = 3, total(sites.rent) <= 35',
    '2 of 4 sites. Total score: 7. No allowed set has a higher total. There are 2 picks and not 3: none of the other sites fits the constraints.',
  ],
])('%s is answered: %s', (line, words) => {
  expect(headline(line)).toBe(words);
});

test.each([
  ['drive_minutes', 'minutes'],
  ['KmToDepot', 'km'],
  ...['thousand_km', 'log_km', 'miles_x100', 'km_h', 'sq_km', 'km2', 'cost_per_mile'].map((name) => [name, undefined]),
])('the header %s names the unit %s', (name, unit) => {
  expect(unitOfColumn({ name })).toBe(unit);
});

test('the mean distance, and the bound on it, are true of every spelling', () => {
  let means = 0;
  forSeeds(300, (roll) => {
    const { between, pick } = roll;
    const [sites, towns] = [
      upTo(6).map(() => between(0, 30)),
      upTo(7).map(() => [between(0, 30), between(0, 3) * pick([1, 1000])]),
    ];
    const [k, most] = [between(1, 3), pick([Infinity, between(2, 20)])];
    const limit = most === Infinity ? '' : `, limit: ${most}`;
    const folder = folderWith({ 's.csv': `x\n${sites.join('\n')}`, 't.csv': `x,w\n${[...towns, [4, 1]].join('\n')}` });
    const aim = pick([
      `minimize 3 * total_distance(d, weight: t.w${limit}) - 5`,
      `maximize facility_location(closeness(d${limit}), weight: t.w) / 7`,
    ]);
    const text = `ground s = load("s.csv") let t = load("t.csv") let d = euclidean(s.x, t.x) ${aim} with k = ${k}`;
    const { standing, selected, served } = solved(pick(['run', 'solve']), text, folder).outcome;
    const all = [...towns, [4, 1]];
    const meanOf = (S) =>
      sum(all.map(([x, w]) => w && w * Math.min(most, ...S.map((site) => Math.abs(sites[site] - x))))) /
      sum(all.map(([, w]) => w));
    if (selected.length === 0) return;
    means++;
    expect(standing, text).toMatchObject({
      kind: 'mean',
      isCapped: most < Infinity,
      value: expect.closeTo(meanOf(selected.map((id) => id - 1)), 9),
    });
    const least = Math.min(...subsets(6).flatMap((S) => (S.length === k ? meanOf(S) : [])));
    expect(standing.bound, text).toBeLessThanOrEqual(least + 1e-9);
    expect(sum(served.loads)).toBeCloseTo(served.share * sum(all.map(([, w]) => w)), 6);
  });
  expect(means).toBeGreaterThan(250);
});

test('the bounds of a sweep are true, and where k is only the most, none is looser than that of a larger k', () => {
  let compared = 0;
  forSeeds(150, ({ between, pick }) => {
    const xs = upTo(8).map(() => between(0, 60));
    const [aim, sign, f] = pick([
      ['minimize total_distance(d)', -1, (S) => sum(xs.map((x) => Math.min(...S.map((at) => Math.abs(xs[at] - x)))))],
      [
        'maximize min_distance(d)',
        1,
        (S) => Math.min(...S.flatMap((a) => S.flatMap((b) => (a < b ? Math.abs(xs[a] - xs[b]) : [])))),
      ],
    ]);
    const text = `ground g = load("g.csv") let d = euclidean(g.x) ${aim} with k = 2..5`;
    const { problems } = job('run', text, folderWith({ 'g.csv': `x\n${xs.join('\n')}` }));
    const bounds = problems.map(({ outcome }) => sign * (outcome.upperBound ?? outcome.lowerBound));
    for (const [at, { k }] of problems.entries()) {
      const best = Math.max(...subsets(8).flatMap((S) => (S.length === k ? sign * f(S) : [])));
      expect(bounds[at], text).toBeGreaterThanOrEqual(best - 1e-9);
      if (sign > 0 || at === 0) continue;
      expect(bounds[at - 1], text).toBeLessThanOrEqual(bounds[at]);
      compared++;
    }
  });
  expect(compared).toBeGreaterThan(100);
});

test('each alternative is the best set that differs enough from all before it', () => {
  let found = 0;
  forSeeds(200, (roll) => {
    const { text, n, f, sign, sizeOf, mayMeet, meets } = sitingProblem(roll, { mostConstraints: 1 });
    const differBy = roll.between(1, 2);
    const asked = `${text.trimEnd()}${/ with /.test(text) ? ',' : ' with'} alternatives = 3, differ_by = ${differBy}`;
    const { outcome } = job('solve', asked).problems[0];
    if (!outcome) return;
    const sets = [outcome, ...outcome.alternatives].map(({ selected }) => selected.map((id) => Number(id.slice(1))));
    for (let at = 1; at <= Math.min(3, sets.length); at++) {
      const differs = (S) =>
        sets.slice(0, at).every((earlier) => earlier.filter((item) => !S.includes(item)).length >= differBy);
      const rivals = subsets(n).filter((S) => meets(S) && differs(S));
      if (at === sets.length) return expect(rivals, asked).toEqual([]);
      found++;
      expect([differs(sets[at]), mayMeet(sets[at])], asked).toEqual([true, true]);
      for (const S of rivals)
        expect(sign * (f(S) - f(sets[at])), asked).toBeLessThanOrEqual(1e-9 * (sizeOf(S) + sizeOf(sets[at])));
    }
  });
  expect(found).toBeGreaterThan(100);
});

test.each([
  ['2 * f - 3 * total(sites.score) / 2 + 1', ['f', 'total(sites.score)']],
  ['f * (size + 1) * 4', ['f', 'size + 1']],
  ['-2 * (f + size)', ['f', 'size']],
  ['f / size + 2 * f * size', ['f / size', 'f * size']],
])('the parts of %s are %j', (objective, expressions) => {
  const { parts, selected } = solved(
    'solve',
    `${HEAD}let f = total(sites.x) maximize ${objective} with size == 1, include = {c}`,
  ).outcome;
  const values = { f: 20, size: 1, 'size + 1': 2, 'total(sites.score)': 3, 'f / size': 20, 'f * size': 20 };
  expect([selected, parts]).toEqual([
    ['c'],
    expressions.map((expression) => ({ expression, value: values[expression] })),
  ]);
});

test('plain greedy is shown where RandomizedGreedy misses the top items, and only then', () => {
  const outcomes = upTo(12).map(
    (seed) => solved('run', `${HEAD}maximize total(sites.score) with k = 2, seed = ${seed}`).outcome,
  );
  expect(new Set(outcomes.map(({ value }) => value === 9))).toEqual(new Set([true, false]));
  for (const { value, greedy } of outcomes) expect(greedy?.selected).toEqual(value < 9 ? ['a', 'b'] : undefined);
});

test('a k of a sweep that has no answer is a warning, unless none has one', () => {
  const text = (range) => `${HEAD}minimize total(sites.rent) with k = ${range}, include = {a, b}, size >= 3`;
  expect(complaints(text('1..9'), undefined, 'solve')).toMatchObject([
    { severity: 'warning', code: 'k-too-large' },
    { severity: 'warning', code: 'infeasible', message: expect.stringContaining('no answer for k = 1 to 2.') },
  ]);
  expect(job('solve', text('1..9')).problems.map(({ k, outcome }) => [k, outcome?.value])).toEqual([
    [1, undefined],
    [2, undefined],
    [3, 60],
    [4, 60],
  ]);
  expect(complaints(text('1..2'))).toMatchObject([{ severity: 'error', code: 'infeasible' }]);
  for (const range of ['0..3', '{1, 2.5}', '1..5000'])
    expect(complaints(text(range))).toMatchObject([{ severity: 'error', at: range }]);
});

test('exports tell the k of a sweep apart, and assignments are safe in a spreadsheet', () => {
  const folder = folderWith({
    'a.wsm': `${HEAD}minimize total_distance(time, weight: towns.people, limit: 8) with size == 1`,
  });
  const { status, stdout } = wsm(
    folder,
    'solve',
    'a.wsm',
    '--k',
    '3..4',
    '--csv',
    'picks.csv',
    '--assignments',
    'who.csv',
  );
  const lines = (file) => readFileSync(join(folder, file), 'utf8').trim().split('\n');
  expect([status, stdout.match(/optimal/g).length >= 2]).toEqual([0, true]);
  expect(lines('picks.csv').map((line) => line[0])).toEqual([...'k3334444']);
  expect([lines('who.csv')[0], ...lines('who.csv').slice(4)]).toEqual([
    'k,target,pick,distance,weight',
    "4,'=One,,,100",
    '4,Two,a,4,300',
    '4,Far,,,100',
  ]);
});

test('assignments of a problem with no targets are refused', () => {
  const folder = folderWith({ 'a.wsm': `${HEAD}maximize total(sites.score) with k = 1` });
  expect(wsm(folder, 'run', 'a.wsm', '--assignments', 'who.csv')).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('no problem has targets'),
  });
});

test('a later result replaces an earlier one only if it is no worse', () => {
  const text = `${HEAD}minimize total_distance(d) with k = 1..2`;
  const [ran, solvedOnes] = ['run', 'solve'].map((mode) => job(mode, text).problems);
  const worse = solvedOnes.map((entry) => ({
    ...entry,
    outcome: { ...entry.outcome, value: entry.outcome.value + 1 },
  }));
  const cut = solvedOnes.map(({ outcome: _, ...entry }) => entry);
  for (const later of [worse, cut]) expect(bestOf(solvedOnes, later)).toEqual(solvedOnes);
  expect(bestOf(ran, solvedOnes)).toEqual(solvedOnes);
  expect(bestOf(worse, solvedOnes)).toEqual(solvedOnes);
});

test('a result that a theorem certifies reads no lower than that theorem', () => {
  const { outcome } = solved('run', `${HEAD}maximize min_distance(euclidean(sites.x)) with k = 3`);
  expect([outcome.value, briefOutcome(outcome)]).toEqual([20, '≥ 50.0% of the optimum']);
  expect(boundPhrase(outcome)).toContain('at least 50.00%');
  expect(briefOutcome({ ...outcome, certified: 0.5 - 1e-10 })).toBe('≥ 49.9% of the optimum');
  expect(briefOutcome({ ...outcome, certified: 1 - 2e-12 })).toBe('≥ 99.9% of the optimum');
});
