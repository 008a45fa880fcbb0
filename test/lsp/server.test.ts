import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { CancellationTokenSource } from 'vscode-languageserver/node';
import { scatter } from '../support/files';
import { TABLE } from '../support/product';
import { eventually, startServer } from '../support/server';

const POINTS = 'ground g = load("p.csv", id: "name")\nlet f = diversity(euclidean(g[x, y]))\n';
const ENDLESS =
  'ground g = load("p.csv", id: "name")\nmaximize facility_location(gaussian(euclidean(g[x, y]), width: 0.1)) with k = 150, trials = 100000';

test('each standard request is answered', async () => {
  const { open, folder } = await startServer({ 'p.csv': scatter(20) });
  const file = await open(`${POINTS}maximize   ‸f with k = 3`);
  expect((await file.ask('hover')).contents.value).toContain('proportionally submodular');
  expect((await file.ask('definition')).range.start).toEqual({ line: 1, character: 4 });
  expect(await file.ask('references', { context: { includeDeclaration: false } })).toHaveLength(1);
  expect((await file.ask('documentHighlight')).map(({ kind }) => kind)).toEqual([3, 2]);
  expect(file.textOf(await file.ask('prepareRename'))).toBe('f');
  expect(file.after(await file.ask('rename', { newName: 'spread' }))).toContain('maximize   spread with');
  await expect(file.ask('rename', { newName: 'g' })).rejects.toThrow('already uses g');
  expect((await file.ask('documentSymbol')).map(({ name }) => name)).toEqual(['g', 'f', 'maximize   f with k = 3']);
  expect(fileURLToPath((await file.ask('documentLink'))[0].target)).toBe(join(folder, 'p.csv'));
  expect(await file.checked()).toMatchObject([
    { label: ': monotone proportionally submodular', position: { line: 1, character: 5 } },
  ]);
  expect((await file.ask('semanticTokens/full')).data.slice(0, 10)).toEqual([0, 7, 1, 0, 1, 0, 4, 4, 1, 2]);
  expect(file.after(await file.ask('formatting'))).toBe(`${POINTS}maximize f with k = 3\n`);

  await file.change(`${POINTS}let h = total(g.‸`);
  expect((await file.ask('completion')).map(({ label }) => label)).toEqual(['name', 'x', 'y']);
  expect((await file.ask('signatureHelp')).signatures[0].label).toBe('total(column)');
  await file.change('let t = load("‸")');
  expect((await file.ask('completion')).map(({ label }) => label)).toEqual(['p.csv']);
  await file.change(`${POINTS}let h = coverage(tags(g.na‸em))`);
  const [action] = await file.ask('codeAction', { range: file.cursor(), context: { diagnostics: [] } });
  expect(file.after(action.edit)).toContain('g.name))');
});

test('diagnostics follow a data file as it is created, changed and deleted', async () => {
  const { open, folder } = await startServer();
  const file = await open(`${POINTS}maximize f with k = 3`);
  const expectCodes = (...codes) => eventually(() => expect(file.diagnostics().map(({ code }) => code)).toEqual(codes));
  await expectCodes('missing-file');
  writeFileSync(join(folder, 'p.csv'), scatter(5));
  await expectCodes();
  writeFileSync(join(folder, 'p.csv'), `${scatter(5)}extra,1,oops\n`);
  await expectCodes('not-a-number');
  rmSync(join(folder, 'p.csv'));
  await expectCodes('missing-file');
});

test('a result stands beside the lens until the problem or its data changes', async () => {
  const { open, folder, heard } = await startServer({ 'p.csv': scatter(9) });
  const text = `${POINTS}maximize f with k = 2`;
  const file = await open(text);
  const plain = ['Run greedy', 'Solve', 'Report', 'guarantee ≥ 25.0% on average (Theorem 2.3)'];
  expect(await file.lenses()).toEqual(plain);
  expect((await file.run('solve')).text).toContain('these picks are optimal');
  await file.change(`# A note.\nlet other = 1\n${text}`);
  expect(await file.lenses()).toEqual([...plain, 'result: optimal']);
  await file.change(text.replace('euclidean', 'manhattan'));
  expect(await file.lenses()).toEqual(plain);
  expect(heard.findLast(({ method }) => method === 'wsm/stale').params.isStale).toBe(true);
  await file.change(text);
  writeFileSync(join(folder, 'p.csv'), scatter(10));
  await eventually(async () => expect(await file.lenses()).toEqual(plain));
});

