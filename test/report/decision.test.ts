// The page for someone who was not there: the decision, the question in words, and what it takes to repeat it.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { exportOf } from '../../server/src/report/exports';
import { toHtml } from '../../server/src/report/html';
import { folderWith, ROOT, wsm } from '../support/files';
import { dice, forSeeds, subsets, sum, upTo } from '../support/instances';
import { job, requireNoErrors, solved } from '../support/product';
import { sitingProblem } from '../support/siting';

const FILES = {
  'c.csv': `code,name,east,north,beds,rent,open
a,Annex,0,0,60,1,yes
b,Central,4,0,60,2,no
c,Mill,10,0,60,5,yes
d,Mill,12,0,70,3,no
e,Old,6,,60,1,no
`,
  'h.csv': 'id,east,north,people,ward\np,0,0,10,W\nq,4,0,20,W\nr,10,0,30,E\ns,12,0,40,E\n',
};
const HEAD = `ground clinics = drop_missing(load("c.csv", id: "code"), "north")
let homes = load("h.csv", id: "id")
let d = euclidean(clinics[east, north], homes[east, north])
let reach = 3
let travel = total_distance(d, weight: homes.people)
let near = coverage(within(d, radius: reach), weight: homes.people)
let today = filter(clinics, clinics.open)
`;

