import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { CancellationTokenSource } from 'vscode-languageserver/node';
import { scatter } from '../support/files';
import { startServer } from '../support/server';

const TRAVEL = 'ground g = load("p.csv", id: "name")\nminimize total_distance(euclidean(g[x, y])) with k = 12';

test('no later run, time-out or cancel replaces the best answer, until the problem or its data changes', async () => {
  const { open, connection, folder } = await startServer({ 'p.csv': scatter(150) });
  const file = await open(TRAVEL);
  const problem = { uri: file.uri, identity: '0' };
  const kept = async () =>
    JSON.parse(await connection.sendRequest('wsm/export', { ...problem, format: 'json' })).problems[0];

  await file.run('run');
  const greedy = await kept();
  await file.run('solve');
  const best = await kept();
  expect(best.optimal).toBe(true);
  expect(best.value).toBeLessThan(greedy.value);

  const cancelled = new CancellationTokenSource();
  for (const later of [
    () => file.run('run'),
    () => connection.sendRequest('wsm/run', { ...problem, mode: 'solve', timeLimit: 1e-6 }),
    () => Promise.all([file.run('solve', cancelled.token), cancelled.cancel()]).then(([reply]) => reply),
  ]) {
    expect((await later()).text).toMatch(/keep the earlier answer|Cancelled\./);
    expect(await kept()).toEqual(best);
    expect((await file.lenses()).slice(3)).toEqual(['result: optimal']);
  }

  await file.change(`# Only a note.\n${TRAVEL}`);
  await file.run('run');
  expect(await kept()).toEqual(best);

  await file.change(TRAVEL.replace('euclidean', 'manhattan'));
  await file.run('run');
  const changed = await kept();
  expect(changed.value).toBeGreaterThan(best.value);

  writeFileSync(join(folder, 'p.csv'), scatter(400));
  await file.run('run');
  expect((await kept()).value).toBeGreaterThan(changed.value);
});
