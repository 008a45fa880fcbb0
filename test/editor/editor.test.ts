import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, afterEach, beforeAll, describe, expect, test } from 'vitest';
import { EXAMPLES, wsm } from '../support/files';
import { eventually } from '../support/server';
import { screenshot, startEditor, textOf } from './editor';

const AIRPORTS = `# Twelve hubs: near every airport, and far from each other.
ground airports = load("airports.csv", id: "iata")

let km = haversine(airports[latitude, longitude])
let served = facility_location(gaussian(km, width: 400))

maximize served + 0.002 * diversity(km) with k = 12, seed = 7
`;

const FEWEST = `ground towns = load("data/towns.csv", id: "town")
let km = haversine(towns[latitude, longitude])

minimize fewest: size with max_distance(km) <= 40, total(towns.rent) >= 300

minimize travel: total_distance(km) with k = 3, each(towns.region) >= 1
`;

const SWAPPED = `ground towns = load("data/towns.csv", id: "town")
maximize diversity(haversine(towns[longitude, latitude])) with k = 3
`;

/** The folder of acceptance cases and public data, where there is one. */
const SHARED = process.env.WSM_SHARED;

let editor: Awaited<ReturnType<typeof startEditor>>;

function useEditor(options) {
  beforeAll(async () => {
    editor = await startEditor(options);
  });
  afterEach(async ({ task }) => {
    if (task.result?.state === 'fail') await screenshot(editor.page, `failed ${task.name.slice(0, 30)}`);
  });
  afterAll(() => editor?.stop());
}

const expectOutput = (words) => eventually(() => expect(editor.output()).toContain(words));
const expectText = (words) => eventually(async () => expect(await editor.text()).toContain(words));

/** Takes the first fix at the cursor, which must have these words. */
async function quickFix(words) {
  await eventually(async () => {
    await editor.page.keyboard.press('Escape');
    await editor.page.keyboard.press('Control+.');
    await editor.page.locator('.action-widget .monaco-list-row.focused', { hasText: words }).waitFor({ timeout: 3000 });
  });
  await editor.page.keyboard.press('Enter');
}

