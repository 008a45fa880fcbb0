import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { answerIn, check, run, solve, watched } from '../support/api';
import { EXAMPLES, examples, folderWith, ROOT, wsm } from '../support/files';

const named = (result, file) => JSON.parse(JSON.stringify(result).replaceAll('"<text>"', JSON.stringify(file)));

test.each(examples)('a result is what --json prints: $name', async ({ name, text }) => {
  expect(named(await run(text, { directory: EXAMPLES }), name)).toEqual(wsm(EXAMPLES, 'run', name, '--json').json);
});

test('so it is for a check, a solve, a faulty text and every option', async () => {
  const table = 'ground g = load("v.csv", id: "name")\n';
  const files = {
    'v.csv': 'name,v\na,1\nb,5\nc,3\nd,2\n',
    'two.wsm': `\ufeff${table}maximize one: total(g.v) with k = 2\nminimize other: total(g.v) with size == 9`,
    'faulty.wsm': `${table}maximize total(g.w) with`,
    'idle.wsm': table,
  };
  const directory = folderWith(files);
  const options = { problem: 'one', k: '1..3', seed: 4, trials: 2, algorithm: 'greedy', threads: 1 };
  const flags = Object.entries(options).flatMap(([name, value]) => [`--${name}`, String(value)]);
  const printed = (...args) => wsm(directory, ...args, '--json').json;
  expect(named(await run(files['two.wsm'], { directory, ...options }), 'two.wsm')).toEqual(
    printed('run', 'two.wsm', ...flags),
  );
  for (const [mode, call] of Object.entries({ check, run, solve }))
    for (const file of ['two.wsm', 'faulty.wsm', 'idle.wsm'])
      expect(named(await call(files[file], { directory }), file)).toEqual(printed(mode, file));
});

const towns = (problem) => `ground towns = load("data/towns.csv")
  let km = haversine(towns[latitude, longitude])
  maximize coverage(within(km, radius: 40), weight: towns.people) with k = 4, size <= 9, ${problem}`;

test.each([
  ['greedy', run, 'seed = 3', (problem) => problem.greedy],
  ['an alternative', solve, 'alternatives = 1', (problem) => problem.alternatives[0]],
])('%s has the figures and assignments that it would have as the answer', async (_, call, option, otherIn) => {
  const options = { directory: EXAMPLES, assignments: true };
  const other = otherIn(answerIn(await call(towns(option), options)));
  const own = answerIn(await run(towns(`include = {${other.selected.map((id) => JSON.stringify(id))}}`), options));
  const loadsOf = ({ selected, served }) => new Map(selected.map((id, at) => [id, served.loads[at]]));
  expect([other.constraints, other.assignments, loadsOf(other)]).toEqual([
    own.constraints,
    own.assignments,
    loadsOf(own),
  ]);
  expect(other.assignments).toContainEqual(expect.objectContaining({ pick: null, distance: null }));
});

test("assignments are the export's rows, and come only on request", async () => {
  const text = 'ground g = load("v.csv", id: "name")\nminimize total_distance(euclidean(g[v])) with k = 1';
  const directory = folderWith({ 'v.csv': 'name,v\na,1\nb,5\nc,3\n', 'p.wsm': text });
  wsm(directory, 'solve', 'p.wsm', '--assignments', 'out.csv');
  const { assignments, headline } = answerIn(await solve(text, { directory, assignments: true }));
  const lines = [Object.keys(assignments[0]), ...assignments.map(Object.values)].map((row) => `${row}\n`);
  expect(readFileSync(join(directory, 'out.csv'), 'utf8')).toBe(lines.join(''));
  expect(headline).toMatch(/^1 of 3 items. Mean distance 1.333, farthest 2./);
  expect(answerIn(await solve(text, { directory }))).not.toHaveProperty('assignments');
});

test.each([
  [5, {}, 'text: It must be a string.'],
  ['', null, 'options: It must be an object.'],
  ['', { timelimit: 1 }, 'options: There is no "timelimit". Did you mean timeLimit?'],
  ['', { k: 0 }, 'options.k: It must be a whole number'],
  ['', { k: '5..2' }, 'options.k: A range of k runs upward.'],
  ['', { timeLimit: Infinity }, 'options.timeLimit: It must be a finite number.'],
  ['', { algorithm: 'lazy' }, 'options.algorithm: It must be "randomized_greedy" or "greedy".'],
  ['', { signal: new AbortController() }, 'options.signal: It must be an AbortSignal.'],
  ['', { tables: { t: [{ x: 1 }] } }, 'options.tables.t: It must be { records }, { columns } or { vectors, width }.'],
  ['', { tables: { t: { vectors: [1] } } }, 'options.tables.t: It must be { records }'],
  ['', { tables: { t: { vectors: [[1, 2]], width: 2 } } }, 'options.tables.t.vectors: It must be one flat array'],
  ['', { tables: { t: { columns: { x: 'abc' } } } }, 'options.tables.t.columns.x: It must be an array'],
  ['', { functions: { f: () => 1 } }, 'options.functions.f: It must be { ground, value }.'],
  ['', { functions: { f: { ground: 'g' } } }, 'options.functions.f.value: It must be a function.'],
  ['', { tables: { f: { records: [] } }, functions: { f: { ground: 'g', value: Number } } }, 'names both'],
  ['ground g = 1..3 maximize best: size with k = 1', { problem: 'bset' }, 'Did you mean best?'],
])('a wrong call rejects, and says where: %#', async (text, options, message) => {
  const error = await run(text, options).catch((reason) => reason);
  expect([error.name, error.message]).toEqual(['TypeError', expect.stringContaining(message)]);
});

