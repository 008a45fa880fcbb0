import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { toThread } from '../../server/src/jobs/channels';
import { JobWorker } from '../../server/src/jobs/job-worker';
import { newMemory, perform } from '../../server/src/jobs/perform';
import { folderWith, ROOT, scatter } from '../support/files';
import { TABLE } from '../support/product';

const SMALL = { mode: 'run', text: `${TABLE}maximize total(g.x) with k = 1`, access: {} };

test('a worker that runs out of memory gives a message, and the next job runs', async () => {
  const worker = new JobWorker(
    toThread(join(ROOT, 'dist', 'worker.js'), { resourceLimits: { maxOldGenerationSizeMb: 24 } }),
  );
  const greedy = { mode: 'run', text: 'ground g = drop_missing(1..3000000)', access: {} };
  expect(await worker.start(greedy).ending).toEqual({
    kind: 'failed',
    message: expect.stringContaining('not enough memory'),
  });
  expect((await worker.start(SMALL).ending).result.problems[0].outcome.selected).toEqual(['c']);
  worker.close();
});

test('a worker that dies fails its job, and one that hangs is ended by Cancel', async () => {
  const folder = folderWith({ 'dies.js': 'process.exit(3)', 'hangs.js': 'for (;;);' });
  expect((await new JobWorker(toThread(join(folder, 'dies.js'))).start(SMALL).ending).kind).toBe('failed');
  const running = new JobWorker(toThread(join(folder, 'hangs.js'))).start(SMALL);
  running.cancel(50);
  expect(await running.ending).toEqual({ kind: 'cancelled' });
});

test('an edit does not read unchanged data again, and a changed file is never served from memory', async () => {
  const [folder, memory] = [folderWith({ 'p.csv': 'x\n1\n2' }), newMemory()];
  const check = async (k) => {
    const text = `ground g = load("p.csv") maximize total(g.x) with k = ${k}`;
    const { problems } = await perform({ mode: 'check', text, access: { folder }, document: 'a' }, {}, { memory });
    return { bounds: problems[0].guarantee.bounds, sheet: [...memory.sheets.values()][0].sheet };
  };
  const [first, second] = [await check(1), await check(2)];
  expect(second.sheet).toBe(first.sheet);
  writeFileSync(join(folder, 'p.csv'), scatter(9));
  expect([second.bounds.length, (await check(2)).bounds.length]).toEqual([2, 0]);
});
