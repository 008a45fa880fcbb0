// Reading workbooks, and shortest paths against SciPy, each at full size and at a tenth.
//   npm run bench:tables [-- TITLE_PATTERN]      PEER_PYTHON names a Python with pandas, XlsxWriter and SciPy.
import { execFileSync } from 'node:child_process';
import { cost, draws, folder, isWanted, printHeader, printRow, repeated, runWsm, timed, write } from './measure.mjs';

const PYTHON = process.env.PEER_PYTHON ?? 'python3';

const WORKBOOK = `import sys, numpy, pandas
n = int(sys.argv[1]); random = numpy.random.default_rng(0)
pandas.DataFrame({'name': [f'row{i}' for i in range(n)], 'place': [f'Town {i % 977}' for i in range(n)],
  **{name: random.random(n) for name in 'abcdefxy'}}).to_excel('table.xlsx', index=False, engine='xlsxwriter')`;

const DIJKSTRA = `import time, numpy, pandas
from peak import peak_megabytes
from scipy.sparse import coo_matrix
from scipy.sparse.csgraph import dijkstra
e, sites = pandas.read_csv('edges.csv'), pandas.read_csv('sites.csv').node
n = max(e.a.max(), e.b.max()) + 1
graph = coo_matrix((e.km, (e.a, e.b)), shape=(n, n)).tocsr()
began = time.time()
d = dijkstra(graph, directed=False, indices=sites)[:, sites]
print(d.max(), time.time() - began, peak_megabytes())`;

/** A square grid of streets with random lengths. */
function writeStreets(edgeCount) {
  const { uniform } = draws('streets');
  const side = Math.ceil(Math.sqrt(edgeCount / 2)) + 1;
  const edges = [];
  for (let node = 0; node < side * side; node++) {
    if ((node + 1) % side > 0) edges.push(`${node},${node + 1},${(0.1 + uniform()).toFixed(4)}`);
    if (node + side < side * side) edges.push(`${node},${node + side},${(0.1 + uniform()).toFixed(4)}`);
  }
  write('edges.csv', `a,b,km\n${edges.join('\n')}\n`);
  write(
    'sites.csv',
    `node\n${Array.from({ length: 500 }, (_, site) => Math.floor((site * side * side) / 500)).join('\n')}\n`,
  );
}

printHeader('Work', 'wsm', 'Against', 'Time ratio');
for (const rows of [10_000, 100_000].filter(() => isWanted('workbook'))) {
  execFileSync(PYTHON, ['-c', WORKBOOK, String(rows)], { cwd: folder });
  const file = write(
    'problem.wsm',
    'ground g = load("table.xlsx", id: "name")\nmaximize diversity(euclidean(g[x, y])) with k = 10',
  );
  printRow(
    `a workbook of ${rows.toLocaleString('en-US')} rows and ten columns`,
    cost(repeated(() => runWsm('run', file))),
    '',
    '',
  );
}
for (const edges of [20_000, 200_000].filter(() => isWanted('shortest paths'))) {
  writeStreets(edges);
  const file = write(
    'problem.wsm',
    `ground g = load("sites.csv", id: "node")\nlet e = load("edges.csv")\nmaximize diversity(shortest_paths(g, e.a, e.b, weight: e.km)) with k = 2, algorithm = "greedy"`,
  );
  const ours = repeated(() => runWsm('run', file));
  const theirs = repeated(() => {
    const { stdout, seconds } = timed(PYTHON, ['-c', DIJKSTRA], {
      cwd: folder,
      env: { ...process.env, PYTHONPATH: import.meta.dirname },
    });
    const [largest, searching, megabytes] = stdout.split(' ').map(Number);
    return { largest, searching, megabytes, seconds };
  });
  const farthest = runWsm('solve', file).value;
  if (Math.abs(farthest - theirs.largest) > 1e-9 * farthest)
    throw new Error(`The farthest pairs differ: ${farthest} and ${theirs.largest}.`);
  printRow(
    `shortest paths between 500 sites over ${edges.toLocaleString('en-US')} edges`,
    cost(ours),
    `SciPy: ${cost(theirs)} (Dijkstra alone: ${theirs.searching.toFixed(2)} s)`,
    `${(ours.seconds / theirs.seconds).toFixed(1)}× (${(ours.seconds / theirs.searching).toFixed(1)}×)`,
  );
}
