import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { folderWith, ROOT, scatter, wsm } from '../support/files';
import { upTo } from '../support/instances';
import { eventually } from '../support/server';
import { launchBrowser, screenshot } from './editor';

let browser: Awaited<ReturnType<typeof launchBrowser>>;
beforeAll(async () => {
  browser = await launchBrowser();
});
afterAll(() => browser.close());

/** Runs a.wsm and opens its report, which must ask for nothing and break none of its policy. */
async function open(files, flags = [], options = {}) {
  const folder = folderWith(files);
  expect(wsm(folder, 'run', 'a.wsm', '--report', 'r.html', ...flags).status).toBe(0);
  const page = await browser.newPage({ viewport: { width: 1100, height: 900 }, ...options });
  const [url, trouble] = [pathToFileURL(join(folder, 'r.html')).href, []];
  page.on('console', (message) => trouble.push(message.text()));
  page.on('pageerror', (error) => trouble.push(error.message));
  page.on('request', (request) => request.url() !== url && trouble.push(request.url()));
  onTestFinished(async () => {
    await page.close();
    expect(trouble).toEqual([]);
  });
  await page.goto(url);
  await page.locator('.pin').first().waitFor();
  const saves = async (label, file) => {
    const [download] = await Promise.all([page.waitForEvent('download'), page.getByText(label).click()]);
    expect(readFileSync(await download.path(), 'utf8')).toBe(readFileSync(join(folder, file), 'utf8'));
  };
  return { page, saves };
}

/** Where each pick is on the map, by its number, after the next frame. */
const pinsOn = (page) =>
  page.evaluate(async () => {
    for (const _ of [1, 2]) await new Promise(requestAnimationFrame);
    return Object.fromEntries(
      [...document.querySelectorAll('.pin')].map((pin) => {
        const { e, f } = pin.transform.baseVal[0].matrix;
        return [pin.querySelector('.step').textContent, { x: e, y: f }];
      }),
    );
  });

const pixelAt = (page, { x, y }) =>
  page.locator('canvas').evaluate(
    (canvas, at) => {
      const copy = new OffscreenCanvas(canvas.width, canvas.height).getContext('2d');
      copy.drawImage(canvas, 0, 0);
      return `rgb(${copy
        .getImageData(...at, 1, 1)
        .data.slice(0, 3)
        .join(', ')})`;
    },
    [x, y],
  );

const AIRPORTS = {
  'airports.csv': readFileSync(join(ROOT, 'node_modules/vega-datasets/data/airports.csv')),
  'a.wsm': `ground airports = load("airports.csv", id: "iata")
    minimize total_distance(haversine(airports[latitude, longitude])) with k = 3, include = {DEN, ATL, ANC}`,
};

test('--report works from disk with no network, within its own policy, and keeps ids as text', async () => {
  const hostile = '</script><img src=x onerror=alert(1)>';
  const { page, saves } = await open(
    {
      'p.csv': `${scatter(20_000)}${hostile},1.5,1.5\n`,
      'a.wsm': `ground g = load("p.csv", id: "name") let d = euclidean(g[x, y])
      maximize coverage(within(d, radius: 0.1)) + 20 * diversity(d) with k = 15, trials = 20, include = {"${hostile}"}`,
    },
    ['--csv', 'r.csv', '--assignments', 'who.csv'],
  );
  await page.locator('.surface:visible').press('n');
  await page.locator('.readout', { hasText: hostile }).waitFor();
  expect(await page.locator('.pin:visible').last().textContent()).toContain('</script><img');
  expect([await page.locator('svg[role="img"]').count(), await page.locator('img').count()]).toEqual([5, 0]);
  expect(await page.locator('[aria-label="The picks"] tbody tr').first().innerText()).toContain(hostile);
  await saves('Save as CSV', 'r.csv');
  await saves('Save the assignments', 'who.csv');
  await page.locator('.surface:visible').press('Escape');
  await screenshot(page, 'report-file', { fullPage: true });
});

test('the map moves by keys, buttons, the wheel and a drag', async () => {
  const { page } = await open(AIRPORTS);
  const [surface, home] = [page.locator('.surface'), await pinsOn(page)];
  const after = async (action) => {
    await page.getByText('Reset').click();
    await pinsOn(page);
    await action();
    const pins = await pinsOn(page);
    const zoom = (pins[2].x - pins[1].x) / (home[2].x - home[1].x);
    return { zoom: Number(zoom.toFixed(2)), right: Math.round(pins[1].x - home[1].x) + 0 };
  };
  const { x, y } = await surface.boundingBox();
  const toFirstPick = () => page.mouse.move(x + 1 + home[1].x, y + 1 + home[1].y);
  expect(await after(() => surface.press('ArrowLeft'))).toEqual({ zoom: 1, right: 70 });
  expect((await after(() => surface.press('+'))).zoom).toBe(1.6);
  expect((await after(() => page.getByLabel('Zoom in', { exact: true }).click())).zoom).toBe(1.6);
  const wheeled = await after(() => toFirstPick().then(() => page.mouse.wheel(0, -125)));
  expect([wheeled.zoom, Math.abs(wheeled.right) <= 1]).toEqual([1.41, true]);
  const dragged = await after(async () => {
    await page.mouse.move(x + 100, y + 100);
    await page.mouse.down();
    await page.mouse.move(x + 140, y + 100, { steps: 3 });
    await page.mouse.up();
  });
  expect(dragged).toEqual({ zoom: 1, right: 40 });

  await after(() => undefined);
  expect(await page.locator('.readout').innerText()).toMatch(/^\d+ dots lie outside/);
  expect((await after(() => page.getByText('Show all').click())).zoom).toBeLessThan(1);
  expect(await page.locator('.readout').innerText()).toBe('');
  await screenshot(page, 'report-airports');
});