describe('in a trusted workspace', () => {
  useEditor({});

  test('Run greedy picks from 3,376 airports into the output panel, as wsm run does', async () => {
    await editor.open('hubs.wsm', AIRPORTS);
    await editor.lens('guarantee ≥ 26.4% on average').waitFor();
    await editor.clickLens('Run greedy');
    await expectOutput('3,376 airports');
    const ids = [...editor.output().matchAll(/^ +\d+ {3}(\w+)/gm)].map(([, id]) => id);
    expect(ids).toEqual(wsm(editor.workspace, 'run', 'hubs.wsm', '--json').json.problems[0].selected);
    expect(ids).toHaveLength(12);
    await eventually(async () =>
      expect(await textOf(editor.page.locator('.part.panel .output-view .view-lines'))).toContain('hubs.wsm, line 7'),
    );
    await editor.command('View: Toggle Primary Side Bar Visibility');
    await editor.lens('result:').waitFor();
    await editor.hover('maximize');
    await screenshot(editor.page, 'run');
  });

  test('a minimize has lenses and a hover, and a clash is explained as it is typed', async () => {
    await editor.open('fewest.wsm', FEWEST);
    await editor.lens('× the least (Wolsey 1982)').waitFor();
    await editor.lens('infeasible').waitFor();
    await editor.clickLens('Solve');
    await expectOutput('by the integer solver HiGHS');
    expect(await editor.hover('minimize fewest')).toContain('times the least possible');
    await screenshot(editor.page, 'minimize');
    await editor.page.keyboard.press('Escape');
    await eventually(async () => expect(await editor.hover('each')).toContain('it takes at least'));
    await screenshot(editor.page, 'infeasible');
  });

  test.skipIf(!SHARED)("Solve finds spopt's four stores from San Francisco's list of roads", async () => {
    const text = readFileSync(join(SHARED, 'cases/truth/san-francisco.wsm'), 'utf8')
      .replaceAll('../../data', join(SHARED, 'data'))
      .replace(/^(#|maximize (?!close_short)).*\n/gm, '');
    await editor.open('stores.wsm', text);
    await editor.lens('guarantee').waitFor();
    await editor.clickLens('Solve');
    await expectOutput('2,909,441,718: these picks are optimal');
    for (const store of [2, 7, 14, 15]) expect(editor.output()).toContain(`Store_${store} `);
    await screenshot(editor.page, 'roads');
  });

  test('a warning about the data stands beside the answer, in the output and in the report', async () => {
    await editor.open('swapped.wsm', SWAPPED);
    await editor.clickLens('Report');
    await expectOutput('swapped-coordinates');
    const report = editor.page.frameLocator('iframe.webview.ready').frameLocator('#active-frame');
    await report.getByText('takes latitude first').waitFor();
    await screenshot(editor.page, 'warning');
  });

  test('the palette runs the unsaved text, and Cancel stops it', async () => {
    await editor.open('hubs.wsm', AIRPORTS);
    await editor.lens('guarantee').waitFor();
    await editor.click('seed');
    await editor.page.keyboard.press('End');
    await editor.page.keyboard.type(', trials = 100000');
    await editor.command('WSM: Run greedy');
    await editor.page.locator('.notification-toast', { hasText: /maximize .*: Picking.*left/ }).waitFor();
    await screenshot(editor.page, 'progress');
    await editor.page.locator('.notification-toast .monaco-button', { hasText: 'Cancel' }).click();
    await expectOutput('hubs.wsm, line 7: Cancelled.');
  });

  test('Solve shows the bound closing in, and Cancel returns the best so far', async () => {
    editor.setSettings({ 'wsm.solve.timeLimit': 100 });
    await editor.open('hubs.wsm', AIRPORTS);
    await editor.clickLens('Solve');
    await editor.page.locator('.notification-toast', { hasText: /Solving: value .*≥ 9\d/ }).waitFor();
    await screenshot(editor.page, 'solving');
    await editor.page.locator('.notification-toast .monaco-button', { hasText: 'Cancel' }).click();
    await expectOutput('this is the best so far');
    await editor.lens(/result: ≥ 9\d\.\d% of the optimum/).waitFor();
  });

  test.each([
    ['hubs.wsm', /Theorem 1\.10: 1 − exp.*0\.260/],
    ['product.wsm', /Theorem 3\.2:.*tends to 0\.058/],
  ])('the hover on maximize in %s gives the theorem', async (name, pattern) => {
    await editor.open(name, name === 'hubs.wsm' ? AIRPORTS : undefined);
    await editor.lens('guarantee').waitFor();
    expect(await editor.hover('maximize')).toMatch(pattern);
    await screenshot(editor.page, `hover-${name.replace('.wsm', '')}`);
  });

  test('a refuted assumption is a squiggle with its counterexample, and a quick fix lowers γ', async () => {
    await editor.open(
      'blend.wsm',
      readFileSync(join(EXAMPLES, 'assumption.wsm'), 'utf8')
        .replace('(0.8)', '(0.99)')
        .replace(/^#.*\n|^\n/gm, ''),
    );
    await editor.lens('no guarantee').waitFor();
    await editor.page.locator('.squiggly-error').first().waitFor({ state: 'attached' });
    expect(await editor.hover('weakly_submodular')).toMatch(
      /taste is not weakly_submodular\(0\.99\): added to \{.*γ can be at most/,
    );
    await screenshot(editor.page, 'refuted');
    await editor.click('weakly_submodular');
    await quickFix('Lower γ');
    await editor.lens('Theorem 1.9').waitFor();
  });

  test('a quick fix measures a ratio, and the hover explains it and opens the guide', async () => {
    const text = readFileSync(join(EXAMPLES, 'local-ratio.wsm'), 'utf8').replace(
      /^(#|let (measured|pooled)|assume|maximize by_[mc]).*\n|^\n/gm,
      '',
    );
    await editor.open('ratio.wsm', text);
    await editor.lens('26.1%').waitFor();
    await editor.click('by_rule');
    await quickFix('local_ratio');
    await editor.lens('28.5%').waitFor();
    expect(await editor.hover('maximize')).toMatch(
      /γ is the submodularity ratio.*step by step.*b = 4.*Santiago and Yoshida/s,
    );
    await screenshot(editor.page, 'hover-ratio');
    await editor.page.locator('.monaco-hover a', { hasText: 'How guarantees work' }).click();
    await editor.page.locator('.tab', { hasText: 'guarantees.md' }).waitFor();
  });

  test('slips are mended one by one, Enter after { is a new line, and the newest run is on top', async () => {
    await editor.open(
      'slips.wsm',
      `ground towns = load("towns.csv", id: "town")
let far = diversity(haversine(towns[latitude, longitude]))
assume far is submodular
maximize far with k = 2 and seed = 1`,
    );
    for (const [words, fix] of [
      ['towns.csv', 'data/towns.csv'],
      ['and seed', 'Change to a comma'],
      ['submodular', 'Weaken to local_ratio'],
    ]) {
      await editor.click(words);
      await quickFix(fix);
    }
    await editor.lens('guarantee ≥').waitFor();
    await editor.clickLens('Run greedy');
    const inView = () => textOf(editor.page.locator('.part.panel .output-view .view-lines'));
    await eventually(async () => expect(await inView()).toContain('2 of 240 towns'));
    await editor.click('seed');
    await editor.page.keyboard.press('End');
    await editor.page.keyboard.type(', size <= 1');
    await editor.command('WSM: Run greedy');
    await eventually(async () => {
      const shown = await inView();
      expect([shown.includes('1 of 240 towns'), shown.includes('2 of 240 towns')]).toEqual([true, false]);
    });
    await screenshot(editor.page, 'second-run');
    await editor.click('seed');
    await editor.page.keyboard.press('End');
    await editor.page.keyboard.type(', include = {', { delay: 100 });
    await editor.lens('Run greedy').waitFor();
    await editor.page.keyboard.press('Enter', { delay: 500 });
    await eventually(async () => expect(await editor.text()).toMatch(/include = \{\s*$/m));
  });

  test('completion offers real columns, and rename changes every use', async () => {
    await editor.open('sites.wsm');
    await editor.lens('guarantee').waitFor();
    await editor.click('served with');
    await editor.page.keyboard.press('F2');
    await editor.page.locator('.rename-box input').fill('nearby');
    await editor.page.keyboard.press('Enter');
    await expectText('maximize nearby');
    await expectText('let nearby');

    await editor.page.keyboard.press('Control+End');
    await editor.page.keyboard.type('let cost = total(towns.', { delay: 30 });
    await editor.page.locator('.suggest-widget .monaco-list-row', { hasText: 'longitude' }).waitFor();
    await screenshot(editor.page, 'completion');
    await editor.page.locator('.suggest-widget .monaco-list-row', { hasText: 'rent' }).dblclick();
    await expectText('total(towns.rent)');
  });

  test("a filtered table's hover shows its rows, and == offers a column's values", async () => {
    await editor.open('own-table.wsm');
    await editor.lens('guarantee').waitFor();
    expect(await editor.hover('towns[region')).toMatch(/items kept of.*Ashby/s);
    await screenshot(editor.page, 'table');
    await editor.click('maximize');
    await editor.page.keyboard.press('Control+End');
    await editor.page.keyboard.type('let some = filter(all, all.region == "', { delay: 30 });
    await editor.page.locator('.suggest-widget .monaco-list-row', { hasText: 'north-east' }).waitFor();
    await screenshot(editor.page, 'values');
  });

  test('the report follows the theme, saves by keyboard, and says when it is out of date', async () => {
    await editor.open('trials.wsm', AIRPORTS.replace('seed = 7', 'trials = 30'));
    await editor.clickLens('Report');
    const report = editor.page.frameLocator('iframe.webview.ready').frameLocator('#active-frame');
    await report.locator('.schedule svg').waitFor();
    expect(await report.locator('svg[role="img"]').count()).toBe(5);
    await editor.command('View: Toggle Panel Visibility');
    await editor.command('View: Toggle Primary Side Bar Visibility');
    for (const [theme, name] of [
      ['Dark Modern', 'dark'],
      ['Dark High Contrast', 'high-contrast'],
      ['Light Modern', 'light'],
    ]) {
      await editor.command('Preferences: Color Theme');
      await editor.page.getByPlaceholder('Select Color Theme').fill(theme);
      await editor.choose(theme);
      await report.locator(`body.vscode-${name}`).waitFor();
      await screenshot(editor.page, `report-${name}`);
    }

    await report.locator('button', { hasText: 'Copy the picks' }).focus();
    await editor.page.keyboard.press('Tab');
    await editor.page.keyboard.press('Enter');
    await eventually(async () =>
      expect(await editor.page.locator('.quick-input-box input').inputValue()).toContain('trials-picks.csv'),
    );
    await editor.page.keyboard.press('Enter');
    await eventually(() =>
      expect(readFileSync(join(editor.workspace, 'trials-picks.csv'), 'utf8')).toMatch(/^iata,name,city/),
    );

    expect(await report.locator('#stale').isVisible()).toBe(false);
    await editor.click('002');
    await editor.page.keyboard.type('1');
    await report.locator('#stale').waitFor();
    await screenshot(editor.page, 'report-stale');
  });
});

describe('in Restricted Mode', () => {
  useEditor({ isTrusted: false });

  test('the extension runs, and reads data only inside the workspace', async () => {
    writeFileSync(join(editor.home, 'outside.csv'), 'a\n1\n');
    await editor.open('hubs.wsm', `${AIRPORTS}let other = load("../../outside.csv")\n`);
    await editor.lens('guarantee').waitFor();
    expect(await editor.hover('outside.csv')).toContain('Restricted Mode does not read it');
    await editor.page.keyboard.press('Escape');
    await editor.command('WSM: Run greedy');
    await expectOutput('3,376 airports');
  });
});
