// In the real editor, an answer is shown only for the problem, the text and the data that it is of.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { eventually } from '../support/server';
import { savedFromReport, screenshot, startEditor } from './editor';

let editor: Awaited<ReturnType<typeof startEditor>>;
beforeAll(async () => {
  editor = await startEditor();
});
afterAll(() => editor.stop());

const report = () => editor.page.frameLocator('iframe.webview.ready').frameLocator('#active-frame');
/** Which problems have a result in their lenses, from the top. */
async function expectResults(expected) {
  const read = (rows) =>
    rows
      .sort((a, b) => a.getBoundingClientRect().y - b.getBoundingClientRect().y)
      .map(({ textContent }) => textContent.includes('result:'));
  await eventually(async () =>
    expect(await editor.page.locator('.codelens-decoration').evaluateAll(read)).toEqual(expected),
  );
}

async function insertAt(words, text, key = 'Home') {
  await editor.click(words);
  await editor.page.keyboard.press(key);
  await editor.page.keyboard.insertText(text);
}

const TOWNS = 'ground g = load("data/towns.csv", id: "town")\n';

test('a result stays with its problem, and neither an inserted problem nor a pasted copy takes it', async () => {
  await editor.open('a.wsm', `${TOWNS}maximize total(g.people) with k = 2\nmaximize best: total(g.rent) with k = 3\n`);
  await editor.clickLens('Solve');
  await editor.lens('optimal').waitFor();
  await insertAt('total(g.people)', 'maximize total(g.latitude) with k = 1\n');
  await expectResults([false, true, false]);
  await editor.clickLens('Report');
  expect(await report().locator('p code').first().innerText()).toBe('maximize total(g.latitude)');

  await editor.click('best:');
  await editor.command('WSM: Solve');
  await expectResults([true, true, true]);
  await insertAt('best:', '\nmaximize best: total(g.rent) with k = 4', 'End');
  await expectResults([true, true, true, false]);
  await editor.command('WSM: Solve');
  await eventually(() => expect(editor.output()).toContain('line 5: Nothing was run.'));
});

test('an edit during a run, a stale report that is saved, and unsaved data each get a word', async () => {
  editor.setSettings({ 'wsm.solve.timeLimit': 5 });
  const long = 'maximize cut(gaussian(euclidean(g[latitude, longitude]), width: 0.3)) with k = 100';
  await editor.open('a.wsm', `${TOWNS}${long}\n`);
  await editor.clickLens('Solve');
  await editor.page.locator('.notification-list-item', { hasText: 'WSM' }).waitFor();
  await insertAt('maximize', ', seed = 2', 'End');
  await eventually(() => expect(editor.output()).toContain('The problem was edited during the run.'));
  await editor.clickLens('Report');
  await report().locator('#stale').waitFor();
  expect(await savedFromReport(editor, 'Save as HTML', 'a-report.html')).toContain('<p id="stale" role="alert">');
  await editor.page.locator('.notification-list-item', { hasText: 'has changed since this run' }).waitFor();

  await editor.page.locator('.tab', { hasText: 'Report:' }).click({ button: 'middle' });
  await editor.click('ground');
  await editor.page.keyboard.press('Control+P');
  await editor.page.keyboard.type('towns.csv');
  await editor.choose('towns.csv');
  await editor.page.locator('.monaco-editor[data-uri$="towns.csv"] .view-line').nth(2).click();
  await editor.page.keyboard.type('9');
  await editor.page
    .locator('.tab', { hasText: /^a\.wsm/ })
    .first()
    .click();
  expect(await editor.hover('data/towns')).toContain('data/towns.csv has unsaved changes');
  await editor.clickLens('Run greedy');
  await eventually(() => expect(editor.output()).toMatch(/Warning +Line 1: data\/towns.csv has unsaved changes/));
  await screenshot(editor.page, 'unsaved-data');
});

test('the fixes for a missing cell and for a strict limit keep the problem', async () => {
  const text = 'ground g = load("gaps.csv")\nminimize total(g.mass) with each(g.island) > 0\n';
  await editor.open('a.wsm', text);
  writeFileSync(join(editor.workspace, 'gaps.csv'), 'island,mass,sex\nn,1,\nn,5,f\ns,,m\ns,3,m\n');
  for (const [at, title] of [
    ['> 0', 'Change to >= and 1'],
    ['g.mass', 'Leave out the rows with a missing cell in "mass"'],
  ]) {
    await eventually(async () => {
      await editor.page.keyboard.press('Escape');
      await editor.click(at);
      await editor.page.keyboard.press('Control+.');
      await editor.page.locator('.action-widget').getByText(title).waitFor({ timeout: 2000 });
    });
    await editor.page.keyboard.press('Enter');
  }
  await editor.clickLens('Solve');
  await eventually(() => expect(editor.output()).toContain('2 of 3 items. Total mass: 4.'));
});
