import {
  cost,
  draws,
  isWanted,
  medians,
  points,
  printHeader,
  printRow,
  REPEATS,
  runPeer,
  runWsm,
  write,
  writeNpy,
} from './measure.mjs';

/** About 50 of 2,048 bits are set, as in Morgan fingerprints: half from one of 2,000 scaffolds, and some bits are common. */
function fingerprints(n) {
  const { uniform } = draws('fingerprints');
  const someBits = () =>
    Array.from({ length: 15 + Math.floor(20 * uniform()) }, () => Math.floor(2048 * uniform() ** 3));
  const scaffolds = Array.from({ length: 2000 }, someBits);
  const rows = Array.from({ length: n }, (_, row) => {
    const bits = Buffer.alloc(2048, '0');
    for (const bit of [...scaffolds[Math.floor(2000 * uniform() ** 2)], ...someBits()]) bits[bit] = 49;
    return `m${row},${bits.toString('latin1')}\n`;
  });
  return `compound,bits\n${rows.join('')}`;
}

/** Each takes turns with the other, so that both meet the same machine. */
function sideBySide(...measures) {
  const rounds = Array.from({ length: REPEATS }, () => measures.map((measure) => measure()));
  return measures.map((_, at) => medians(rounds.map((round) => round[at])));
}

const ratio = (own, other) => `${(own.seconds / other.seconds).toFixed(2)}×`;

printHeader('Work', 'wsm', 'Against', 'Time ratio');

for (const aim of ['maximize min_distance', 'minimize max_distance']) {
  const title = `\`${aim}\`, 1,000 of 1,000,000 points, 8-d`;
  if (!isWanted(title)) continue;
  writeNpy('data.npy', points(1_000_000, 8, 3), 8);
  const file = write('problem.wsm', `ground g = load("data.npy")\n${aim}(euclidean(g)) with k = 1000\n`);
  printRow(title, cost(sideBySide(() => runWsm('run', file))[0]), '', '');
}

const molecules = '`maximize min_distance`, 1,000 of 100,000 fingerprints of 2,048 bits';
if (isWanted(molecules)) {
  const data = write('library.csv', fingerprints(100_000));
  const file = write(
    'problem.wsm',
    'ground g = load("library.csv", id: "compound")\nmaximize min_distance(tanimoto_distance(g.bits)) with k = 1000\n',
  );
  const [own, peer] = sideBySide(
    () => runWsm('run', file),
    () => runPeer('maxmin.py', data, 1000),
  );
  const values = `least distance ${own.value.toFixed(4)} against ${peer.value.toFixed(4)}`;
  printRow(molecules, cost(own), `RDKit: ${cost(peer)} (${peer.picking.toFixed(2)} s); ${values}`, ratio(own, peer));
}

for (const [n, width, distance] of [
  [20_000, 64, 'squared_euclidean'],
  [50_000, 2, 'euclidean'],
]) {
  const title = `\`minimize total_distance\`, 100 of ${n.toLocaleString('en-US')} points, ${width}-d`;
  if (!isWanted(title)) continue;
  writeNpy('data.npy', points(n, width, 3), width);
  const [median, shifted] = [
    `minimize total_distance(${distance}(g))`,
    `maximize facility_location(closeness(${distance}(g)))`,
  ].map((problem, at) =>
    write(`problem${at}.wsm`, `ground g = load("data.npy")\n${problem} with k = 100, algorithm = "greedy"\n`),
  );
  const [own, other] = sideBySide(
    () => runWsm('run', median),
    () => runWsm('run', shifted),
  );
  printRow(title, cost(own), `\`facility_location\`: ${cost(other)}`, ratio(own, other));
}