test('a result goes stale with whatever only an assumption uses', async () => {
  const { open, folder } = await startServer({ 'q.csv': scatter(4) });
  const text = `${TABLE}let half = 0.5\nlet gamma = half / 2\nlet f = total(g.x)\nmaximize f with k = 1
assume f is weakly_submodular(gamma)\nground h = load("q.csv")\nlet other = diversity(euclidean(h[x, y]))\nassume other is monotone`;
  const file = await open(text);
  await file.run('solve');
  const isCurrent = async () => (await file.lenses()).includes('result: optimal');
  for (const [from, to, stays] of [
    ['half / 2', 'half / 4', false],
    ['0.5', '0.6', false],
    ['h[x, y]', 'h[x]', false],
    ['"q.csv"', '"q.csv", id: "name"', false],
    ['width: 3', 'width: 4', true],
  ]) {
    await file.change(text.replace(from, to));
    expect([to, await isCurrent()]).toEqual([to, stays]);
  }
  writeFileSync(join(folder, 'q.csv'), scatter(5));
  expect(await isCurrent()).toBe(false);
});

test('a run shows progress, refuses a second click, leaves the editor usable, and cancels', async () => {
  const { open, heard } = await startServer({ 'p.csv': scatter(1500) });
  const file = await open(ENDLESS.replace('maximize', '‸maximize'));
  const source = new CancellationTokenSource();
  const running = file.run('run', source.token);
  await eventually(() =>
    expect(heard.findLast(({ method }) => method === 'wsm/progress')?.params.message).toMatch(
      /Picking: \d+%, about .* left/,
    ),
  );
  expect((await file.run('run')).status).toBe('busy');
  expect((await file.ask('hover')).contents.value).toContain('Guarantee');
  source.cancel();
  expect(await running).toEqual({ status: 'cancelled', text: 'a.wsm, line 2: Cancelled.' });
});

test('a cancelled solve returns its best, even after its data vanished and its document closed', async () => {
  const { open, heard, folder } = await startServer({ 'p.csv': scatter(1500) });
  const file = await open(ENDLESS);
  const source = new CancellationTokenSource();
  const running = file.run('solve', source.token);
  await eventually(() => expect(heard.at(-1).params.message).toMatch(/Solving: value .*, bound/));
  rmSync(join(folder, 'p.csv'));
  await file.close();
  source.cancel();
  const { status, text } = await running;
  expect(status).toBe('done');
  for (const words of ['the best so far', 'p.csv changed during the run', 'closed during the run'])
    expect(text).toContain(words);
  expect((await (await open(`${TABLE}maximize total(g.x) with k = 1`)).run('run')).status).toBe('done');
});

test('the longest sum that is allowed is analysed, run and reported', async () => {
  const { open } = await startServer();
  const file = await open(`${TABLE}let f = total(g.x)\n‸maximize f${' + f'.repeat(998)} with k = 1`);
  expect((await file.ask('hover')).contents.value).toContain('Guarantee 1.000');
  expect((await file.run('solve')).text).toContain('4,995');
});

test('an untitled document runs its inline table, and says why it cannot load', async () => {
  const { open } = await startServer();
  const file = await open(`${TABLE}maximize total(g.x) with k = 1\nlet t = load("p.csv")`, 'untitled:Untitled-1');
  expect((await file.run('run')).text).toMatch(/1 +c +5 +5/);
  expect(file.diagnostics()[0].message).toContain('Save the document');
});

const under = (scheme, folder, name = 'a.wsm') => `${scheme}${pathToFileURL(join(folder, name)).pathname}`;