function report(problem, files = FILES, head = HEAD) {
  const text = head + problem;
  const result = job('solve', text, folderWith(files), { wantsDetails: true });
  requireNoErrors(result, text);
  const named = { file: 'p.wsm', text, result };
  const page = toHtml(named, { assetFolder: join(ROOT, 'dist') });
  const words = /<main>([\s\S]*)<\/main>/
    .exec(page)[1]
    .replace(/<[^>]*>/g, ' ')
    .replace(/&#(\d+);/g, (_, code) => String.fromCharCode(code))
    .replace(/\s+/g, ' ');
  const data = JSON.parse(/type="application\/json">(.*)<\/script>/.exec(page)[1]);
  return { named, page, words, data, details: result.problems[0].details };
}

test('the page opens with the decision, goes on to the question, and ends with the data and the text', () => {
  const { words } = report('minimize travel with total(clinics.rent) <= 5, baseline = today');
  const parts = [
    'Add Central and Mill (d). Drop Annex and Mill (c).',
    '0.6 less than today',
    'breaks the rule that the total rent of the picks is at most 5.',
    'Proven best.',
    'Pick from the 4 clinics, and make this as low as possible: the total distance from the homes to their nearest pick, weighted by people.',
    'It binds: without it, there is a better plan',
    'c.csv',
    'has 4 of 5 rows. It leaves out e.',
    'wsm solve p.wsm',
    'let reach = 3',
  ];
  const places = parts.map((part) => words.indexOf(part));
  expect(parts.filter((_, at) => places[at] <= (places[at - 1] ?? 0))).toEqual([]);
  expect(words).not.toMatch(/\b(items?|targets?)\b/);
});

test.each([
  ['mean(near) >= 0.5, set reach = 4', 'the share of the people within 4 of a pick is at least 50%'],
  ['0.5 <= mean(near)', 'the share of the people within 3 of a pick is at least 50%'],
  [
    'each(mean(near), by: homes.ward) >= 0.25',
    'in each ward, the share of the people within 3 of a pick is at least 25%',
  ],
  ['each(within(d, radius: 9)) >= 1', 'the number of picks within 9 of each of the homes is at least 1'],
  ['total(clinics.rent > 2) <= 1', 'the number of picks with clinics.rent > 2 is at most 1'],
  [
    'picked({a}) <= picked({b})',
    'the number of picks that are in “{a}” is at most the number of picks that are in “{b}”',
  ],
  [
    'total_distance(d, limit: 2) <= 9',
    'the total distance from the homes to their nearest pick (limit: 2) is at most 9',
  ],
  ['9 - (size + size) >= 2', '9; less (the number of clinics picked; plus the number of clinics picked) is at least 2'],
  ['sqrt(size) <= 3', 'sqrt(size) is at most 3'],
  ['cost = clinics.rent, budget = 6', 'the total rent of the picks is at most 6'],
  ['exclude = {a, b}', 'a and b must not be picked'],
])('%s is put into words', (rule, words) => {
  expect(report(`minimize travel with ${rule}`).details.question.rules.map((one) => one.words)).toEqual([words]);
});

test('any problem has a page, and a rule is said to bind only if a better set meets all the others', () => {
  let [binding, found] = [0, 0];
  forSeeds(120, (roll) => {
    const drawn = sitingProblem(roll, { hasRules: roll.random() < 0.6, n: roll.between(3, 6) });
    const mode = roll.pick(['run', 'solve', 'solve', 'solve']);
    const result = job(mode, drawn.text, undefined, { wantsDetails: true });
    const page = toHtml({ file: 'a.wsm', text: drawn.text, result }, { assetFolder: join(ROOT, 'dist') });
    expect(/<main>([\s\S]*)<\/main>/.exec(page)[1], drawn.text).not.toMatch(/undefined|NaN|\[object/);
    for (const { text, without } of result.problems[0].details?.question.rules ?? []) {
      const best = drawn.best && drawn.bestWithout(text);
      const binds = best && drawn.sign * (drawn.f(best) - drawn.f(drawn.best)) > 0;
      if (best && without) expect(binds, `${text} in ${drawn.text}`).toBe(true);
      // Greedy's bound is seldom tight enough to prove it.
      if (mode === 'run') continue;
      binding += Number(binds === true && !/^size|size$/.test(text));
      found += Number(binds === true && without !== undefined);
    }
  });
  expect(found).toBeGreaterThan(Math.max(4, 0.6 * binding));
});

test('the map has the radius, what is new and what goes, and how full each pick is', () => {
  const aim = 'total_distance(d, weight: homes.people, capacity: clinics.beds, radius: 7)';
  const [answer, today] = report(`minimize ${aim} with total(clinics.rent) <= 5, baseline = today`).data.maps;
  expect(answer).toMatchObject({ kind: 'plane', axes: ['east', 'north'], radius: { length: 7 } });
  expect(answer.closed.map(({ label, x }) => [label, x])).toEqual([
    ['Annex', 0],
    ['Mill (c)', 10],
  ]);
  expect(Object.fromEntries(answer.picks.map(({ id, isNew, fullness }) => [id, [isNew, fullness]]))).toEqual({
    b: [true, 0.5],
    d: [true, 1],
  });
  expect([today.closed, today.picks.map(({ id }) => id)]).toEqual([[], ['a', 'c']]);
});

test('a radius of a scaled distance is not drawn, and coordinates are found in a constraint too', () => {
  expect(report('maximize coverage(within(1000 * d, radius: 3000)) with k = 1').data.maps[0].radius).toBeUndefined();
  const spaced = 'maximize total(clinics.beds) with k = 2, min_distance(euclidean(clinics[north, east])) >= 3';
  expect(report(spaced).data.maps[0].axes).toEqual(['north', 'east']);
});

test('a picture of other data has only the columns that the problem uses', () => {
  const { axes } = report('maximize total(clinics.beds) with total(clinics.rent) <= 4').data.maps[0];
  expect(axes).toEqual(['beds', 'rent']);
});

test('a pick keeps its colour through a sweep and its alternatives, and differs from those beside it', () => {
  const { maps } = report('minimize travel with k = 1..3, alternatives = 2').data;
  const pairs = new Set(maps.flatMap(({ picks }) => picks.map(({ id, colour }) => `${id} ${colour}`)));
  expect([maps.length, pairs.size]).toEqual([9, 4]);
  for (const { picks } of maps) expect(new Set(picks.map(({ colour }) => colour)).size).toBe(picks.length);
});

test('an alternative, and one value of a sweep, can be exported', () => {
  const { named } = report('minimize travel with k = 1..2, alternatives = 1');
  const { problems } = named.result;
  const column = (format, part, at) =>
    exportOf(format, named, problems, part)
      .trim()
      .split('\n')
      .slice(1)
      .map((row) => row.split(',')[at]);
  const [{ selected }] = problems[1].outcome.alternatives;
  expect(column('csv', { value: 2, plan: 1 }, 1)).toEqual(selected);
  expect(new Set(column('assignments', { value: 2, plan: 1 }, 2))).toEqual(new Set(selected));
  expect(column('csv', { value: 1, plan: 0 }, 1)).toEqual(problems[0].outcome.selected);
});

test('the shapes of a GeoJSON table are drawn', () => {
  const ring = (x) => [
    [x, 50],
    [x + 1, 50],
    [x + 1, 51],
    [x, 51],
    [x, 50],
  ];
  const features = [3, 5].map((x) => ({
    type: 'Feature',
    properties: { x },
    geometry: { type: 'Polygon', coordinates: [ring(x)] },
  }));
  const { data } = report(
    'minimize max_distance(haversine(wards[latitude, longitude])) with k = 1',
    { 'w.geojson': JSON.stringify({ type: 'FeatureCollection', features }) },
    'ground wards = load("w.geojson")\n',
  );
  const bytes = Uint8Array.from(gunzipSync(Buffer.from(data.packed[data.maps[0].outlines], 'base64')));
  expect([...new Float32Array(bytes.buffer)]).toEqual(
    [3, 5].flatMap((x) => [...ring(x).flat(), Number.NaN, Number.NaN]),
  );
});

test('the coefficients are those that made the target, and with a ridge they are its closed form', () => {
  const { random } = dice(3);
  const rows = upTo(40).map((row) => [1e3 * random(), random(), ['n', 's', 'w'][row % 3], random()]);
  const y = rows.map(([a, b, zone]) => 7 + 0.02 * a - 3 * b + { n: 0, s: 5, w: -1 }[zone]);
  const files = { 't.csv': `a,b,zone,noise,y\n${rows.map((row, at) => [...row, y[at]]).join('\n')}\n` };
  const fitted = (rest) =>
    report(
      `maximize r_squared(g, target: t.y${rest}`,
      files,
      'let t = load("t.csv") ground g = columns(t[a..noise])\n',
    );
  const { intercept, terms } = fitted(') with k = 3').details.fit;
  expect(
    Object.fromEntries([['', intercept], ...terms.map((one) => [one.level ?? one.name, one.coefficient])]),
  ).toEqual(
    Object.fromEntries(
      Object.entries({ '': 7, a: 0.02, b: -3, n: 0, s: 5, w: -1 }).map(([name, one]) => [name, expect.closeTo(one, 8)]),
    ),
  );
  const ridged = fitted(', ridge: 0.25) with k = 1, include = {a}');
  const centred = (values) => values.map((value) => value - sum(values) / values.length);
  const x = centred(rows.map(([a]) => a));
  const plain = sum(centred(y).map((value, at) => value * x[at])) / sum(x.map((value) => value ** 2));
  expect(ridged.details.fit.terms[0].coefficient).toBeCloseTo(plain / 1.25, 10);
  expect(ridged.words).toContain('A ridge of 0.25');
});

test('random sets have the size of the answer and its fixed picks, and are not shown for sites', () => {
  const amounts = [1, 2, 4, 8, 16, 32];
  const text = `ground g =\n| id | v |\n${amounts.map((v) => `| i${v} | ${v} |\n`).join('')}\nmaximize total(g.v) with k = 3, include = {i1}`;
  const { chance } = solved('solve', text, undefined, { wantsDetails: true }).details;
  const values = subsets(6).flatMap((S) =>
    S.length === 3 && S.includes(0) ? sum(S.map((item) => amounts[item])) : [],
  );
  expect(values).toContain(chance.best);
  expect(Math.abs(chance.mean - sum(values) / values.length)).toBeLessThan(7);
  expect(report('minimize travel with k = 2').details.chance).toBeUndefined();
});

test("the command on the page gives the page's answer again", () => {
  const folder = folderWith({
    ...FILES,
    'p.wsm': `${HEAD}maximize one: near with k = 3\nminimize two: travel with k = 1`,
  });
  const { json } = wsm(folder, ...'solve p.wsm --problem one --k 1 --set reach=6 --json --report r.html'.split(' '));
  const [, command] = /<code>wsm ([^<]*)/.exec(readFileSync(join(folder, 'r.html'), 'utf8'));
  expect(wsm(folder, ...command.split(' '), '--json').json.problems).toEqual(json.problems);
});

test("users' text stays text in every part of the page", () => {
  const hostile = '<img src=x>';
  const files = {
    [`${hostile}.csv`]: `id,name,x,y,${hostile},ward\n${upTo(4)
      .map((at) => `${hostile}${at},${hostile}${at % 3},${at},${at % 2},${at + 1},${hostile}${at % 2}\n`)
      .join('')}`,
  };
  const head = `# </pre>${hostile}\nlet all = load("${hostile}.csv", id: "id") ground g = filter(all, all.x > 0)\n`;
  const rules = `total(g."${hostile}") <= 6, each(g.ward) <= 1, baseline = {"${hostile}1"}, why = {"${hostile}1"}, alternatives = 1`;
  const { page, words } = report(
    `minimize total_distance(euclidean(g[x, y]), weight: g."${hostile}") with ${rules}`,
    files,
    head,
  );
  expect(words).toContain(hostile);
  expect(page).not.toContain('<img');
});
