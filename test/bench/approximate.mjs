// Approximate neighbours beside our exact ones and faiss's IVF index, as whole processes.
//   npm run bench:approximate [-- TITLE_PATTERN]      PEER_PYTHON names a Python with faiss-cpu and apricot-select.
import { cost, draws, isWanted, points, printHeader, printRow, runPeer, runWsm, write, writeNpy } from './measure.mjs';

/** Clusters that overlap in 16 dimensions, spread over all the others with some noise. */
function overlapping(n, width) {
  const { normal } = draws('overlapping');
  const [hidden, axes] = [points(n, 16, 1), Float32Array.from({ length: 16 * width }, normal)];
  return new Float32Array(n * width).map((_, at) => {
    let value = normal();
    for (let axis = 0; axis < 16; axis++)
      value += hidden[16 * Math.floor(at / width) + axis] * axes[16 * (at % width) + axis];
    return value;
  });
}

function problemOf(search, k, baselines = []) {
  const objective = `facility_location(nearest(cosine(g), 20, search: "${search}"))`;
  const valued = baselines.map((ids) => `maximize f with k = 1, baseline = {${ids}}\n`);
  return write(
    'problem.wsm',
    `ground g = load("data.npy")\nlet f = ${objective}\nmaximize f with k = ${k}, algorithm = "greedy"\n${valued.join('')}`,
  );
}

const percent = (share) => `${(Math.floor(10_000 * share) / 100).toFixed(2)}%`;

printHeader('Data', 'Approximate', 'Recall', 'Value', 'Exact', 'faiss and apricot', 'Their value');
for (const [title, dataOf] of [
  ['100,000 × 768, separate clusters', () => points(100_000, 768, 0.7)],
  ['100,000 × 768, overlapping clusters', () => overlapping(100_000, 768)],
].filter(([name]) => isWanted(name))) {
  const data = writeNpy('data.npy', dataOf(), 768);
  const own = runWsm('run', problemOf('approximate', 10_000));
  const peer = runPeer('embeddings.py', 'ivf', data, 10_000, write('picks.json', '[0]'));
  const exact = runWsm('run', problemOf('exact', 10_000, [own.selected, peer.picks.map((row) => row + 1)]));
  const [ownShare, peerShare] = exact.others.map(({ baseline }) => percent(baseline.value / exact.value));
  printRow(title, cost(own), percent(own.recall), ownShare, cost(exact), cost(peer), peerShare);
}

const million = '1,000,000 × 384, separate clusters';
if (isWanted(million)) {
  writeNpy('data.npy', points(1_000_000, 384, 0.7, 500), 384);
  const own = runWsm('run', problemOf('approximate', 100_000));
  printRow(million, cost(own), percent(own.recall), '', '', '', '');
}
