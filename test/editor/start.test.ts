import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { afterAll, afterEach, beforeAll, expect, test } from 'vitest';
import { examples, ROOT } from '../support/files';
import { eventually } from '../support/server';
import { savedFromReport, screenshot, startEditor, textOf } from './editor';

let editor: Awaited<ReturnType<typeof startEditor>>;

// Restricted Mode is the harder case: the examples' data lies outside the workspace.
beforeAll(async () => {
  editor = await startEditor({ isTrusted: false });
});
afterEach(async ({ task }) => {
  if (task.result?.state === 'fail') await screenshot(editor.page, `failed ${task.name.slice(0, 30)}`);
});
afterAll(() => editor?.stop());

/** What the output panel shows without scrolling. */
const expectInView = (pattern) =>
  eventually(async () =>
    expect(await textOf(editor.page.locator('.part.panel .output-view .view-lines'))).toMatch(pattern),
  );
const report = () => editor.page.frameLocator('iframe.webview.ready').frameLocator('#active-frame');
const box = () => editor.page.locator('.quick-input-box input');
const rows = () => editor.page.locator('.quick-input-list .monaco-list-row');

/** The banner comes late, and moves all that is below it. */
async function openWorkspace() {
  await editor.open('airports.csv');
  await editor.page.getByText('Restricted Mode is intended').first().waitFor();
}

/** Waits for a question, which is a list's placeholder or a box's prompt. */
async function asked(words, picture?) {
  const widget = editor.page.locator('.quick-input-widget');
  await widget
    .getByPlaceholder(words)
    .or(widget.locator('.quick-input-message', { hasText: words }))
    .waitFor();
  if (picture) await screenshot(editor.page, `start-${picture}`);
}

async function accept(words, picture?) {
  await asked(words, picture);
  await editor.page.keyboard.press('Enter');
}

async function expectTicks(count) {
  await editor.command('Welcome: Open Walkthrough');
  await editor.choose('Get Started with WSM');
  await editor.page.locator('.getting-started-step').first().waitFor();
  await eventually(async () =>
    expect(await editor.page.locator('.getting-started-step .codicon.complete').count()).toBe(count),
  );
}
const pickRows = () => report().getByLabel('The picks', { exact: true }).locator('tbody tr');

test('the walkthrough opens a copy of an example, and its steps tick as the lenses are clicked', async () => {
  const { page } = editor;
  const openExample = async () => {
    await rows().filter({ hasText: 'Six depots' }).waitFor();
    await asked('Which example?', 'examples');
    expect(await rows().first().getAttribute('aria-setsize')).toBe(String(examples.length));
    await editor.choose('least-travel.wsm');
    await editor.lens('Solve').waitFor();
  };
  const backToExample = () => page.locator('.tab', { hasText: 'least-travel.wsm' }).first().click();

  await openWorkspace();
  await expectTicks(0);
  await screenshot(page, 'walkthrough');
  await page.locator('.gettingStartedContainer a', { hasText: 'Open an example' }).click();
  await openExample();
  await expectTicks(1);
  await backToExample();
  await editor.clickLens('Solve');
  await expectInView(/Mean distance [\d.]+ km/);
  await screenshot(page, 'start-example');
  await expectTicks(2);
  await backToExample();

  await editor.click('Six depots');
  await page.keyboard.press('End');
  await page.keyboard.type(' My note.');
  await page.keyboard.press('Control+s');
  const copiesIn = (folder) =>
    readdirSync(join(editor.home, folder), { recursive: true })
      .filter((file) => file.endsWith('least-travel.wsm'))
      .map((file) => readFileSync(join(editor.home, folder, file), 'utf8').includes('My '));
  await eventually(() => expect(copiesIn('data/User/globalStorage')).toEqual([true]));
  await editor.command('WSM: Open Example');
  await openExample();
  expect([copiesIn('data/User/globalStorage'), copiesIn('extensions')]).toEqual([[true], [false]]);

  await editor.clickLens('Report');
  await report().locator('tbody tr').first().waitFor();
  await expectTicks(3);
  await screenshot(page, 'start-ticks');
});

