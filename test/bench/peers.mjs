// wsm against apricot and submodlib, as whole processes, on the same objective and data.
import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import {
  amounts,
  cost,
  draws,
  isWanted,
  medians,
  points,
  printHeader,
  printRow,
  REPEATS,
  runWsm,
  timed,
  write,
  writeNpy,
} from './measure.mjs';
import { env, python } from './python.mjs';

const PEER = fileURLToPath(new URL('peer.py', import.meta.url));
const PATIENCE_SECONDS = 150;

const OBJECTIVES = {
  facility: 'facility_location(closeness(squared_euclidean(g)))',
  cosine: 'facility_location(cosine(g))',
  features: 'feature_based(g)',
  set_cover: 'coverage(links(g, pairs.c1, pairs.c2))',
  log_det: 'log_det(gaussian(euclidean(g), width: 12))',
  graph_cut: 'graph_cut(closeness(squared_euclidean(g)), penalty: 0.5)',
  diversity: 'diversity(euclidean(g))',
};

/** The exact optimizers that could be a peer's fastest. Each is tried once, and the fastest is then repeated. */
function optimizersOf(peer, objective) {
  if (peer === 'submodlib') return [objective === 'diversity' ? 'NaiveGreedy' : 'LazyGreedy'];
  return ['log_det', 'diversity'].includes(objective) ? [] : ['lazy', 'two-stage', 'naive'];
}

/** Sets of 5 to 100 elements, most of them small, out of as many elements as there are sets. */
function setPairs(n) {
  const { uniform } = draws('sets');
  const pairs = [];
  for (let set = 1; set <= n; set++) {
    const elements = Array.from({ length: 5 + Math.floor(96 * uniform() ** 8) }, () => Math.floor(n * uniform()));
    for (const element of new Set(elements)) pairs.push(set, element);
  }
  return Int32Array.from(pairs);
}

const WORK = [
  ['facility location, 64-d, n = 2,000', 'facility', 64, () => points(2000, 64, 3)],
  ['facility location, 64-d, n = 10,000', 'facility', 64, () => points(10_000, 64, 3)],
  ['facility location, 64-d, n = 20,000', 'facility', 64, () => points(20_000, 64, 3)],
  ['the same with no clusters, n = 10,000', 'facility', 64, () => points(10_000, 64, 0)],
  ['facility location, 768-d cosine, n = 10,000', 'cosine', 768, () => points(10_000, 768, 0.7)],
  ['feature-based, 64-d, n = 100,000', 'features', 64, () => amounts(100_000, 64)],
  ['set cover, n = 100,000', 'set_cover', 2, () => setPairs(100_000)],
  ['log-det, 64-d, n = 10,000', 'log_det', 64, () => points(10_000, 64, 1)],
  ['graph cut, 64-d, n = 10,000', 'graph_cut', 64, () => points(10_000, 64, 1)],
  ['diversity, 64-d, n = 10,000', 'diversity', 64, () => points(10_000, 64, 1)],
];

function runPeer(peer, objective, data, optimizer, patience = PATIENCE_SECONDS) {
  const { stdout, stderr, status, signal, seconds } = timed(python, [PEER, peer, objective, data, optimizer], {
    env,
    timeout: Math.ceil(1000 * patience),
  });
  if (status !== 0 && !signal) console.error(`${peer} failed: ${stderr.slice(-500)}`);
  return status === 0 ? { ...JSON.parse(stdout.trim().split('\n').at(-1)), peer, optimizer, seconds } : undefined;
}

function fastestOf(peer, objective, data) {
  let best;
  for (const optimizer of optimizersOf(peer, objective)) {
    const run = runPeer(peer, objective, data, optimizer, best?.seconds);
    if (run && !(run.seconds > best?.seconds)) best = run;
  }
  return best;
}

printHeader('Work', 'wsm', 'apricot', 'submodlib', 'Faster by', 'Memory', 'Value');
for (const [title, objective, width, make] of WORK.filter(([name]) => isWanted(name))) {
  const data = writeNpy('data.npy', make(), width);
  const ground =
    objective === 'set_cover' ? 'let pairs = load("data.npy") ground g = 1..100000' : 'ground g = load("data.npy")';
  const file = write(
    'problem.wsm',
    `${ground}\nmaximize ${OBJECTIVES[objective]} with k = 100, algorithm = "greedy"\n`,
  );
  const peerRuns = ['apricot', 'submodlib'].map((peer) => [fastestOf(peer, objective, data)].filter(Boolean));
  const ownRuns = [];
  for (let round = 0; round < REPEATS; round++) {
    ownRuns.push(runWsm('run', file));
    for (const runs of round > 0 ? peerRuns.filter(({ length }) => length > 0) : [])
      runs.push(runPeer(runs[0].peer, objective, data, runs[0].optimizer));
  }
  const [own, ...peers] = [ownRuns, ...peerRuns].map((runs) => runs[0] && medians(runs.filter(Boolean)));
  const finished = peers.filter(Boolean).sort((a, b) => a.seconds - b.seconds);
  const picks = [own.selected.map((id) => id - 1), ...finished.map((peer) => peer.picks)];
  const [ownValue, ...peerValues] = JSON.parse(
    execFileSync(python, [PEER, 'value', objective, data, JSON.stringify(picks)], { env }),
  );
  if (Math.abs(ownValue / own.value - 1) > 1e-9)
    throw new Error(`${title}: wsm says ${own.value}, but NumPy values its picks at ${ownValue}.`);
  const shown = peers.map((peer, at) => {
    if (peer) return `${cost(peer)} (${peer.withoutImports.toFixed(2)} s; ${peer.optimizer})`;
    return optimizersOf(['apricot', 'submodlib'][at], objective).length > 0 ? 'did not finish' : 'does not have it';
  });
  const [fastest] = finished;
  const speed = `${(fastest.seconds / own.seconds).toFixed(1)}× (${(fastest.withoutImports / own.seconds).toFixed(1)}×)`;
  printRow(
    title,
    cost(own),
    ...shown,
    speed,
    (own.megabytes / fastest.megabytes).toFixed(2),
    (ownValue / Math.max(...peerValues)).toFixed(5),
  );
}
