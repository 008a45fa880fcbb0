// A Parquet file, filtered and run, against the same table as CSV.
//   npm run bench:parquet      PEER_PYTHON names a Python that has pandas and pyarrow, which write the files.
import { execFileSync } from 'node:child_process';
import { cost, folder, medians, printHeader, printRow, REPEATS, runWsm, write } from './measure.mjs';

const WRITER = `
import sys, numpy, pandas
n, random = int(sys.argv[1]), numpy.random.default_rng(0)
table = pandas.DataFrame({
    "name": [f"row{row}" for row in range(n)],
    "zone": random.choice(["north", "south", "east", "west"], n),
    "x": random.random(n).round(5),
    "y": random.random(n).round(5),
    "people": random.integers(10_000, size=n),
    "unused": random.random(n).round(5),
})
table.to_parquet("data.parquet")
table.to_csv("data.csv", index=False)`;

const problem = (extension) =>
  write(
    `${extension}.wsm`,
    `let t = load("data.${extension}", id: "name")
ground g = filter(t, t.zone == "north" and t.people >= 1000)
maximize total(g.people / 1000) + diversity(euclidean(g[x, y])) with k = 10, algorithm = "greedy"`,
  );

printHeader('Rows', 'Parquet', 'CSV', 'Time ratio');
for (const n of [100_000, 1_000_000]) {
  execFileSync(process.env.PEER_PYTHON ?? 'python3', ['-c', WRITER, String(n)], { cwd: folder });
  const files = ['parquet', 'csv'].map(problem);
  const pairs = Array.from({ length: REPEATS }, () => files.map((file) => runWsm('run', file)));
  const [parquet, csv] = [0, 1].map((side) => medians(pairs.map((pair) => pair[side])));
  if (String(parquet.selected) !== String(csv.selected) || parquet.value !== csv.value)
    throw new Error('The two files gave different answers.');
  printRow(n.toLocaleString('en-US'), cost(parquet), cost(csv), `${(parquet.seconds / csv.seconds).toFixed(2)}×`);
}
