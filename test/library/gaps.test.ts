import fc from 'fast-check';
import { expect, test } from 'vitest';
import { asDistances } from '../../server/src/library/matrices/readings';
import { analyze } from '../../server/src/model/analyze';
import { folderWith, npy } from '../support/files';
import { upTo } from '../support/instances';
import { complaints, job, solved, tablesIn } from '../support/product';

const FAR = Number.POSITIVE_INFINITY;
const table = (rows) => `\n${rows.map((row) => `| ${row.join(' | ')} |`).join('\n')}\n`;
const named = (text, name, folder?) => analyze(text, tablesIn(folder)).scope.get(name).value;
const entries = (matrix) => upTo(matrix.rows).map((u) => upTo(matrix.columns).map((v) => matrix.entry(u, v)));
const distances = (text, folder?) => entries(asDistances(named(text, 'd', folder)).data().matrix);

const CURVES = {
  'closeness(d)': (d, largest) => Math.max(0, largest - d),
  'closeness(d, limit: 4)': (d) => Math.max(0, 4 - d),
  'gaussian(d, width: 3)': (d) => Math.exp((-d * d) / 18),
  'exponential(d, scale: 2)': (d) => Math.exp(-d / 2),
  'within(d, radius: 2)': (d) => Number(d <= 2),
};

test('with gaps of every kind, Solve finds what enumeration does', () => {
  const n = 5;
  const cell = fc.constantFrom('unlisted', 'unlisted', '', 'NA', 'Inf', 0, 1, 2, 2, 3.5, 7, 1e6);
  const grid = fc.array(fc.array(cell, { minLength: n, maxLength: n }), { minLength: n, maxLength: n });
  const forms = fc.constantFrom('links', 'graph', 'matrix');
  fc.assert(
    fc.property(grid, forms, fc.constantFrom(...Object.keys(CURVES)), (drawn, form, curve) => {
      drawn[0][1] = drawn[1][0] = 5;
      const cells = drawn.map((row, u) => row.map((one, v) => (form === 'graph' && u > v ? drawn[v][u] : one)));
      const d = cells.map((row, u) =>
        row.map((one, v) => (typeof one === 'number' ? one : u === v && one !== 'Inf' ? 0 : FAR)),
      );
      const ids = upTo(n).map((u) => `p${u}`);
      const pairs = cells.flatMap((row, u) =>
        row.flatMap((one, v) => (one === 'unlisted' ? [] : [[`r${u}${v}`, ids[u], ids[v], one]])),
      );
      const square = cells.map((row, u) => [ids[u], ...row.map((one) => (one === 'unlisted' ? '' : one))]);
      const given = {
        links: 'links(g, t.a, t.b, weight: t.km, of: g)',
        graph: 'graph(g, t.a, t.b, weight: t.km)',
        matrix: 'matrix(g)',
      }[form];
      const text = `ground g =${table([['id', ...ids], ...square])}let t =${table([['id', 'a', 'b', 'km'], ...pairs])}
        let d = ${given} maximize facility_location(${curve}) with k = 2`;
      const largest = Math.max(...d.flat().filter(Number.isFinite));
      const worth = (u, v) => upTo(n).reduce((sum, t) => sum + CURVES[curve](Math.min(d[u][t], d[v][t]), largest), 0);
      const best = Math.max(...upTo(n).flatMap((u) => upTo(n).map((v) => worth(u, v))));
      expect(distances(text)).toEqual(d);
      const { value, upperBound } = solved('solve', text).outcome;
      expect(Math.abs(value - best)).toBeLessThanOrEqual(1e-9 * best);
      expect(upperBound).toBeGreaterThanOrEqual(best * (1 - 1e-9));
    }),
    { seed: 11, numRuns: 120 },
  );
});

const ROADS = `ground g = {a, b, c} let t =${table([
  ['id', 'u', 'v', 'w'],
  ['r1', 'a', 'b', 0],
  ['r2', 'b', 'c', 6],
])}`;

test('a curve of a list is sparse, and the same list is still 0 where it is unlisted in a sum', () => {
  const text = `${ROADS}let d = graph(g, t.u, t.v, weight: t.w) let s = within(d, radius: 1)`;
  const { matrix } = named(text, 's').data();
  expect([matrix.isSparse, matrix.traits.binary, matrix.traits.symmetric]).toEqual([true, true, true]);
  expect(entries(matrix).join(' ')).toBe('1,1,0 1,1,0 0,0,1');
  expect(solved('solve', `${text} maximize diversity(d) with k = 3`).outcome.value).toBe(6);
  expect(solved('solve', `${text} maximize cut(d) with k = 1`).outcome.value).toBe(6);
});

