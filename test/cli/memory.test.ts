import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { describeFailure, OUT_OF_MEMORY } from '../../server/src/jobs/failure';
import { folderWith, npy, scatter, WSM, wsm } from '../support/files';

const withHeap = (mebibytes) => ({ ...process.env, NODE_OPTIONS: `--max-old-space-size=${mebibytes}` });

const inSmallHeap = (folder, ...args) =>
  spawnSync(process.execPath, [WSM, ...args], { cwd: folder, encoding: 'utf8', env: withHeap(32) });

const TOO_MUCH = {
  range: () => ({ 'a.wsm': 'ground g = drop_missing(1..3000000)\nmaximize total(g.x) with k = 1' }),
  'data file': () => ({
    'a.wsm': 'ground g = load("p.csv", id: "name") maximize total(g.x) with k = 1',
    'p.csv': scatter(1_500_000),
  }),
  'array of rows': () => ({
    'a.wsm': 'ground g = load("p.npy", id: "c1") maximize total(g.c1) with k = 1',
    'p.npy': npy('<i4', [1_500_000], Buffer.from(new Int32Array(1_500_000).map((_, row) => row).buffer)),
  }),
  'array of columns': () => ({
    'a.wsm': 'ground g = load("p.npy") maximize total(g.c1) with k = 1',
    'p.npy': npy('<i1', [1, 100_000], Buffer.alloc(100_000)),
  }),
  text: () => ({ 'a.wsm': `let ids = {${'a,'.repeat(1_500_000)}}` }),
};

test.each(Object.keys(TOO_MUCH).flatMap((what) => ['run', 'check', 'solve'].map((mode) => [mode, what])))(
  'wsm %s says that a large %s does not fit the heap',
  (mode, what) => {
    const { status, stdout, stderr } = inSmallHeap(folderWith(TOO_MUCH[what]()), mode, 'a.wsm', '--json');
    expect([status, stderr]).toEqual([1, '']);
    expect(JSON.parse(stdout).diagnostics).toMatchObject([{ code: 'failed', file: 'a.wsm', message: OUT_OF_MEMORY }]);
  },
);

test('in plain text, the message is all that is printed', () => {
  expect(inSmallHeap(folderWith(TOO_MUCH.range()), 'run', 'a.wsm')).toMatchObject({
    status: 1,
    stdout: '',
    stderr: `a.wsm: error: ${OUT_OF_MEMORY} [failed]\n\n`,
  });
});

test('work that moves to a second process prints and writes the same, once', () => {
  const folder = folderWith({
    'p.csv': scatter(2000),
    'a.wsm': 'ground g = load("p.csv") maximize cut(gaussian(euclidean(g[x, y]), width: 1)) with k = 2\nlet a = nope',
    'b.wsm': 'ground g = load("p.csv") maximize diversity(euclidean(g[x, y])) with k = 2',
  });
  for (const args of [
    ['run', 'a.wsm'],
    ['check', 'b.wsm', 'a.wsm'],
    ['run', 'b.wsm', '--problem', 'none'],
  ]) {
    const { status, stdout, stderr } = wsm(folder, ...args);
    expect(stderr).toContain('error');
    expect(inSmallHeap(folder, ...args)).toMatchObject({ status, stdout, stderr });
  }
  wsm(folder, 'run', 'b.wsm', '--csv', 'here.csv');
  inSmallHeap(folder, 'run', 'b.wsm', '--csv', 'there.csv');
  expect(readFileSync(join(folder, 'there.csv'))).toEqual(readFileSync(join(folder, 'here.csv')));
});

test.each([
  () => new Float64Array(2 ** 45),
  () => new ArrayBuffer(2 ** 52),
  () => new SharedArrayBuffer(2 ** 52),
  () => 'x'.repeat(2 ** 30),
])('%s is told as a lack of memory', (allocate) => {
  expect.assertions(1);
  try {
    allocate();
  } catch (error) {
    expect(describeFailure(error)).toBe(OUT_OF_MEMORY);
  }
});

test.runIf(process.platform === 'linux').each(['SIGINT', 'SIGTERM', 'SIGKILL'])(
  '%s ends both processes of a run, with no trace',
  async (signal) => {
    const folder = folderWith({
      'p.csv': scatter(1900),
      'a.wsm':
        'ground g = load("p.csv") maximize facility_location(gaussian(euclidean(g[x, y]), width: 0.1)) with k = 150, trials = 100000',
    });
    const child = spawn(process.execPath, [WSM, 'run', 'a.wsm'], { cwd: folder, env: withHeap(200) });
    let output = '';
    for (const stream of [child.stdout, child.stderr])
      stream.on('data', (chunk) => {
        output += chunk;
      });
    const children = () => readFileSync(`/proc/${child.pid}/task/${child.pid}/children`, 'utf8');
    await vi.waitFor(() => expect(children()).not.toBe(''), { timeout: 30_000 });
    const status = `/proc/${children().trim()}/status`;
    child.kill(signal);
    expect([await once(child, 'close'), output]).toEqual([[null, signal], '']);
    const isGone = () => !existsSync(status) || /^State:\s+Z/m.test(readFileSync(status, 'utf8'));
    await vi.waitFor(() => expect(isGone()).toBe(true), { timeout: 30_000 });
  },
);
