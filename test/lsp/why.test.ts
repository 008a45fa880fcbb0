// "Why not this one?", as the report asks it.
import { expect, test } from 'vitest';
import { CancellationTokenSource } from 'vscode-languageserver/node';
import { TABLE } from '../support/product';
import { startServer } from '../support/server';

const PROBLEM = `${TABLE}let least = 0\nmaximize total(g.x) with k = 2, total(g.y) >= least`;

async function opened(text) {
  const server = await startServer();
  const file = await server.open(text);
  const ask = (method, more, ...token) =>
    server.connection.sendRequest(`wsm/${method}`, { uri: file.uri, identity: '0', ...more }, ...token);
  const kept = async () => JSON.parse(await ask('export', { format: 'json' })).problems;
  return { file, ask, kept };
}

test('each reply joins the kept result, and the saved page has the replies but no way to ask', async () => {
  const { file, ask, kept } = await opened(`${PROBLEM}, why = {d}, alternatives = 1`);
  await file.run('solve');
  const { sentences, isNewAnswer } = await ask('why', { id: 'a' });
  expect(isNewAnswer).toBe(false);
  expect(sentences.map(({ id }) => id)).toEqual(['d', 'a']);
  await ask('why', { id: 'c' });
  await ask('why', { id: 'a' });
  await file.run('solve');
  const [{ why, alternatives }] = await kept();
  expect(Object.fromEntries(why.map(({ id, loss }) => [id, loss]))).toEqual({ d: 3, c: 4, a: 4 });
  expect(alternatives).toHaveLength(1);
  const page = await ask('export', { format: 'html' });
  expect(page).toContain('Without c, the best plan is 4 worse');
  expect(page).not.toMatch(/<button[^>]* data-why=/);
  expect((await ask('report')).html).toContain('data-why="c"');
});

test("a question about greedy's answer solves first", async () => {
  const { file, ask, kept } = await opened(PROBLEM);
  await file.run('run');
  expect(await ask('why', { id: 'a' })).toMatchObject({ isNewAnswer: true, note: expect.stringContaining('Solve') });
  expect(await kept()).toMatchObject([{ algorithm: 'solve', optimal: true, why: [{ id: 'a', value: 5 }] }]);
});

test('a question is about one value of a sweep', async () => {
  const { file, ask, kept } = await opened(`${PROBLEM}, set least = {0, 3}`);
  await file.run('solve');
  await ask('why', { id: 'a', value: 3 });
  expect((await kept()).map(({ why }) => why?.[0].value)).toEqual([undefined, 4]);
});

test('an unknown id, a cancel and a stale result each add nothing, and say so', async () => {
  const { file, ask, kept } = await opened(PROBLEM);
  await file.run('solve');
  expect((await ask('why', { id: 'nowhere' })).note).toContain('nowhere');
  const source = new CancellationTokenSource();
  const asking = ask('why', { id: 'a' }, source.token);
  source.cancel();
  expect(await asking).toMatchObject({ note: 'Cancelled.' });
  await file.change(PROBLEM.replace('k = 2', 'k = 1'));
  expect((await ask('why', { id: 'a' })).note).toContain('has changed');
  expect((await kept())[0].why).toBeUndefined();
});