test('a right-click on a CSV leads through the questions to a solved problem and its saved assignments', async () => {
  const { page } = editor;
  await openWorkspace();
  await page.locator('.explorer-folders-view .monaco-list-row', { hasText: 'airports.csv' }).click({ button: 'right' });
  await page.getByRole('menuitem', { name: 'New Problem from Data' }).hover();
  await screenshot(page, 'start-menu');
  await page.keyboard.press('Enter');

  await asked('What should the picks be?', 'aim');
  expect(await textOf(rows())).not.toContain('Best predictors');
  await editor.choose('No one too far');
  await asked('Which table lists those');
  await page.locator('.quick-input-titlebar .codicon-quick-input-back').click();
  await asked('What should the picks be?');
  await editor.choose('Nearest to everyone');
  await accept('Which table lists those');
  await accept('Which columns say', 'columns');
  await accept('Which column names a row?', 'name');
  await accept('Must every district');
  await asked('How many of the 3,376', 'how-many');
  await box().fill('0');
  await accept('Type a whole number from 1 to 3376');
  await box().fill('8');
  await accept('How many of the 3,376');

  await editor.lens('Solve').waitFor();
  expect(readFileSync(join(editor.workspace, 'airports-nearest.wsm'), 'utf8')).toContain(
    'minimize total_distance(km) with k = 8',
  );
  expect(await editor.hover('minimize')).toMatch(/Picks up to 8 of the 3,376 /);
  await screenshot(page, 'start-draft');
  await page.keyboard.press('Escape');
  await editor.clickLens('Solve');
  // Report, clicked before Solve has ended, waits for it.
  await editor.clickLens('Report');
  await report().locator('tbody tr').first().waitFor({ timeout: 100_000 });
  await expectInView(/Mean distance [\d.]+ km/);
  const [, firstPick] = [...editor.output().matchAll(/^ +1 {3}(\w+)/gm)].at(-1);
  expect(await textOf(pickRows())).toContain(firstPick);
  await screenshot(page, 'start-report');

  const saved = await savedFromReport(editor, 'Save the assignments', 'airports-nearest-assignments.csv');
  const [header, ...targets] = saved
    .trim()
    .split(/\r?\n/)
    .map((line) => line.split(','));
  expect([header.join().replace('\ufeff', ''), targets.length]).toEqual(['target,pick,distance,weight', 3376]);
  expect(new Set(targets.map((cells) => cells.at(-3))).size).toBe(8);
  const mean = targets.reduce((sum, cells) => sum + Number(cells.at(-2)), 0) / targets.length;
  expect(editor.output()).toContain(`Mean distance ${Number(mean.toPrecision(4))} km`);
});

test('from the palette, the ticked columns and the weight go into the file', async () => {
  await openWorkspace();
  await editor.command('WSM: New Problem from Data');
  await editor.choose('towns.csv');
  await asked('What should the picks be?', 'all-aims');
  await editor.choose('Most representative');
  await asked('Which columns make rows alike', 'ticked');
  await editor.choose('region');
  await editor.page.locator('.quick-input-widget .monaco-button', { hasText: 'OK' }).click();
  await accept('Which column names a row?');
  await asked('Do some towns count for more', 'weight');
  await editor.choose('By people');
  await accept('How many of the 240');
  await editor.lens('Solve').waitFor();
  const text = readFileSync(join(editor.workspace, 'data/towns-representative.wsm'), 'utf8');
  for (const words of ['standardize(towns[people, rent])', 'weight: towns.people']) expect(text).toContain(words);
});

test('a workbook of two tables becomes a saved report, and the walkthrough ticks what was done before it opened', async () => {
  // An editor of its own, which has never shown the walkthrough.
  await editor.stop();
  editor = await startEditor();
  await editor.open('airports.csv', undefined, [join(ROOT, 'test/data/workbooks/schools.xlsx')]);
  await editor.page
    .locator('.explorer-folders-view .monaco-list-row', { hasText: 'schools.xlsx' })
    .click({ button: 'right' });
  await editor.page.getByRole('menuitem', { name: 'New Problem from Data' }).hover();
  await editor.page.keyboard.press('Enter');
  await accept('Which sheet lists the things', 'sheet');
  await accept('What should the picks be?');
  await accept('Which table lists those', 'people');
  for (const question of ['Which columns say', 'Which column names', 'Do some blocks count']) await accept(question);
  await accept('Are some schools open today?', 'today');
  for (const question of ['Can a pick serve only', 'Is there a budget?', 'Must every district']) await accept(question);
  await asked('How many of the 16 schools');
  await box().fill('7');
  await editor.page.keyboard.press('Enter');
  await editor.clickLens('Solve');
  await editor.lens('optimal').waitFor();
  await editor.clickLens('Report');
  await report().locator('.pin').first().waitFor();
  await screenshot(editor.page, 'start-workbook');

  await savedFromReport(editor, 'Save as HTML', 'schools-nearest-report.html');
  const saved = await editor.page
    .context()
    .browser()
    .newPage({ viewport: { width: 960, height: 1000 } });
  await saved.goto(pathToFileURL(join(editor.workspace, 'schools-nearest-report.html')).href);
  await saved.locator('.pin').first().waitFor();
  expect(await saved.locator('main').innerText()).toMatch(
    /Open .*Close .*than today.*Proven best.*Pick from the 16 schools.*its desks.*schools\.xlsx.*Blocks.*sheet: "Schools"/s,
  );
  await screenshot(saved, 'saved-workbook');
  await saved.close();
  await expectTicks(3);
});
