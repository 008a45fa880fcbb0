// wsm against faiss, NumPy and apricot on embeddings, and against itself at a tenth of the size, as whole processes.
import { fileURLToPath } from 'node:url';
import {
  cost,
  draws,
  isWanted,
  points,
  printHeader,
  printRow,
  REPEATS,
  repeated,
  runWsm,
  timed,
  write,
  writeNpy,
} from './measure.mjs';
import { env, python } from './python.mjs';

const PEER = fileURLToPath(new URL('embeddings.py', import.meta.url));
const NEAREST = 'facility_location(nearest(cosine(g), 20))';
const APART = 'min_distance(cosine_distance(g))';

const WORK = [
  ['20 neighbours, 30,000 × 384, k = 3,000, no clusters', NEAREST, 30_000, 384, 0, 3000],
  ['20 neighbours, 100,000 × 768, k = 10,000, no clusters', NEAREST, 100_000, 768, 0, 10_000],
  ['20 neighbours, 100,000 × 768, k = 10,000, clusters', NEAREST, 100_000, 768, 0.7, 10_000],
  ['far apart, 100,000 × 384, k = 1,000', APART, 100_000, 384, 0, 1000],
];

function runPeer(...args) {
  const { stdout, stderr, status, seconds } = timed(python, [PEER, ...args], { env });
  if (status !== 0) throw new Error(`The peer failed: ${stderr.slice(-500)}`);
  const answer = JSON.parse(stdout.trim().split('\n').at(-1));
  return typeof answer === 'string' ? answer : { ...answer, seconds };
}

printHeader('Work', 'wsm', 'Python', 'Faster by', 'Memory', 'Value');
for (const [title, objective, n, width, spread, k] of WORK.filter(([name]) => isWanted(name))) {
  const data = writeNpy('data.npy', points(n, width, spread), width);
  const algorithm = objective === NEAREST ? ', algorithm = "greedy"' : '';
  const file = write('problem.wsm', `ground g = load("data.npy")\nmaximize ${objective} with k = ${k}${algorithm}\n`);
  const times = width < 768 ? REPEATS : 1;
  const own = repeated(() => runWsm('run', file), times);
  const picks = write('picks.json', JSON.stringify(own.selected.map((id) => id - 1)));
  const method = objective === NEAREST ? runPeer('faster', data) : 'apart';
  const peer = repeated(() => runPeer(method, data, k, picks), times);
  if (Math.abs(peer.ownValue / own.value - 1) > 1e-5)
    throw new Error(`${title}: wsm says ${own.value}, but Python values its picks at ${peer.ownValue}.`);
  printRow(
    title,
    cost(own),
    `${cost(peer)} (${peer.withoutImports.toFixed(2)} s; ${objective === NEAREST ? `${method}, apricot` : 'numpy'})`,
    `${(peer.seconds / own.seconds).toFixed(1)}× (${(peer.withoutImports / own.seconds).toFixed(1)}×)`,
    (own.megabytes / peer.megabytes).toFixed(2),
    (peer.ownValue / peer.value).toFixed(5),
  );
}

/** Each item has a score in hundredths, and covers ten of as many elements as there are items. */
function sparseProblem(n, options) {
  const { uniform } = draws(`sparse ${n}`);
  const pairs = Array.from({ length: n }, (_, item) =>
    [...new Set(Array.from({ length: 10 }, () => Math.floor(n * uniform())))].flatMap((element) => [item + 1, element]),
  );
  writeNpy('pairs.npy', Int32Array.from(pairs.flat()), 2);
  writeNpy(
    'scores.npy',
    new Int32Array(n).map(() => 300 * uniform()),
    1,
  );
  const objective = 'coverage(links(g, pairs.c1, pairs.c2)) + total(g.c1) / 100';
  const text = `ground g = load("scores.npy") let pairs = load("pairs.npy")\nmaximize ${objective} with k = ${n / 10}`;
  return write('problem.wsm', text + options);
}

printHeader('Work', 'n = 50,000, k = 5,000', 'n = 500,000, k = 50,000', 'Time ratio');
for (const [title, options] of [
  ['sparse coverage plus total, greedy', ', algorithm = "greedy"'],
  ['sparse coverage plus total, RandomizedGreedy', ''],
].filter(([name]) => isWanted(name))) {
  const [small, large] = [50_000, 500_000].map((n) => {
    const file = sparseProblem(n, options);
    return repeated(() => runWsm('run', file));
  });
  printRow(title, cost(small), cost(large), `${(large.seconds / small.seconds).toFixed(1)}×`);
}
