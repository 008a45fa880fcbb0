import { expect, test } from 'vitest';
import { leastSigma } from '../../server/src/engine/matrices/measures';
import { asDistances } from '../../server/src/library/matrices/readings';
import { analyze } from '../../server/src/model/analyze';
import { forSeeds, slack, subsets, sum, upTo } from '../support/instances';
import { complaints, solved, TABLE, tablesIn } from '../support/product';

const table = (name, header, rows) =>
  `${name} =\n${[header, ...rows].map((row) => `| ${row.join(' | ')} |`).join('\n')}\n`;

function mixed({ between, pick }, n) {
  const gaps = pick([[], [null]]);
  const rows = upTo(n).map(() => [pick([0, 1e-9, 2, 1e9, ...gaps]), between(-2, 2), 7, pick(['u', 'v', 'w', ...gaps])]);
  const ranges = upTo(3)
    .map((at) => rows.map((row) => row[at]).filter((x) => x !== null))
    .map((all) => Math.max(...all) - Math.min(...all));
  const apart = (a, b) =>
    upTo(4)
      .filter((at) => a[at] !== null && b[at] !== null)
      .map((at) => (a[at] === b[at] ? 0 : at === 3 ? 1 : Math.abs(a[at] - b[at]) / ranges[at]));
  return {
    text: table(
      'ground g',
      ['id', 'a', 'b', 'c', 'kind'],
      rows.map((row, at) => [`n${at}`, ...row.map((cell) => cell ?? '')]),
    ),
    d: 'gower(g)',
    entries: rows.map((a) => rows.map((b) => sum(apart(a, b)) / apart(a, b).length)),
  };
}

function fingerprints({ between, pick, random }, n) {
  const [width, most, isString] = pick([
    [between(2, 70), 1, true],
    [between(2, 40), 1, false],
    [4, 9, false],
  ]);
  const rows = upTo(n)
    .map(() => pick([0, 0.2, 0.9]))
    .map((density) => upTo(width).map(() => (random() < density ? between(1, most) : 0)));
  const over = (a, b, extreme) => sum(a.map((x, at) => extreme(x, b[at])));
  const cells = rows.map((row, at) => [`n${at}`, ...(isString ? [row.join('')] : row)]);
  return {
    text: table('ground g', ['id', ...upTo(cells[0].length - 1).map((at) => `b${at}`)], cells),
    d: 'tanimoto_distance(g)',
    entries: rows.map((a) =>
      rows.map((b) => (over(a, b, Math.max) === 0 ? 0 : 1 - over(a, b, Math.min) / over(a, b, Math.max))),
    ),
  };
}

/** By Floyd and Warshall, with three nodes that are not items. */
function network({ between, pick }, n) {
  const edges = [
    [0, 1, 1],
    ...upTo(between(2, 30)).map(() => [between(0, n + 2), between(0, n + 2), pick([0, 1, 1, 2.5, 1e-6, 1e6])]),
  ];
  const all = upTo(n + 3).map((u) => upTo(n + 3).map((v) => (u === v ? 0 : Number.POSITIVE_INFINITY)));
  for (const [u, v, length] of edges) all[u][v] = all[v][u] = Math.min(all[u][v], length);
  for (const w of all.keys())
    for (const row of all) for (const v of all.keys()) row[v] = Math.min(row[v], row[w] + all[w][v]);
  const roads = table(
    'let e',
    ['id', 'a', 'b', 'km'],
    edges.map(([u, v, length], at) => [at, `n${u}`, `n${v}`, length]),
  );
  return {
    text: `ground g = {${upTo(n).map((at) => `n${at}`)}}\n${roads}`,
    d: 'shortest_paths(g, e.a, e.b, weight: e.km)',
    entries: all.slice(0, n).map((row) => row.slice(0, n)),
  };
}

