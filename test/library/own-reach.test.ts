// One-way streets, a radius for each row, dot products and filled cells, against plain formulas.
import { expect, test } from 'vitest';
import { analyze } from '../../server/src/model/analyze';
import { forSeeds, sum, upTo } from '../support/instances';
import { complaints, solved, TABLE, tablesIn } from '../support/product';

const table = (name, header, rows) =>
  `let ${name} =\n${[header, ...rows].map((row) => `  | ${row.join(' | ')} |`).join('\n')}\n\n`;

function entriesOf(head, expression) {
  const { matrix } = analyze(`${head}let m = ${expression}`, tablesIn()).scope.get('m').value.data();
  return upTo(matrix.rows).map((item) => upTo(matrix.columns).map((target) => matrix.entry(item, target)));
}

test('one-way paths are those of Floyd and Warshall, whichever side has more nodes', () =>
  forSeeds(60, ({ between, pick }) => {
    const edges = upTo(14).map((at) => [
      `e${at}`,
      at < 2 ? 1 : between(1, 7),
      between(1, 7),
      between(0, 9),
      pick([1, 1, 0, '']),
    ]);
    const d = upTo(8).map((from) => upTo(8).map((to) => (from === to ? 0 : Infinity)));
    for (const [, a, b, length, isOneWay] of edges) {
      d[a][b] = Math.min(d[a][b], length);
      if (isOneWay !== 1) d[b][a] = Math.min(d[b][a], length);
    }
    for (const via of upTo(8))
      for (const row of d) for (const to of upTo(8)) row[to] = Math.min(row[to], row[via] + d[via][to]);
    const [items, targets] = [between(1, 7), between(1, 7)];
    const paths = `shortest_paths(1..${items}, r.a, r.b, weight: r.km, of: 1..${targets}, one_way: r.way)`;
    expect(entriesOf(table('r', ['id', 'a', 'b', 'km', 'way'], edges), paths)).toEqual(
      d.slice(1, items + 1).map((row) => row.slice(1, targets + 1)),
    );
  }));

test("a radius from a column is the item's or the target's, and dot multiplies", () =>
  forSeeds(40, ({ between }) => {
    const [g, t] = [5, 7].map((n) => upTo(n).map((at) => [`p${at}`, between(-3, 3), between(0, 4), between(0, 5)]));
    const head = table('g', ['id', 'x', 'y', 'r'], g) + table('t', ['id', 'x', 'y', 'r'], t);
    const pairs = (targets, entry) =>
      g.map((a) => targets.map((b) => entry(a, b, Math.abs(a[1] - b[1]) + Math.abs(a[2] - b[2]))));
    const within = (between, radius) => entriesOf(head, `within(manhattan(${between}), radius: ${radius})`);
    expect(within('g[x, y], t[x, y]', 'g.r')).toEqual(pairs(t, (a, _, d) => Number(d <= a[3])));
    expect(within('g[x, y], t[x, y]', 't.r')).toEqual(pairs(t, (_, b, d) => Number(d <= b[3])));
    expect(within('g[x, y]', 'g.r')).toEqual(pairs(g, (a, _, d) => Number(d <= a[3])));
    expect(entriesOf(head, 'dot(g[x, y], t[x, y])')).toEqual(pairs(t, (a, b) => sum([a[1] * b[1], a[2] * b[2]])));
  }));

const GAPS = `ground g =
  | id | v  | w | owner |
  | a  | 3  | 1 | town  |
  | b  |    | 8 |       |
  | c  | NA | 2 | farm  |
`;

test.each([
  ['if_missing(g.v, 5)', 13],
  ['if_missing(g.v, g.w)', 13],
  ['if_missing(2 * g.v, 1)', 8],
  ['if_missing(g.owner, "town") == "town"', 2],
  ['exp(log(g.w)) + log(1)', 11],
  ['abs(g.w - 2) + abs(-1)', 10],
])('total(%s) is %d', (column, value) => {
  expect(solved('solve', `${GAPS}maximize total(${column}) with k = 3`).outcome.value).toBeCloseTo(value, 12);
});

test.each([
  [GAPS, 'coverage(within(euclidean(g.w), radius: g.v))', 'missing-cell', 'column "v"'],
  [GAPS, 'total(if_missing(g.v, "soon"))', 'not-a-number', '"soon"'],
  [TABLE, 'coverage(within(d, radius: g.v))', 'negative-number', 'radii must be ≥ 0'],
  [TABLE, 'total(log(g.x))', 'not-finite', 'x is 0'],
  [TABLE, 'cut(within(d, radius: g.y))', 'not-symmetric', 'symmetric'],
  [
    TABLE,
    '-max_distance(shortest_paths(g, g.id, g.id, one_way: g.x))',
    'bad-argument',
    'one_way is 1 or 0, but this is "4"',
  ],
])('%#: %s is refused', (head, objective, code, words) => {
  expect(complaints(`${head}maximize ${objective} with k = 1`)).toMatchObject([
    { code, message: expect.stringContaining(words) },
  ]);
});
