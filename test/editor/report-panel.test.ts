import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, onTestFinished, test } from 'vitest';
import { EXAMPLES, wsm } from '../support/files';
import { eventually } from '../support/server';
import { savedFromReport, screenshot, startEditor } from './editor';

async function opened(name, content) {
  const editor = await startEditor();
  onTestFinished(() => editor.stop());
  await editor.open(name, content);
  const report = editor.page.frameLocator('iframe.webview.ready').frameLocator('#active-frame');
  const read = (file) => readFileSync(join(editor.workspace, file), 'utf8');
  const save = (label, file) => savedFromReport(editor, label, file);
  return { editor, report, read, save };
}

const TRAVEL = readFileSync(join(EXAMPLES, 'least-travel.wsm'), 'utf8');

test('the panel saves the assignments of every k, and itself with the other problem beside it', async () => {
  const { editor, report, read, save } = await opened('depots.wsm', TRAVEL.replace('k = 6', 'k = 4..6'));
  await editor.lens('Run greedy').waitFor();
  await editor.click('worst');
  await editor.command('WSM: Run greedy');
  await editor.lens('result').waitFor();
  await editor.clickLens('Report');
  await report.locator('.pin').first().waitFor();
  expect(await report.locator('.comparison thead').last().innerText()).toMatch(/travel, at k = 6\s+worst/);

  const saved = await save('Save the assignments', 'depots-assignments.csv');
  expect(saved.trim().split('\n')).toHaveLength(1 + 3 * 240);
  wsm(editor.workspace, 'run', 'depots.wsm', '--problem', 'travel', '--assignments', 'expected.csv');
  expect(saved).toBe(read('expected.csv'));

  expect(await save('Save as HTML', 'depots-report.html')).not.toContain(editor.workspace);
  await screenshot(editor.page, 'panel-sweep');

  await report.getByLabel('The answer for k =').selectOption({ index: 0 });
  await editor.command('Developer: Reload Webviews');
  await eventually(async () => expect(await report.locator('.pin:visible').count()).toBe(4));
  const chosen = await save('Save this plan', 'depots-picks-4.csv');
  expect(chosen.trim().split('\n')).toHaveLength(1 + 4);

  const page = await editor.page.context().browser().newPage();
  await page.goto(pathToFileURL(join(editor.workspace, 'depots-report.html')).href);
  await page.locator('.pin').first().waitFor();
  expect(await page.locator('.comparison thead').last().innerText()).toContain('worst');
});

test('"Why not this one?" on the map is answered in place, and the saved page keeps it', async () => {
  const text = `ground sites =
  | id      | x  | y | people |
  | Annex   | 0  | 0 | 10     |
  | Central | 4  | 6 | 20     |
  | Harbour | 10 | 0 | 30     |
  | Mill    | 10 | 6 | 50     |
minimize total_distance(manhattan(sites[x, y]), weight: sites.people) with k = 2
`;
  const { editor, report, read, save } = await opened('sites.wsm', text);
  await editor.clickLens('Solve');
  await editor.lens('optimal').waitFor();
  await editor.clickLens('Report');
  await editor.command('View: Toggle Panel Visibility');
  // Central is level with Mill, and as far from it as Harbour is.
  const pin = (name) => report.locator('.pin', { hasText: name }).locator('circle').last();
  await eventually(async () => {
    const [mill, harbour] = [await pin('Mill').boundingBox(), await pin('Harbour').boundingBox()];
    await editor.page.mouse.click(mill.x + mill.width / 2 - (harbour.y - mill.y), mill.y + mill.height / 2);
    expect(await report.locator('.asking').innerText()).toMatch(/Central\s+Why not this one\?/);
  });
  await report.locator('.asking button').click();
  await report.getByText('With Central, the best plan is 0.545 worse').waitFor();
  await report.locator('tr', { hasText: 'Mill' }).getByText('Why this one?').click();
  await report.getByText('Without Mill').waitFor();
  await report.locator('.why input').fill('Annex');
  await report.locator('.why input').press('Enter');
  await report.getByText('With Annex').waitFor();
  await screenshot(editor.page, 'panel-why');
  expect(await save('Save as HTML', 'sites-report.html')).toMatch(/With Central.*Without Mill.*With Annex/s);
  expect(read('sites.wsm')).toBe(text);
});

test("the panel's map follows the theme", async () => {
  const { editor, report } = await opened('least-travel.wsm', TRAVEL);
  await editor.clickLens('Solve');
  await editor.lens('optimal').waitFor();
  await editor.clickLens('Report');
  await report.locator('.pin').first().waitFor();
  await editor.command('View: Toggle Panel Visibility');
  await editor.command('View: Toggle Primary Side Bar Visibility');
  await editor.page.setViewportSize({ width: 1600, height: 1020 });
  const brightness = () =>
    report.locator('canvas').evaluate((canvas) => {
      const { data } = canvas.getContext('2d').getImageData(0, 0, canvas.width, canvas.height);
      return data.reduce((sum, value, at) => sum + (at % 4 === 1 ? value : 0), 0) / (data.length / 4);
    });
  for (const [theme, name, isLight] of [
    ['Dark Modern', 'dark', false],
    ['Light High Contrast', 'high-contrast-light', true],
    ['Dark High Contrast', 'high-contrast', false],
    ['Light Modern', 'light', true],
  ]) {
    await editor.command('Preferences: Color Theme');
    await editor.page.getByPlaceholder('Select Color Theme').fill(theme);
    await editor.choose(theme);
    await eventually(async () => expect((await brightness()) > 128).toBe(isLight));
    await editor.page.mouse.click(500, 700);
    await screenshot(editor.page, `panel-${name}`);
  }
});
