import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, onTestFinished, test } from 'vitest';
import { folderWith, scatter, wsm } from '../support/files';
import { launchBrowser, screenshot } from './editor';

test('--report works from disk with no network, within its own policy, and keeps ids as text', async () => {
  const hostile = '<img src=x onerror=alert(1)>';
  const folder = folderWith({
    'p.csv': `${scatter(20_000)}${hostile},1.5,1.5\n`,
    'a.wsm': `ground g = load("p.csv", id: "name") let d = euclidean(g[x, y])
      maximize coverage(within(d, radius: 0.2)) + 20 * diversity(d) with k = 15, trials = 20, include = {"${hostile}"}`,
  });
  expect(wsm(folder, 'run', 'a.wsm', '--report', 'r.html', '--csv', 'r.csv').status).toBe(0);
  const browser = await launchBrowser();
  onTestFinished(() => browser.close());
  const page = await browser.newPage({ viewport: { width: 1100, height: 900 } });
  const [trouble, requests] = [[], []];
  page.on('console', (message) => trouble.push(message.text()));
  page.on('pageerror', (error) => trouble.push(error.message));
  page.on('request', (request) => requests.push(request.url()));
  const url = pathToFileURL(join(folder, 'r.html')).href;
  await page.goto(url);
  expect([await page.locator('svg[role="img"]').count(), await page.locator('img').count(), trouble, requests]).toEqual(
    [5, 0, [], [url]],
  );
  expect(await page.locator('tbody tr').first().innerText()).toContain(hostile);
  const [download] = await Promise.all([page.waitForEvent('download'), page.getByText('Save as CSV').click()]);
  expect(readFileSync(await download.path(), 'utf8')).toBe(readFileSync(join(folder, 'r.csv'), 'utf8'));
  await screenshot(page, 'report-file', { fullPage: true });
});