test('an item is at 0 from a target only if that is the item itself', () => {
  expect(distances(`${ROADS}let d = links(g, t.u, t.v, weight: t.w)`).join(' ')).toBe(
    '0,Infinity Infinity,6 Infinity,Infinity',
  );
  const folder = folderWith({ 'r.csv': 'site,shop,km\na,p,4\nb,q,5\n' });
  const text = 'ground g = load("r.csv", id: "site") let h = load("r.csv", id: "shop")';
  expect(distances(`${text} let t =\n| u | v |\n| a | q |\nlet d = links(g, t.u, t.v, of: h)`, folder).join(' ')).toBe(
    'Infinity,1 Infinity,Infinity',
  );
});

test.each([
  ['d.csv', 'x,y,z\n1,Inf,+inf\n∞,2,INFINITY\n'],
  ['d.csv', 'x;y;z\n1,0;Inf;Inf\nInf;2,0;Inf\n'],
  ['d.json', '[{"x":1,"y":Infinity,"z":"Inf"},{"x":Infinity,"y":2,"z":Infinity}]'],
  ['d.npy', npy('<f4', [2, 3], Buffer.from(Float32Array.of(1, FAR, FAR, FAR, 2, FAR).buffer))],
])('infinite cells in %s need no warning', (file, content) => {
  const [text, folder] = [`let d = matrix(load("${file}")) let s = closeness(d)`, folderWith({ [file]: content })];
  expect(distances(text, folder).join(' ')).toBe('1,Infinity,Infinity Infinity,2,Infinity');
  expect(complaints(text, folder)).toEqual([]);
});

test.each([
  ['the lower triangle', 'id,a,b,c\na,0,,\nb,3,0,\nc,4,5,0\n'],
  ['the upper triangle alone', 'id,a,b,c\na,NA,3,4\nb,NA,NA,5\nc,NA,NA,NA\n'],
  ['a triangle whose rows were sorted', 'id,c,a,b\na,4,0,\nb,5,3,0\nc,0,,\n'],
  ['numbered columns', 'id,V1,V2,V3\na,0,,\nb,3,0,\nc,4,5,0\n'],
])('%s is mirrored', (_, content) => {
  const folder = folderWith({ 'd.csv': content });
  const text = 'ground g = load("d.csv", id: "id") let d = matrix(g) let s = closeness(d)';
  expect(distances(text, folder).join(' ')).toBe('0,3,4 3,0,5 4,5,0');
  expect(complaints(text, folder)).toEqual([]);
  expect(solved('solve', `${text} maximize diversity(d) with k = 3`, folder).outcome.value).toBe(12);
});

test('missing distances are counted in one warning, and other targets are never mirrored', () => {
  const folder = folderWith({ 'd.csv': 'id,p,q,r\na,,,\nb,3,0,\nc,4,5,0\n' });
  const text = 'let d = matrix(load("d.csv", id: "id")) let s = closeness(d) let w = within(d, radius: 1)';
  expect(distances(text, folder)[0]).toEqual([FAR, FAR, FAR]);
  expect(complaints(text, folder)).toMatchObject([
    { code: 'missing-distance', message: expect.stringMatching(/^4 distances are missing.*line 2, column "p"/) },
  ]);
});

test.each([
  ['Inf', 'diversity(d)', 'not-a-number'],
  ['NA', 'diversity(d)', 'missing-cell'],
  ['Inf', 'facility_location(d)', 'not-a-number'],
  ['NA', 'log_det(d)', 'missing-cell'],
  ['-Inf', 'coverage(within(d, radius: 1))', 'not-a-number'],
  ['far', 'coverage(within(d, radius: 1))', 'not-a-number'],
])('%s in %s is an error at its cell', (cell, use, code) => {
  const text = `${ROADS.replace('| 6 |', `| ${cell} |`)}let d = graph(g, t.u, t.v, weight: t.w) maximize ${use} with k = 2`;
  expect(complaints(text)).toMatchObject([{ severity: 'error', code, at: cell }]);
});

test('the picture of a matrix with gaps is finite', () => {
  const folder = folderWith({ 'd.csv': 'id,p,q,r\na,1,Inf,2\nb,Inf,3,Inf\nc,4,5,Inf\n' });
  const text = 'ground g = load("d.csv", id: "id") maximize facility_location(closeness(matrix(g))) with k = 1';
  const { items, targets } = job('run', text, folder, { wantsDetails: true }).problems[0].details.picture;
  expect((items ?? targets).xy.filter(Number.isFinite)).toHaveLength(6);
});

test('an item is at 0 from itself where the labels of links are exactly the items', () => {
  const between = (...rows) =>
    distances(`ground g = {p, q, r} let t =${table([['id', 'u', 'v', 'w'], ...rows.map((row, at) => [`e${at}`, ...row])])}
      let d = links(g, t.u, t.v, weight: t.w)`);
  expect(between(['p', 'r', 4], ['r', 'q', 2], ['q', 'p', 3], ['q', 'q', 1])).toEqual([
    [0, FAR, 4],
    [3, 1, FAR],
    [FAR, 2, 0],
  ]);
  expect(between(['p', 'r', 4], ['r', 'q', 2], ['q', 'z', 3]).flat()).not.toContain(0);
});
