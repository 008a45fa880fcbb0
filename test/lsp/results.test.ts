// A result stays with the problem, the text and the data that it is of.
import { expect, test } from 'vitest';
import { TABLE } from '../support/product';
import { startServer } from '../support/server';

const [X, Y] = ['x', 'y'].map((column) => `maximize total(g.${column}) with k = 1\n`);

async function opened(text, files?) {
  const server = await startServer(files);
  const file = await server.open(text);
  const problems = async () =>
    (await file.ask('codeLens')).flatMap(({ command }) => (command.title === 'Report' ? command.arguments : []));
  const ask = (method, problem, more) => server.connection.sendRequest(`wsm/${method}`, { ...problem, ...more });
  /** What each problem's Report would show. */
  const values = async () =>
    Promise.all(
      (await problems()).map(async (problem) => {
        const report = await ask('report', problem);
        const value = report && JSON.parse(await ask('export', problem, { format: 'json' })).problems[0].value;
        return report?.isStale ? `stale ${value}` : value;
      }),
    );
  return { ...server, file, problems, ask, values };
}

test('results follow their problems through insertions, edits, moves and a closing', async () => {
  const { file, open, values } = await opened(TABLE + X);
  await file.run('solve');
  for (const [text, expected] of [
    [Y + X, [null, 5]],
    [Y + X.replace('k = 1', 'k = 2'), [null, 'stale 5']],
    [Y, [null]],
    [Y + X.replace('k = 1', 'k = 2'), [null, 'stale 5']],
    [Y + X, [null, 5]],
    [X + Y, [5, null]],
    [X + X + Y, [5, null, null]],
  ]) {
    await file.change(TABLE + text);
    expect(await values(), text).toEqual(expected);
  }
  await file.close();
  await open(TABLE + Y + X);
  expect(await values()).toEqual([null, 5]);
});

test("a pasted copy of a named problem has none of the original's result, and does not run it", async () => {
  const named = X.replace('maximize', 'maximize best:');
  const { file, problems, ask } = await opened(TABLE + named);
  await file.run('solve', undefined, 'best');
  await file.change(TABLE + named + named.replace('g.x', 'g.y'));
  expect((await file.lenses()).filter((title) => title === 'result: optimal')).toHaveLength(1);
  expect(await ask('run', (await problems())[1], { mode: 'solve' })).toMatchObject({
    status: 'failed',
    text: expect.stringContaining('Nothing was run'),
  });
});

test('an answer to text that was edited during the run says so, and so does its saved report', async () => {
  const { file, problems, ask } = await opened(TABLE + X);
  const isBannerShown = async () =>
    !/<p id="stale"[^>]* hidden/.test(await ask('export', (await problems())[0], { format: 'html' }));
  const [{ text }] = await Promise.all([file.run('solve'), file.change(TABLE + X.replace('k = 1', 'k = 2'))]);
  expect(text).toContain('edited during the run');
  expect(await isBannerShown()).toBe(true);
  const [{ text: again }] = await Promise.all([
    file.run('solve'),
    file.change(`# A note.\n${TABLE}${X.replace('k = 1', 'k = 2')}`),
  ]);
  expect(again).not.toContain('edited');
  expect(await isBannerShown()).toBe(false);
});

test('a problem keeps its result when it is renamed, named, or loses its name', async () => {
  const { file, values } = await opened(TABLE + X.replace('maximize', 'maximize old:'));
  await file.run('solve', undefined, 'old');
  for (const start of ['maximize new:', 'maximize', 'maximize again:']) {
    await file.change(TABLE + X.replace('maximize', start));
    expect(await values(), start).toEqual([5]);
  }
});