test.each([mixed, fingerprints, network])('%o: entries, facts and bounds agree with brute force', (draw) => {
  forSeeds(60, (roll) => {
    const n = roll.between(3, 7);
    const { text, d, entries: plain } = draw(roll, n);
    const [written, factor] = roll.pick([
      [d, 1],
      [`${d} / 4 + 2 * ${d}`, 2.25],
    ]);
    const entries = plain.map((row) => row.map((entry) => factor * entry));
    const head = `${text}let d = ${written}\n`;
    const { matrix } = asDistances(analyze(head, tablesIn()).scope.get('d').value).data();
    for (const [u, row] of entries.entries()) {
      for (const [v, want] of row.entries()) {
        for (const got of [matrix.entry(u, v), matrix.row(u).values[v], matrix.column(v).values[u]])
          expect(got === want || Math.abs(got - want) < 1e-12 * Math.max(want, 1e-3), head).toBe(true);
      }
    }
    if (matrix.traits.sigma || matrix.traits.inMetricSpace) expect(leastSigma(matrix).sigma, head).toBe(1);
    const objectives = [
      [
        'facility_location(exponential(d, scale: 2))',
        (S) => sum(upTo(n).map((v) => Math.max(0, ...S.map((u) => Math.exp(-entries[u][v] / 2))))),
      ],
      ...(entries.flat().every(Number.isFinite)
        ? [['diversity(d)', (S) => sum(S.flatMap((u) => S.map((v) => entries[u][v] / 2)))]]
        : []),
    ];
    for (const [objective, f] of objectives) {
      const best = Math.max(
        ...subsets(n)
          .filter((S) => S.length <= 3)
          .map(f),
      );
      const problem = `${head}maximize ${objective} with k = 3, algorithm = "greedy"`;
      const { outcome, guarantee } = solved('run', problem);
      expect(outcome.upperBound, problem).toBeGreaterThan(best - slack(best));
      expect(outcome.value, problem).toBeGreaterThan((guarantee.bounds[0]?.ratio ?? 0) * best - slack(best));
      expect(Math.abs(solved('solve', problem).outcome.value - best), problem).toBeLessThan(slack(best));
    }
  });
});

const ROADS = `${TABLE}let e =\n| id | a | b | km |\n| 1 | a | b | 2 |\n| 2 | b | c | 3 |\nlet listed = graph(g, e.a, e.b, weight: e.km)\n`;

test('in a multiple, an unlisted pair adds 0 to a diversity and is out of reach elsewhere', () => {
  const valueOn = (objective) =>
    solved('solve', `${ROADS}maximize ${objective} with k = 3, include = {a, b, c}`).outcome.value;
  expect(['diversity(2 * listed + listed)', 'coverage(within(listed / 2, radius: 9))'].map(valueOn)).toEqual([15, 3]);
});

test.each([
  ['let t =\n| id | bits |\n| a | 11 |\n| b | 1100 |\nlet a = tanimoto(t.bits)', 'bad-bit-string'],
  ['let t =\n| id | f | h |\n| a | 01 | 10 |\n| b | 11 | 00 |\nlet a = tanimoto(t)', 'bad-bit-string'],
  ['let a = shortest_paths({A, c}, e.a, e.b)', 'respelt-node'],
  ['let a = d + s', 'wrong-type'],
  ['let a = d * -1', 'bad-argument'],
  ['let a = 1 / d', 'wrong-type'],
  ['let a = d + 1', 'wrong-type'],
  ['let a = d + euclidean(g.x, e.km)', 'wrong-table'],
  ['let a = tanimoto(g[x, v])', 'negative-number'],
  ['let a = shortest_paths(g, e.a, e.b, weight: 2 - e.km)', 'negative-number'],
  ['maximize diversity(shortest_paths(g, e.a, e.b)) with k = 2', 'not-finite'],
  ['let t =\n| id | bits |\n| a | 0110 |\n| b | 011 |\nlet a = tanimoto(t.bits)', 'bad-bit-string'],
])('%s', (statement, code) => {
  expect(complaints(ROADS + statement).map((one) => one.code)).toEqual([code]);
});

test('a list of booleans is a fingerprint', () => {
  const text =
    'ground t =\n| id | bits |\n| a | [True, False] |\n| b | [true, true] |\nmaximize diversity(tanimoto_distance(t.bits)) with k = 2';
  expect(solved('solve', text).outcome.value).toBe(0.5);
});