const LONG = 'ground g = rows maximize facility_location(gaussian(euclidean(g), width: 3)) with k = 3000';
const points = (n) => ({
  rows: { vectors: Float32Array.from({ length: 16 * n }, (_, at) => Math.sin(at * at)), width: 16 },
});

test.each([run, solve])(
  'long work reports to a free event loop, and an abort rejects with its reason: %#',
  async (call) => {
    const [controller, reason] = [new AbortController(), new Error('enough')];
    const reports = [];
    // Only a free event loop gets to this timer.
    const onProgress = (progress) => reports.push(progress) === 2 && setTimeout(() => controller.abort(reason));
    await expect(call(LONG, { tables: points(200_000), signal: controller.signal, onProgress })).rejects.toBe(reason);
    expect(reports[0]).toMatchObject({ stage: expect.any(String), fraction: expect.any(Number) });
  },
);

test('an abort ends the calls of a given function, and does not wait for its promise', async () => {
  const text = 'ground g = 1..50 maximize own with k = 5';
  for (const valueAfterAbort of [1, new Promise(() => undefined)]) {
    const controller = new AbortController();
    const own = watched((S) => {
      if (S.length < 2) return 1;
      controller.abort();
      return valueAfterAbort;
    });
    await expect(run(text, { functions: { own }, signal: controller.signal })).rejects.toMatchObject({
      name: 'AbortError',
    });
    expect(own.sets.length).toBe(52);
  }
  const own = watched(() => 1);
  await expect(run(text, { functions: { own }, signal: AbortSignal.abort('early') })).rejects.toBe('early');
  expect(own.sets).toEqual([]);
});

test('a listener that throws ends the call with its error', async () => {
  const onProgress = () => JSON.parse('{');
  await expect(run(LONG, { tables: points(200_000), onProgress })).rejects.toThrow(SyntaxError);
});

test('calls overlap, also from inside a given function, and share nothing', async () => {
  const best = (x) => run('ground g = rows maximize total(g.x) with k = 1', { tables: { rows: { columns: { x } } } });
  const inner = { ground: 'g', value: async (ids) => answerIn(await best([0, ...ids.map(Number)])).value };
  const results = await Promise.all([
    best([1, 2]),
    run('ground g = 1..4 maximize inner with k = 1', { functions: { inner } }),
    best([7, 3]),
    run('ground g = 1..4 maximize inner with k = 1', {
      functions: { inner: { ground: 'g', value: (ids) => ids.length } },
    }),
  ]);
  expect(results.map((result) => answerIn(result).value)).toEqual([2, 4, 7, 1]);
});

test.runIf(process.platform === 'linux')('nothing is printed, no global changes, and no thread outlives a call', () => {
  const script = `
    import { readdirSync } from 'node:fs';
    import { Worker } from 'node:worker_threads';
    await new Promise((resolve) => new Worker('', { eval: true, execArgv: [] }).on('exit', resolve));
    const state = () => JSON.stringify([
      [globalThis, Math, Object.prototype, Array.prototype].map((one) => Reflect.ownKeys(one).map(String)),
      String(Math.random), Error.stackTraceLimit, process.eventNames(), process.env, process.exitCode, process.cwd(),
    ]);
    await import('node:crypto');
    const [before, threads] = [state(), () => readdirSync('/proc/self/task').length];
    const { run, solve } = await import('wsm');
    const idle = threads();
    const vectors = Float32Array.from({ length: 16 * 4000 }, (_, at) => Math.sin(at * at));
    const v = Array.from({ length: 60 }, (_, row) => 2 * row + 2);
    const tables = { rows: { vectors, width: 16 }, pairs: { columns: { v } } };
    const large = await run(${JSON.stringify(LONG)}, { tables, k: 20, threads: 2 });
    const afterKernels = threads() - idle;
    const odd = await solve('ground g = pairs minimize size with total(g.v) == 1001', { tables });
    const afterHighs = threads() - idle;
    await run(${JSON.stringify(LONG)}, { tables, threads: 2, signal: AbortSignal.timeout(400) }).catch(() => undefined);
    const shared = { functions: { f: { ground: 'g', value: async () => 1 } }, signal: new AbortController().signal };
    await Promise.all(Array.from({ length: 11 }, () => run('ground g = 1..2 maximize f with k = 1', shared)));
    const facts = [large.problems[0].status, odd.problems[0].status, afterKernels, afterHighs, threads() - idle];
    console.log(...facts, state() === before);`;
  const { stdout, stderr } = spawnSync(process.execPath, ['--input-type=module', '-e', script], {
    cwd: ROOT,
    encoding: 'utf8',
    env: { ...process.env, NO_COLOR: '1' },
  });
  expect([stdout, stderr]).toEqual(['feasible infeasible 0 0 0 true\n', '']);
});

test('the example finds the best features by its own score', () => {
  const { stdout, stderr } = spawnSync(process.execPath, [join(EXAMPLES, 'cross-validation.mjs')], {
    encoding: 'utf8',
  });
  expect(stderr).toBe('');
  const picksIn = (line) =>
    line
      .match(/: ([a-z_, ]+)/)[1]
      .split(', ')
      .sort();
  const inSample = wsm(EXAMPLES, 'solve', 'features.wsm', '--json').json.problems[0];
  const solved = stdout.split('\n').find((line) => line.startsWith('Solve'));
  expect(picksIn(solved)).toEqual(inSample.selected.sort());
  expect(solved).toContain('No set of up to 4 scores higher');
  expect(Number(solved.match(/R² (\d\.\d+)/)[1])).toBeLessThan(inSample.value);
});
