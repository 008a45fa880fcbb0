import { readFileSync, rmSync } from 'node:fs';
import { dirname } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, onTestFinished, test } from 'vitest';
import { CAPABLE, connect } from '../support/connect.mjs';
import { WSM } from '../support/files';
import { TABLE } from '../support/product';
import { eventually, startServer } from '../support/server';

const PROBLEM = `${TABLE}‸maximize total(g.x) with k = 1`;
const MISSPELT = `${TABLE}let f = total(g.zo‸en)`;
const RUNS = ['Run greedy', 'Solve', 'Report'];

const actionsIn = (file, only?) => file.ask('codeAction', { range: file.cursor(), context: { diagnostics: [], only } });
const titles = (actions) => actions.map(({ title }) => title);

async function otherEditor(capabilities) {
  const server = await startServer({}, {}, capabilities);
  const execute = (command) => server.connection.sendRequest('workspace/executeCommand', command);
  const report = async (command) => {
    const path = await execute(command);
    onTestFinished(() => rmSync(dirname(path), { recursive: true }));
    return path;
  };
  return { ...server, execute, report };
}

test('a bare editor runs, solves and reports by code actions, and is asked for nothing', async () => {
  const { open, execute, report, heard, asked, offered } = await otherEditor({});
  expect(offered).toMatchObject({ codeActionProvider: true, renameProvider: true });
  const actions = await actionsIn(await open(PROBLEM));
  expect(titles(actions)).toEqual(RUNS);
  expect(offered.executeCommandProvider.commands).toEqual(expect.arrayContaining(actions.map((one) => one.command)));
  expect(await execute(actions[0])).toContain('RandomizedGreedy');
  expect(await execute(actions[1])).toContain('optimal');
  const path = await report(actions[2]);
  expect(readFileSync(path, 'utf8')).toContain('<html');
  await eventually(() =>
    expect(heard.at(-1)).toMatchObject({
      method: 'window/showMessage',
      params: { message: `The report is in ${path}.` },
    }),
  );
  expect(asked).toEqual([]);
  expect(new Set(heard.map(({ method }) => method))).toEqual(
    new Set(['textDocument/publishDiagnostics', 'window/logMessage', 'window/showMessage']),
  );
});

test('a capable editor gets literals, progress, fresh lenses and the report in a browser', async () => {
  const { open, execute, report, asked } = await otherEditor({
    ...CAPABLE,
    window: { workDoneProgress: true, showDocument: { support: true } },
    workspace: { codeLens: { refreshSupport: true } },
  });
  const file = await open(PROBLEM);
  const actions = await actionsIn(file);
  expect(actions.map(({ command }) => command)).toEqual(
    (await file.ask('codeLens')).slice(0, 3).map((one) => one.command),
  );
  expect(await actionsIn(file, ['quickfix'])).toEqual([]);
  asked.length = 0;
  await execute(actions[1].command);
  const path = await report(actions[2].command);
  expect(asked.map(({ method }) => method)).toEqual([
    'window/workDoneProgress/create',
    'workspace/codeLens/refresh',
    'window/showDocument',
  ]);
  expect(asked[2].params.uri.toLowerCase()).toBe(pathToFileURL(path).href.toLowerCase());
});

test('runs are offered only on a problem, and not to the extension, which has lenses', async () => {
  expect(await actionsIn(await (await otherEditor({})).open(PROBLEM.replace('‸', '')))).toEqual([]);
  expect(await actionsIn(await (await startServer()).open(PROBLEM))).toEqual([]);
});

test('without literals a fix is a command, if the editor can apply an edit', async () => {
  expect(await actionsIn(await (await otherEditor({})).open(MISSPELT))).toEqual([]);
  const { open, execute, asked } = await otherEditor({ workspace: { applyEdit: true } });
  const file = await open(MISSPELT);
  await execute((await actionsIn(file))[0]);
  expect(file.after(asked[0].params.edit)).toContain('total(g.zone)');
});

test('a note does nothing, and a command with no problem is refused in words', async () => {
  const { execute } = await otherEditor({});
  expect(await execute({ command: '' })).toBeNull();
  await expect(execute({ command: 'wsm.solve' })).rejects.toThrow('from a lens or a code action');
});

test("a bare editor gets plain text, in which users' own marks stay", async () => {
  const file = await (await otherEditor({})).open(PROBLEM);
  const { contents } = await file.ask('hover');
  expect(contents.kind).toBe('plaintext');
  expect(contents.value).toMatch(/^Picks .* to make total\(g\.x\) as large as possible\.\n\nGuarantee 1\.000: /);
  expect(contents.value).not.toMatch(/[*`\\]/);
  await file.change('ground ‸g =\n| id | a_b |\n| *x* | `y` |\n');
  expect((await file.ask('hover')).contents.value).toMatch(
    /\n\nground g {2}# a ground set\n\n.*ids from id\.\n\n\| id \| a_b \|\n\| \*x\* \| `y` \|/,
  );
});

test.each([
  ['bare', {}],
  ['capable', CAPABLE],
])('a %s editor gets completions, signatures, symbols and diagnostics in its own forms', async (_, capabilities) => {
  const { open } = await otherEditor(capabilities);
  const file = await open(`${TABLE}let d = 1\nmaximize total(‸g.x) with k = 1`);
  const [signature] = (await file.ask('signatureHelp')).signatures;
  const symbol = (await file.ask('documentSymbol')).at(-1);
  const isRelated = file.diagnostics().some(({ relatedInformation }) => relatedInformation);
  await file.change(`${TABLE}maximize ‸`);
  const total = (await file.ask('completion')).find(({ label }) => label === 'total');
  await file.change(`${TABLE}maximize size with algorithm = ‸`);
  const [value] = await file.ask('completion');
  expect({
    offsets: signature.parameters[0].label !== 'column',
    signatureMarkup: typeof signature.documentation !== 'string',
    tree: !symbol.location,
    newSymbolKind: symbol.kind > 18,
    isRelated,
    snippet: total.textEdit.newText.includes('$'),
    completionMarkup: typeof total.documentation !== 'string',
    newCompletionKind: value.kind > 18,
  }).toSatisfy((forms) => Object.values(forms).every((isUsed) => isUsed === (capabilities === CAPABLE)));
});

test.each([[`--clientProcessId=${process.pid}`], ['--stdio', '--clientProcessId', `${process.pid}`], ['--log', 'off']])(
  'the server starts with the flags that editors pass: %s',
  async (...flags) => {
    const { offered, stop } = await connect(WSM, {}, CAPABLE, flags);
    stop();
    expect(offered.hoverProvider).toBe(true);
  },
);
