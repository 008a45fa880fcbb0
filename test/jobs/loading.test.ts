import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parentPort } from 'node:worker_threads';
import { expect, test, vi } from 'vitest';
import { Fault } from '../../server/src/base/diagnostic';
import { Interrupted, poll } from '../../server/src/base/work';
import { failedLoad, loadedSheet } from '../../server/src/data/source';
import { perform } from '../../server/src/jobs/perform';
import '../../server/src/jobs/worker';
import { parse } from '../../server/src/syntax/parse';
import { sheetOf } from '../data/support';
import { EXAMPLES, examples, folderWith, npy } from '../support/files';
import { awaitedJob, job } from '../support/product';

vi.mock('../../server/src/syntax/parse', { spy: true });

vi.mock('node:worker_threads', async (original) => {
  const { EventEmitter } = await import('node:events');
  return { ...(await original()), parentPort: Object.assign(new EventEmitter(), { postMessage: vi.fn() }) };
});

// Here .npy is a format whose reader has to wait.
vi.mock('../../server/src/data/formats/npy', async (original) => {
  const { npy: format } = await original();
  async function read(file, resume) {
    await new Promise(setImmediate);
    resume(poll);
    return resume(() => format.read(file, resume));
  }
  return { npy: { ...format, read } };
});

const bytes = (...values) => npy('|u1', [values.length], Buffer.of(...values));
const best = (path) => `ground g = load("${path}") maximize total(g.c1) with k = 1`;

test('tables come from the given source, once each, wherever and however their loads are written', async () => {
  const tables = { a: 'name;x\np;1\nq;5\nr;3', b: 'name\nq' };
  const asked = [];
  const source = {
    async load({ path, options }) {
      asked.push([path, options.separator]);
      return path in tables
        ? loadedSheet(sheetOf(tables[path], options), path)
        : failedLoad(new Fault('missing-file', 'Not here.'), '');
    },
  };
  const text = `let path = "a" let same = (path) let mark = ";"
    ground g = load(same, separator: mark, id: "name")
    let again = load("a", separator: ";")
    let lost = load("c")
    let mistyped = load(3)
    maximize total(g.x) with k = 1, exclude = drop_missing(load(file: "b", id: "name"))`;
  parse.mockClear();
  const { problems, diagnostics } = await perform({ mode: 'run', text, access: {} }, {}, { source });
  expect(asked).toEqual([
    ['a', ';'],
    ['c', undefined],
    ['b', undefined],
  ]);
  expect(diagnostics.map(({ code, span }) => `${code} ${text.slice(span.start, span.end)}`)).toEqual([
    'missing-file "c"',
    'wrong-type 3',
  ]);
  expect(problems[0].outcome.selected).toEqual(['r']);
  expect(parse).toHaveBeenCalledOnce();
});

test("a reader is awaited, and its faults are the file's", async () => {
  const folder = folderWith({
    'good.npy': bytes(1, 9, 2),
    'cut.npy': bytes(1, 2).subarray(0, -1),
    'none.npy': bytes(),
  });
  const [good, cut, none] = await Promise.all(
    ['good', 'cut', 'none'].map((name) => awaitedJob('run', best(`${name}.npy`), folder)),
  );
  expect(good.problems[0].outcome.selected).toEqual(['2']);
  expect(cut.diagnostics).toMatchObject([{ message: expect.stringContaining('ends before') }]);
  expect(none.diagnostics).toMatchObject([{ code: 'empty-table' }]);
});

test("Cancel stops a run while it reads, but an editor's check reads on and keeps the outline", async () => {
  const access = { folder: folderWith({ 'a.npy': bytes(1) }) };
  const outlinesBeforeStop = async (options) => {
    const listener = { isCancelled: vi.fn().mockReturnValueOnce(false).mockReturnValue(true), onOutlines: vi.fn() };
    await expect(
      perform({ text: `${best('a.npy')} maximize size with k = 1`, access, ...options }, listener),
    ).rejects.toThrow(Interrupted);
    return listener.onOutlines.mock.calls.length;
  };
  expect(await outlinesBeforeStop({ mode: 'run' })).toBe(0);
  expect(await outlinesBeforeStop({ mode: 'check', document: 'a' })).toBe(1);
});

test('a file that changes after it was loaded gives the result for what it held, with a warning', async () => {
  const folder = folderWith({ 'a.npy': bytes(1, 9) });
  const onOutlines = () => writeFileSync(join(folder, 'a.npy'), bytes(9, 1, 1));
  const { problems, diagnostics } = await perform(
    { mode: 'run', text: best('a.npy'), access: { folder } },
    { onOutlines },
  );
  expect([problems[0].outcome.selected, diagnostics.map(({ code }) => code)]).toEqual([['2'], ['data-changed']]);
});

test('the worker answers in the order that it was asked, though the first job has to wait', async () => {
  const access = { folder: folderWith({ 'slow.npy': bytes(1, 9), 'quick.csv': 'c1\n9\n1' }) };
  for (const path of ['slow.npy', 'quick.csv'])
    parentPort.emit('message', {
      request: { kind: 'job', job: { mode: 'run', text: best(path), access } },
      cancelled: Int32Array.of(0),
    });
  const replies = () => parentPort.postMessage.mock.calls.flat().filter(({ kind }) => kind !== 'progress');
  await vi.waitFor(() => expect(replies()).toHaveLength(4), 30_000);
  expect(replies().map(({ kind, result }) => result?.problems[0].outcome.selected[0] ?? kind)).toEqual([
    'outlines',
    '2',
    'outlines',
    '1',
  ]);
});

test.each(examples)("the tests' way to load without waiting agrees with the product's: $name", async ({ text }) => {
  expect(job('check', text, EXAMPLES)).toEqual(await awaitedJob('check', text, EXAMPLES));
});