test.each([
  ['git:', 'deleted.wsm', `?${encodeURIComponent('{"ref":"HEAD"}')}`],
  ['git:', 'a.wsm.git', ''],
  ['gitlens://7b7d', 'a.wsm', ''],
  ['some-snapshot:', 'a.wsm', ''],
])('a version under %s shows no errors, and finds the data beside %s', async (scheme, name, query) => {
  const { open, folder } = await startServer({ 'p.csv': scatter(5), 'a.wsm': '' });
  const file = await open(`${POINTS}maximize f with k = 2\nlet gone = g.dropped`, under(scheme, folder, name) + query);
  expect(file.diagnostics()).toEqual([]);
  expect(await file.run('run')).toMatchObject({ status: 'done', text: expect.stringContaining(`${name}, line 3`) });
});

test('a document that can be edited keeps its diagnostics under any scheme', async () => {
  const { open, folder } = await startServer({ 'p.csv': scatter(5), 'a.wsm': '' });
  const codesAt = async (uri) => (await open(`${POINTS}let c = g.nope`, uri)).diagnostics().map(({ code }) => code);
  expect(await codesAt(under('untitled:', folder, 'new.wsm'))).toEqual(['unknown-column']);
  expect(await codesAt(under('vscode-vfs://github', folder))).toEqual(['missing-file']);
  expect(await codesAt('memfs:/project/a.wsm')).toEqual(['missing-file']);
});

test('Restricted Mode confines an old version too', async () => {
  const { open, connection, folder } = await startServer({ 'p.csv': scatter(5), 'inside/p.csv': scatter(5) });
  await connection.sendNotification('wsm/access', { confinedTo: [join(folder, 'inside')] });
  const runAt = async (name, path) =>
    (await open(`${POINTS.replace('p.csv', path)}maximize f with k = 2`, under('git:', folder, name))).run('run');
  expect((await runAt('inside/a.wsm', 'p.csv')).status).toBe('done');
  expect((await runAt('inside/b.wsm', '../p.csv')).text).toContain('[restricted]');
  expect((await runAt('a.wsm', 'p.csv')).text).toContain('[restricted]');
});

test('granting trust lets data outside the workspace be read', async () => {
  const { open, connection } = await startServer({ 'p.csv': scatter(5) }, { hasOwnCommands: true, confinedTo: [] });
  const file = await open(`${POINTS}maximize f with k = 2\nlet t = load("‸")`);
  expect(file.diagnostics()[0].code).toBe('restricted');
  expect([(await file.run('run')).status, await file.ask('completion')]).toEqual(['failed', []]);
  await connection.sendNotification('wsm/access', {});
  expect((await file.run('run')).status).toBe('done');
});

test('an export writes the picks, and never over an input', async () => {
  const { open, connection, folder } = await startServer({ 'p.csv': scatter(5) });
  const file = await open(`${POINTS}maximize f with k = 1`);
  await file.run('run');
  const save = (name) =>
    connection.sendRequest('wsm/export', { uri: file.uri, identity: '0', format: 'csv', path: join(folder, name) });
  await save('picks.csv');
  await expect(save('p.csv')).rejects.toThrow('own input');
  expect(['picks.csv', 'p.csv'].map((name) => readFileSync(join(folder, name), 'utf8'))).toEqual([
    scatter(1),
    scatter(5),
  ]);
});

test('a problem of closeness is offered as a minimize, which has its lenses', async () => {
  const { open } = await startServer({ 'p.csv': scatter(20) });
  const file = await open(`${POINTS}maximize facility_‸location(closeness(euclidean(g[x, y]))) with k = 3`);
  const [action] = await file.ask('codeAction', { range: file.cursor(), context: { diagnostics: [] } });
  const rewritten = file.after(action.edit);
  expect(rewritten).toBe(`${POINTS}minimize total_distance(euclidean(g[x, y])) with k = 3`);
  await file.change(rewritten);
  const lenses = (await file.ask('codeLens')).slice(0, 2);
  expect(lenses.map(({ range, command }) => `${range.start.line} ${command.title}`)).toEqual([
    '2 Run greedy',
    '2 Solve',
  ]);
});
