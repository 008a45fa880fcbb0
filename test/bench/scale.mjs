// wsm against itself: at sizes that the peers cannot hold, against a tenth of the size, and against a bare Node.
//   npm run bench:scale [-- TITLE_PATTERN]
import {
  amounts,
  cost,
  draws,
  isWanted,
  median,
  points,
  printHeader,
  printRow,
  repeated,
  runWsm,
  timed,
  WSM,
  write,
  writeNpy,
} from './measure.mjs';

function plane(n) {
  const { uniform } = draws(`plane ${n}`);
  return new Float32Array(2 * n).map(() => uniform());
}

function csv(n) {
  const { uniform } = draws(`rows ${n}`);
  const rows = Array.from(
    { length: n },
    (_, row) =>
      `row${row},"Town ${row % 977}, North",${uniform().toFixed(5)},${uniform().toFixed(5)},${Math.floor(1e4 * uniform())}`,
  );
  return `name,place,x,y,people\n${rows.join('\n')}\n`;
}

function measure(values, width, objective, algorithm = 'greedy') {
  writeNpy('data.npy', values, width);
  const file = write(
    'problem.wsm',
    `ground g = load("data.npy")\nmaximize ${objective} with k = 100, algorithm = "${algorithm}"`,
  );
  return repeated(() => runWsm('run', file));
}

function compare(title, baseline, measureBoth) {
  if (!isWanted(title)) return;
  const [one, other] = measureBoth();
  printRow(
    title,
    cost(one),
    other ? `${baseline}: ${cost(other)}` : '',
    other ? `${(one.seconds / other.seconds).toFixed(1)}×` : '',
  );
}

const tenfold = (title, measureAt) =>
  compare(`${title}, n = 1,000,000`, 'n = 100,000', () => [1_000_000, 100_000].map(measureAt));

printHeader('Work', 'wsm', 'Against', 'Time ratio');
for (const [title, spread] of [
  ['clusters', 3],
  ['no clusters', 0],
]) {
  compare(`RandomizedGreedy, facility location, 64-d, ${title}, n = 10,000`, 'greedy', () =>
    ['randomized_greedy', 'greedy'].map((algorithm) =>
      measure(points(10_000, 64, spread), 64, 'facility_location(closeness(squared_euclidean(g)))', algorithm),
    ),
  );
}
compare('facility location, gaussian of width 0.1 in the unit square, n = 200,000', '', () => [
  measure(plane(200_000), 2, 'facility_location(gaussian(euclidean(g), width: 0.1))'),
]);
tenfold('diversity, 8-d', (n) => measure(points(n, 8, 3), 8, 'diversity(euclidean(g))'));
tenfold('feature-based, 20-d', (n) => measure(amounts(n, 20), 20, 'feature_based(g)'));
tenfold('coverage of about 30 neighbours in the plane', (n) =>
  measure(plane(n), 2, `coverage(within(euclidean(g), radius: ${Math.sqrt(30 / Math.PI / n)}))`),
);
tenfold('reading a five-column CSV with ids', (n) => {
  write('data.csv', csv(n));
  const file = write(
    'problem.wsm',
    'ground g = load("data.csv", id: "name")\nmaximize total(g.people) + diversity(euclidean(g[x, y])) with k = 1',
  );
  return repeated(() => runWsm('check', file));
});

if (isWanted('ten items')) {
  const rows = Array.from({ length: 10 }, (_, row) => `| p${row} | ${row % 4} | ${(7 * row) % 10} |`);
  const file = write(
    'problem.wsm',
    `ground g =\n| id | x | y |\n${rows.join('\n')}\nmaximize facility_location(closeness(euclidean(g[x, y]))) with k = 3`,
  );
  const pairs = Array.from({ length: 31 }, () =>
    [
      [WSM, 'run', file],
      ['-e', '0'],
    ].map((args) => timed(process.execPath, args).seconds),
  );
  const [own, bare] = [0, 1].map((side) => median(pairs.map((pair) => pair[side])));
  printRow(
    '`wsm run` on ten items',
    `${Math.round(1000 * own)} ms`,
    `\`node -e 0\`: ${Math.round(1000 * bare)} ms`,
    `${(own / bare).toFixed(1)}×`,
  );
}
