// Calls from a program: how often a given function is evaluated, what a small call costs, and how free the caller stays.
import { monitorEventLoopDelay } from 'node:perf_hooks';
import { run, solve } from 'wsm';
import { draws, median, points, printHeader, printRow, runWsm, write } from './measure.mjs';

const count = (number) => Math.round(number).toLocaleString('en-US');

async function timedCall(call) {
  const began = performance.now();
  const result = await call();
  const error = result.diagnostics.find(({ severity }) => severity === 'error');
  if (error) throw new Error(error.message);
  return { ...result, milliseconds: performance.now() - began };
}

/** Each item covers 5 to 50 of n elements. */
function coverage(n) {
  const { uniform } = draws(`coverage ${n}`);
  const covers = Array.from({ length: n }, () =>
    Array.from({ length: 5 + 45 * uniform() }, () => Math.floor(n * uniform())),
  );
  const seenAt = new Int32Array(n);
  let call = 0;
  return (ids) => {
    let covered = 0;
    call++;
    for (const id of ids) {
      for (const element of covers[id - 1]) {
        if (seenAt[element] !== call) covered++;
        seenAt[element] = call;
      }
    }
    return covered;
  };
}

printHeader('n', 'k', 'n·k', 'Nothing assumed', 'Assumed submodular', 'The same, plain greedy', 'Its check alone');
for (const [n, k] of [
  [200, 10],
  [2000, 20],
  [10_000, 50],
]) {
  const functions = { own: { ground: 'g', value: coverage(n) } };
  const assume = 'assume own is monotone, nonnegative, submodular';
  const runOn = (claims, algorithm) =>
    timedCall(() => run(`ground g = 1..${n} ${claims} maximize own with k = ${k}`, { functions, algorithm }));
  const runs = [await runOn(''), await runOn(assume), await runOn(assume, 'greedy')];
  if (String(runs[0].problems[0].selected) !== String(runs[1].problems[0].selected))
    throw new Error('The picks differ.');
  runs.push(await run(`ground g = 1..${n} ${assume}`, { functions }));
  printRow(count(n), k, count(n * k), ...runs.map(({ evaluations }) => count(evaluations)));
}

printHeader('200 results to 10', 'Median', '95th percentile', 'The command', 'Faster by');
const WIDTH = 384;
const vectors = points(200, WIDTH, 0.7).map((value) => value + 2);
const { uniform } = draws('results');
const records = Array.from({ length: 200 }, (_, row) => ({
  url: `page ${row}`,
  score: uniform(),
  topics: Array.from({ length: 3 }, () => `topic ${Math.floor(40 * uniform())}`),
  embedding: vectors.subarray(row * WIDTH, (row + 1) * WIDTH),
}));
write('rows.json', JSON.stringify(records.map((record) => ({ ...record, embedding: [...record.embedding] }))));
for (const [title, objective] of [
  ['score and coverage of topics', 'total(g.score) + coverage(tags(g.topics))'],
  ['score and diversity, 384-d', 'total(g.score) + diversity(euclidean(g.embedding)) / 100'],
  ['score and facility location, 384-d', 'total(g.score) + facility_location(cosine(g.embedding))'],
]) {
  const problem = `maximize ${objective} with k = 10, algorithm = "greedy"`;
  const times = [];
  for (let call = 0; call < 300; call++)
    times.push(
      (await timedCall(() => run(`ground g = rows ${problem}`, { tables: { rows: { id: 'url', records } } })))
        .milliseconds,
    );
  const warm = times.slice(100).sort((a, b) => a - b);
  const command =
    1000 * runWsm('run', write('problem.wsm', `ground g = load("rows.json", id: "url") ${problem}`)).seconds;
  printRow(
    title,
    `${median(warm).toFixed(1)} ms`,
    `${warm[190].toFixed(1)} ms`,
    `${count(command)} ms`,
    `${count(command / median(warm))}×`,
  );
}

printHeader('Aborted after 3 s', 'Longest hold of the event loop', 'From the abort to the rejection');
const large = { rows: { vectors: points(200_000, WIDTH, 0.7), width: WIDTH } };
const many = {
  rows: {
    records: Array.from({ length: 1_000_000 }, (_, row) => ({ name: `place ${row}`, x: uniform(), y: uniform() })),
  },
};
const few = { rows: { vectors: points(1500, 2, 0), width: 2 } };
for (const [title, call, tables, problem] of [
  ['neighbours, 200,000 × 384', run, large, 'maximize facility_location(nearest(cosine(g), 20))'],
  ['a million records', run, many, 'minimize max_distance(euclidean(g[x, y]))'],
  ['a solve in HiGHS', solve, few, 'maximize coverage(within(euclidean(g), 0.3))'],
]) {
  const [delay, controller] = [monitorEventLoopDelay({ resolution: 1 }), new AbortController()];
  setTimeout(() => controller.abort(performance.now()), 3000);
  delay.enable();
  const options = { tables, k: call === run ? 5000 : 60, signal: controller.signal };
  const ending = await call(`ground g = rows ${problem}`, options).catch((reason) => reason);
  const abortedAt = controller.signal.reason;
  if (ending !== abortedAt) throw new Error(`${title} ended by itself: ${JSON.stringify(ending).slice(0, 300)}`);
  printRow(title, `${count(delay.max / 1e6)} ms`, `${count(performance.now() - abortedAt)} ms`);
  delay.disable();
}
