// Medians beside FasterPAM, their bounds, and centers, as whole processes.
//   npm run bench:medians [-- TITLE_PATTERN]
// PEER_PYTHON names a Python with kmedoids and scipy. DATA names a folder with TSPLIB's points as CSV files of id, x, y.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { cost, isWanted, points, printHeader, printRow, runPeer, runWsm, write, writeNpy } from './measure.mjs';

/** What a solve takes outside its time limit, to start and to end. */
const OVERHEAD_SECONDS = 0.45;

function tsplib(name) {
  const rows = readFileSync(join(process.env.DATA, `${name}.csv`), 'utf8')
    .trim()
    .split('\n')
    .slice(1);
  return Float64Array.from(rows.flatMap((row) => row.split(',').slice(1).map(Number)));
}

const DATA = {
  pcb3038: () => [tsplib('pcb3038'), 2],
  usa13509: () => [tsplib('usa13509'), 2],
  '8,000 × 2': () => [points(8_000, 2, 10), 2],
  '15,000 × 2': () => [points(15_000, 2, 10), 2],
  '5,000 × 32': () => [points(5_000, 32, 1), 32],
};

function problemOn(name, aim, k) {
  const data = writeNpy('data.npy', ...DATA[name]());
  return [write('problem.wsm', `ground g = load("data.npy")\nminimize ${aim}(euclidean(g)) with k = ${k}\n`), data];
}

const solveIn = (file, seconds) => runWsm('solve', file, '--time-limit', String(Math.max(0.1, seconds)));
const figure = (value) => value.toLocaleString('en-US', { maximumSignificantDigits: 7 });
const percent = (share) => `${(Math.floor(10_000 * share) / 100).toFixed(2)}%`;
const proven = (own) => [figure(own.value), own.optimal ? 'proven' : percent(own.certified), cost(own)];

printHeader('Medians', 'FasterPAM', 'wsm in its time', 'wsm in half of it');
for (const [name, k] of [
  ['pcb3038', 50],
  ['pcb3038', 300],
  ['8,000 × 2', 200],
  ['usa13509', 100],
  ['15,000 × 2', 50],
  ['5,000 × 32', 100],
]) {
  if (!isWanted(`race ${name}, k = ${k}`)) continue;
  const [file, data] = problemOn(name, 'total_distance', k);
  const peer = runPeer('medians.py', data, k);
  const against = (share) => {
    const own = solveIn(file, share * peer.seconds - OVERHEAD_SECONDS);
    const excess = 100 * (own.value / peer.value - 1);
    return `${excess > 0 ? '+' : '−'}${Math.abs(excess).toFixed(2)}% in ${own.seconds.toFixed(1)} s`;
  };
  printRow(`${name}, k = ${k}`, `${figure(peer.value)} in ${cost(peer)}`, against(1), against(0.5));
}

printHeader('Problem', 'Value', 'Certified', 'Cost');
for (const [aim, name, k, seconds] of [
  ['total_distance', 'pcb3038', 50, 10],
  ['total_distance', 'pcb3038', 300, 10],
  ['total_distance', 'usa13509', 100, 20],
  ['max_distance', 'usa13509', 10, 60],
  ['max_distance', 'pcb3038', 10, 60],
  ['max_distance', 'pcb3038', 100, 60],
]) {
  const title = `\`${aim}\` of ${name}, k = ${k}`;
  if (isWanted(title)) printRow(title, ...proven(solveIn(problemOn(name, aim, k)[0], seconds)));
}

const city = '`total_distance` of 100,000 targets and 2,000 sites, k = 100';
if (isWanted(city)) {
  const homes = points(102_000, 2, 10);
  writeNpy('sites.npy', homes.slice(0, 4_000), 2);
  writeNpy('homes.npy', homes.slice(4_000), 2);
  const text = 'ground g = load("sites.npy")\nminimize total_distance(euclidean(g, load("homes.npy"))) with k = 100\n';
  printRow(city, ...proven(solveIn(write('problem.wsm', text), 60)));
}
