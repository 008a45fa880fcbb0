// Files that a * stands for give what one file with all their rows gives.
import { mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { fullMessage } from '../../server/src/base/diagnostic';
import { stampOf } from '../../server/src/data/files';
import { folderWith, npy, ROOT, wsm } from '../support/files';
import { upTo } from '../support/instances';
import { awaitedJob } from '../support/product';

async function answerOn(files, path, objective = 'total(g.v)', options = {}) {
  const folder = typeof files === 'string' ? files : folderWith(files);
  const text = `ground g = load("${path}") maximize ${objective} with k = 2`;
  const { problems, diagnostics } = await awaitedJob('solve', text, folder, options);
  const error = diagnostics.find(({ severity }) => severity === 'error');
  return error ? fullMessage(error) : [problems[0].n, problems[0].outcome.selected, problems[0].outcome.value];
}

test('rows run on in natural order, past empty shards, hidden files and columns in another order', async () => {
  const files = {
    'p-10.csv': 'w,v\n0,9\n',
    'p-2.csv': 'v,w\n1,0\n8,0\n',
    'p-3.csv': 'v,w\n',
    '.p-1.csv': 'x\n1\n',
    'p-1.txt': 'x\n1\n',
  };
  for (const path of ['p-*.csv', '*-*.csv']) expect(await answerOn(files, path)).toEqual([3, ['3', '2'], 17]);
});

test('one shard shows the decimal mark of another', async () => {
  const files = { 'a1.csv': 'v;w\n1,250;0\n', 'a2.csv': 'v;w\n2,5;0\n' };
  expect(await answerOn(files, 'a*.csv')).toEqual([2, ['2', '1'], 3.75]);
});

test.each([Float32Array, Float64Array])('arrays in shards give the answer of the whole array', async (Floats) => {
  const rows = upTo(9).map((row) => [Math.sin(row), Math.cos(3 * row), row]);
  const array = (some, Type = Floats) =>
    npy(`<f${Type.BYTES_PER_ELEMENT}`, [some.length, 3], Buffer.from(Type.from(some.flat(), Math.fround).buffer));
  const files = {
    'whole.npy': array(rows),
    'e0.npy': array(rows.slice(0, 4)),
    'e1.npy': array(rows.slice(4), Float32Array),
  };
  const [whole, parts] = await Promise.all(
    ['whole.npy', 'e*.npy'].map((path) => answerOn(files, path, 'diversity(euclidean(g))')),
  );
  expect(parts).toEqual(whole);
  expect(whole[0]).toBe(9);
});

test('lists of numbers are joined, in text and in Parquet', async () => {
  const lists = { 'a1.jsonl': '{"e":[0,0]}\n', 'a2.jsonl': '{"e":[3,4]}\n{"e":[1,1]}\n' };
  expect(await answerOn(lists, 'a*.jsonl', 'diversity(euclidean(g.e))')).toMatchObject([3, expect.anything(), 5]);
  const bytes = readFileSync(join(ROOT, 'test/data/parquet/habits.parquet'));
  const [[n], [twice]] = await Promise.all(
    ['1.parquet', '*.parquet'].map((path) =>
      answerOn({ '1.parquet': bytes, '2.parquet': bytes }, path, 'total(g.cost)'),
    ),
  );
  expect(twice).toBe(2 * n);
});

test.each([
  [{}, 'total(g.v)', 'No file matches a*.csv'],
  [{ 'a2.csv': 'x\n1\n' }, 'total(g.v)', 'a2.csv has no column "v", which a1.csv has'],
  [{ 'a2.csv': 'v,e,x\n1,2,3\n' }, 'total(g.v)', 'a2.csv has a column "x"'],
  [{ 'a2.csv': 'v,e\n1,2\noops,2\n' }, 'total(g.v)', 'a2.csv line 3'],
  [{ 'a2.csv': '' }, 'total(g.v)', 'a2.csv'],
  [{ 'a2.csv': 'v,e\n1,"[1,2,3]"\n' }, 'diversity(euclidean(g.e))', '3 numbers in a2.csv, but 2 in a1.csv'],
])('a fault names its file: %j', async (more, objective, words) => {
  const files = Object.keys(more).length > 0 ? { 'a1.csv': 'v,e\n1,"[1,2]"\n', ...more } : {};
  expect(await answerOn(files, 'a*.csv', objective)).toContain(words);
});

test('a new shard changes the stamp, and no export overwrites one', () => {
  const folder = folderWith({
    'a1.csv': 'v\n1\n',
    'a.wsm': 'ground g = load("a*.csv") maximize total(g.v) with k = 1',
  });
  const before = stampOf(join(folder, 'a*.csv'));
  writeFileSync(join(folder, 'a2.csv'), 'v\n2\n');
  expect(stampOf(join(folder, 'a*.csv'))).not.toBe(before);
  expect(wsm(folder, 'run', 'a.wsm', '--csv', 'a2.csv').stderr).toContain("the problem's own input");
});

test.skipIf(process.platform === 'win32')(
  'a file with a * in its name is itself, and a link out of the workspace is refused',
  async () => {
    expect(await answerOn({ 'a*.csv': 'v\n1\n', 'a1.csv': 'v\n5\n' }, 'a*.csv')).toEqual([1, ['1'], 1]);
    const outer = folderWith({ 'secret.csv': 'v\n1\n' });
    const folder = join(outer, 'in');
    mkdirSync(folder);
    symlinkSync(join(outer, 'secret.csv'), join(folder, 'a1.csv'));
    expect(await answerOn(folder, 'a*.csv', 'total(g.v)', { access: { folder, confinedTo: [folder] } })).toContain(
      'Restricted Mode',
    );
  },
);