test.each([
  ['light', { colorScheme: 'light' }],
  ['dark', { colorScheme: 'dark' }],
  ['forced', { colorScheme: 'dark', forcedColors: 'active' }],
])('across 180°, land is land and a target has the colour of its pick: %s', async (name, options) => {
  // The first two are on the equator, so that a degree can be measured. The third is inland in Chukotka.
  const places = 'id,lat,lon\nwest,0,170\neast,0,-170\nland,67,-178\nnear,0,-175\n';
  const problem = 'minimize total_distance(haversine(g[lat, lon])) with k = 3, include = {west, east, land}';
  const { page } = await open(
    { 'p.csv': places, 'a.wsm': `ground g = load("p.csv", id: "id") ${problem}` },
    [],
    options,
  );
  const { 1: west, 2: east, 3: land } = await pinsOn(page);
  const near = { x: west.x + 0.75 * (east.x - west.x), y: east.y };
  const style = (selector, property) =>
    page.locator(selector).evaluate((node, key) => getComputedStyle(node)[key], property);
  expect(east.x).toBeGreaterThan(west.x);
  expect(await pixelAt(page, near)).toBe(await style('tbody tr:nth-child(2) .swatch', 'backgroundColor'));
  const paper = options.colorScheme === 'dark' ? 'rgb(27, 29, 33)' : 'rgb(255, 255, 255)';
  expect(await pixelAt(page, { x: land.x - 20, y: land.y })).toBe(paper);
  expect(await pixelAt(page, { x: land.x, y: (land.y + east.y) / 2 })).not.toBe(paper);
  const { x, y } = await page.locator('canvas').boundingBox();
  await page.mouse.move(x + near.x, y + near.y);
  await eventually(async () =>
    expect(await page.locator('.readout').innerText()).toBe('near: served by east, at 556 km'),
  );
  await screenshot(page, `report-pacific-${name}`);
});

test('a sweep shows the answer for the k that is chosen, and saves every k', async () => {
  const { page, saves } = await open(
    {
      'p.csv': scatter(200),
      'a.wsm': 'ground g = load("p.csv", id: "name") minimize max_distance(euclidean(g[x, y])) with k = 2..6',
    },
    ['--assignments', 'who.csv'],
  );
  expect(await page.locator('.pin:visible').count()).toBe(6);
  await page.getByLabel('The answer for k =').press('ArrowUp');
  await eventually(async () => expect(await page.locator('.pin:visible').count()).toBe(5));
  await saves('Save the assignments', 'who.csv');
  await screenshot(page, 'report-sweep', { fullPage: true });
  await page.reload();
  await eventually(async () => expect(await page.locator('.pin:visible').count()).toBe(5));
});

test('printed, each pin stands on its place and nothing runs off the paper', async () => {
  const columns = upTo(14).map((at) => `a_wide_column_${at}`);
  const rows = [
    ['west', 0, 0],
    ['east', 20, 0],
    ['north', 10, 9],
    ['near', 15, 0],
  ].map((row) => [...row, ...columns]);
  const { page } = await open({
    'p.csv': [['id', 'x', 'y', ...columns], ...rows].join('\n'),
    'a.wsm':
      'ground g = load("p.csv", id: "id") minimize total_distance(euclidean(g[x, y])) with k = 3, include = {west, east, north}',
  });
  await page.evaluate(() => window.dispatchEvent(new Event('beforeprint')));
  await page.emulateMedia({ media: 'print' });
  // A4, the narrower of the two, within its margins.
  await page.setViewportSize({ width: 688, height: 1000 });
  const centreOf = async (locator) => {
    const { x, y, width, height } = await locator.boundingBox();
    return { x: x + width / 2, y: y + height / 2 };
  };
  const [west, east] = await Promise.all(
    ['west', 'east'].map((name) => centreOf(page.locator('.pin', { hasText: name }).locator('circle').last())),
  );
  const frame = await page.locator('canvas').boundingBox();
  const scale = (await page.locator('canvas').evaluate((canvas) => canvas.width)) / frame.width;
  const near = { x: (west.x + 0.75 * (east.x - west.x) - frame.x) * scale, y: (east.y - frame.y) * scale };
  const swatch = page.locator('tbody tr:nth-child(2) .swatch');
  expect(await pixelAt(page, near)).toBe(await swatch.evaluate((node) => getComputedStyle(node).backgroundColor));
  const edges = await page
    .locator('table, .surface, pre')
    .evaluateAll((nodes) => nodes.map((node) => node.getBoundingClientRect().right));
  expect(Math.max(...edges)).toBeLessThanOrEqual(688);
});
