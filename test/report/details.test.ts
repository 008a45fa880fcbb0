import { expect, test } from 'vitest';
import { toCsv } from '../../server/src/report/csv';
import { problemText } from '../../server/src/report/text';
import { EXAMPLES, folderWith, npy } from '../support/files';
import { upTo } from '../support/instances';
import { job, solved, TABLE } from '../support/product';

const details = (text, folder?) =>
  solved('run', `${text}, algorithm = "greedy"`, folder, { wantsDetails: true }).details;

test('the picked rows have their original cells, whatever was cut or scaled, and the terms add up', () => {
  const { header, rows, terms } = details(
    `${TABLE}ground h = standardize(g[x]) maximize total(h.x) * 0 + 2 * size - size / 2 + 1 with k = 1`,
  );
  expect([header, ...rows]).toEqual([
    ['id', 'x', 'y', 'v', 'zone', 'topics'],
    ['a', '0', '0', '3', 'north', 'p; q'],
  ]);
  expect(terms.map(({ value }) => value)).toEqual([2, -0.5, 1]);
});

test('a map has longitude across and latitude up', () => {
  const { picture, header, rows } = details(
    'ground t = load("data/towns.csv") maximize diversity(haversine(t[latitude, longitude])) with k = 2',
    EXAMPLES,
  );
  expect(picture).toMatchObject({ kind: 'globe', axes: ['longitude', 'latitude'] });
  expect([...picture.places.values()]).toEqual(
    rows.map((row) => picture.axes.map((axis) => Number(row[header.indexOf(axis)]))),
  );
});

const SITES = {
  's.csv': 'id,lon,lat,rent\na,10,50,3\nb,12,51,4\n',
  't.csv': 'id,lon,lat\nx,10.5,49\ny,11,52\nz,13,53\n',
};
const mapOf = (problem) =>
  details(`ground s = load("s.csv", id: "id") let t = load("t.csv", id: "id") ${problem}`, folderWith(SITES)).picture;

test.each([
  'minimize total_distance(haversine(s[lat, lon], t[lat, lon])) with k = 1',
  'minimize total_distance(euclidean(s[lon, lat], t[lon, lat])) with k = 1',
  'maximize total(s.rent) with k = 1, max_distance(haversine(s[lat, lon], t[lat, lon])) <= 900',
])('the targets have their own places on the earth, in %s', (problem) => {
  const { kind, items, targets } = mapOf(problem);
  expect([kind, [...items.xy], [...targets.xy]]).toEqual(['globe', [10, 50, 12, 51], [10.5, 49, 11, 52, 13, 53]]);
});

test('columns that are named as coordinates place the items on the earth, unless they were rescaled', () => {
  expect(mapOf('maximize total(s.rent) with k = 1')).toMatchObject({
    kind: 'globe',
    places: new Map([['b', [12, 51]]]),
  });
  expect(mapOf('maximize diversity(euclidean(standardize(s[lon, lat]))) with k = 2').kind).toBe('plane');
});

test('standardised coordinates that a join brings are no degrees either', () => {
  const folder = folderWith({ ...SITES, 'g.csv': 'id,seats\na,1\nb,2\n' });
  const head = `let s = load("s.csv", id: "id") let z = standardize(s[lat, lon])
    ground g = join(load("g.csv", id: "id"), z)`;
  const pictureOf = (objective) => details(`${head} maximize ${objective} with k = 2`, folder).picture;
  expect(pictureOf('diversity(euclidean(g[lat, lon]))')).toMatchObject({
    kind: 'plane',
    axes: ['standardised lat', 'standardised lon'],
  });
  expect(pictureOf('total(g.seats)').kind).not.toBe('globe');
});

test('100,000 points on a tilted plane are all drawn, and their components keep their distances', () => {
  const values = Float64Array.from(
    upTo(100_000).flatMap((row) => [0.6 * (row % 500), 0.8 * (row % 500), Math.floor(row / 500)]),
  );
  const folder = folderWith({ 'a.npy': npy('<f8', [100_000, 3], Buffer.from(values.buffer)) });
  const { kind, items, places } = details(
    'ground g = load("a.npy") maximize diversity(euclidean(g)) with k = 2',
    folder,
  ).picture;
  expect([kind, items.xy.length]).toEqual(['components', 200_000]);
  const picks = [...places.values()];
  expect(Math.hypot(picks[0][0] - picks[1][0], picks[0][1] - picks[1][1])).toBeCloseTo(Math.hypot(499, 199), 3);
});

test('the text shows the fixed picks, the money spent and the picks by group', () => {
  const text = problemText(
    solved(
      'run',
      `${TABLE}maximize total(g.y) with cost = g.x, budget = 6, group = g.zone, per_group = 1, include = {b}`,
    ),
  );
  for (const line of [/fixed +b +3 +3/, /Spent +5 of 6/, /By group +north 1 and south 1/, /budgeted greedy/])
    expect(text).toMatch(line);
});

test('the rows of several problems are told apart', () => {
  const { problems } = job(
    'run',
    `${TABLE}maximize wide: total(g.x) with k = 1 maximize total(g.y) with k = 1`,
    undefined,
    { wantsDetails: true },
  );
  expect(toCsv(problems)).toBe('problem,id,x,y,v,zone,topics\nwide,c,5,1,2,south,r; p\n2,d,1,6,-1,south,s\n');
});

test.each([
  ['repeated and empty names', ['v,x,x,x_2,,\n7,a,b,c,d,e'], 'id,v,x,x_3,x_2,c5,c6\n1,7,a,b,c,d,e'],
  ['names that differ until they are made text', ["v,=a,'=a\n7,p,q"], "id,v,'=a,'=a_2\n1,7,p,q"],
  [
    'a column called problem',
    ['v,problem,_problem\n7,leak,a', 'v\n8'],
    '__problem,id,v,problem,_problem\n1,1,7,leak,a\n2,1,8,,',
  ],
  [
    'repeats in several problems',
    ['v,x,x\n7,a,b', 'x_2,x,v,x,x\nc,d,8,e,f'],
    'problem,id,v,x,x_3,x_2,x_4\n1,1,7,a,b,,\n2,1,8,d,e,c,f',
  ],
  ['an id column that is not the ids', ['v\n7', 'v,id\n8,q'], 'problem,_id,v,id\n1,1,7,\n2,1,8,q'],
])('an export has distinct names and every cell, with %s', (_, contents, expected) => {
  const folder = folderWith(Object.fromEntries(contents.map((content, at) => [`${at}.csv`, content])));
  const text = contents
    .map((_, at) => `ground g${at} = load("${at}.csv", header: "first") maximize total(g${at}.v) with k = 1`)
    .join('\n');
  expect(toCsv(job('run', text, folder, { wantsDetails: true }).problems)).toBe(`${expected}\n`);
});
