// Small and middling runs beside another build, in turns, as whole processes.
//   EARLIER=path/to/dist/wsm.js npm run bench:earlier [-- TITLE_PATTERN]
import { isWanted, median, points, printHeader, printRow, timed, WSM, write, writeNpy } from './measure.mjs';

const TURNS = 7;
const CLOSE = 'facility_location(closeness(squared_euclidean(g)))';

printHeader('Work', 'This build', 'Earlier', 'Ratio without start-up');
let startUps = [0, 0];
for (const [title, n, width, objective] of [
  ['start-up', 10, 2, 'size + total(g.c1)^2'],
  ['facility location, 64-d, n = 2,000', 2_000, 64, CLOSE],
  ['facility location, 64-d, n = 10,000', 10_000, 64, CLOSE],
  ['facility location, 64-d, n = 20,000', 20_000, 64, CLOSE],
  ['facility location, 768-d cosine, n = 10,000', 10_000, 768, 'facility_location(cosine(g))'],
].filter(([name]) => name === 'start-up' || isWanted(name))) {
  writeNpy('data.npy', points(n, width, 3), width);
  const file = write(
    'problem.wsm',
    `ground g = load("data.npy")\nmaximize ${objective} with k = ${Math.min(n, 100)}, algorithm = "greedy"\n`,
  );
  const secondsOf = (command) => {
    const { status, stderr, seconds } = timed(process.execPath, [command, 'run', file, '--json']);
    if (status !== 0) throw new Error(`${command} failed: ${stderr}`);
    return seconds;
  };
  const turns = Array.from({ length: TURNS }, () => [WSM, process.env.EARLIER].map(secondsOf));
  const [own, earlier] = [0, 1].map((at) => median(turns.map((turn) => turn[at])));
  if (title === 'start-up') startUps = [own, earlier];
  const ratio = title === 'start-up' ? '' : ((own - startUps[0]) / (earlier - startUps[1])).toFixed(2);
  printRow(title, `${own.toFixed(2)} s`, `${earlier.toFixed(2)} s`, ratio);
}
