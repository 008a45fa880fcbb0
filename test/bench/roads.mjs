// Solve on OR-Library's road networks, as whole processes. Those of 200 nodes are also given to spopt.
//   ROADS=FOLDER npm run bench:roads [-- TITLE_PATTERN]      FOLDER has pmed1.csv and so on, with from, to and length.
//   PEER_PYTHON names a Python with spopt and highspy.
import { readdirSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { cost, isWanted, printHeader, printRow, runWsm, timed, write } from './measure.mjs';

const PEER = fileURLToPath(new URL('pmedian.py', import.meta.url));

/** The number of nodes, and each k, in the order of the networks' numbers. */
const SIZES = [
  [100, [5, 10, 10, 20, 33]],
  [200, [5, 10, 20, 40, 67]],
  [300, [5, 10, 30, 60, 100]],
  [400, [5, 10, 40, 80, 133]],
  [500, [5, 10, 50, 100, 167]],
  [600, [5, 10, 60, 120, 200]],
  [700, [5, 10, 70, 140]],
  [800, [5, 10, 80]],
  [900, [5, 10, 90]],
].flatMap(([n, ks]) => ks.map((k) => ({ n, k })));

const folder = resolve(process.env.ROADS ?? '');
const files = readdirSync(folder);
const shown = ({ value, optimal, lowerBound, seconds }) =>
  `${value.toLocaleString('en-US')}${optimal ? '' : ` (at least ${lowerBound})`} in ${seconds.toFixed(1)} s`;

printHeader('Network', 'n', 'k', 'Least total distance', 'Least largest distance', 'spopt', 'Faster by', 'Memory');
for (const [at, { n, k }] of SIZES.entries()) {
  const name = `pmed${at + 1}`;
  if (!files.includes(`${name}.csv`) || !isWanted(name)) continue;
  const edges = join(folder, `${name}.csv`);
  const [median, center] = ['total_distance', 'max_distance'].map((aim) => {
    const text = `ground nodes = 1..${n} let roads = load("${edges}")
      minimize ${aim}(shortest_paths(nodes, roads.from, roads.to, weight: roads.length)) with k = ${k}`;
    return runWsm('solve', write('problem.wsm', text), '--time-limit', '30');
  });
  let against = ['', '', ''];
  if (n === 200 && process.env.PEER_PYTHON) {
    const { stdout, stderr, status, seconds } = timed(process.env.PEER_PYTHON, [PEER, edges, n, k]);
    if (status !== 0) throw new Error(`spopt failed: ${stderr}`);
    const peer = { ...JSON.parse(stdout), seconds };
    if (Math.abs(peer.value - median.value) > 1e-3) throw new Error(`${name}: spopt has ${peer.value}.`);
    against = [
      `${cost(peer)} (${peer.withoutImports.toFixed(2)} s)`,
      `${(seconds / median.seconds).toFixed(1)}× (${(peer.withoutImports / median.seconds).toFixed(1)}×)`,
      (median.megabytes / peer.megabytes).toFixed(2),
    ];
  }
  printRow(name, n, k, shown(median), shown(center), ...against);
}
