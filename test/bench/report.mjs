// How long the report's map takes for a frame at 100,000 targets, in Chromium without a GPU.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { chromium } from 'playwright-core';
import seedrandom from 'seedrandom';

const [folder, random] = [mkdtempSync(join(tmpdir(), 'wsm-bench-')), seedrandom('report')];
const places = (count) =>
  `lat,lon\n${Array.from({ length: count }, () => `${(30 + 18 * random()).toFixed(5)},${(-122 + 46 * random()).toFixed(5)}\n`).join('')}`;
writeFileSync(join(folder, 'sites.csv'), places(200));
writeFileSync(join(folder, 'homes.csv'), places(100_000));
writeFileSync(
  join(folder, 'a.wsm'),
  `ground sites = load("sites.csv") let homes = load("homes.csv")
  minimize total_distance(haversine(sites[lat, lon], homes[lat, lon])) with k = 20`,
);
execFileSync(process.execPath, [resolve('dist/wsm.js'), 'run', 'a.wsm', '--report', 'r.html'], { cwd: folder });

const executablePath = process.env.WSM_CHROMIUM ?? execFileSync('which', ['chromium'], { encoding: 'utf8' }).trim();
const browser = await chromium.launch({ executablePath, args: ['--disable-gpu', '--disable-background-networking'] });
const page = await browser.newPage({ viewport: { width: 1100, height: 900 } });
const began = performance.now();
await page.goto(pathToFileURL(join(folder, 'r.html')).href);
await page.locator('.pin').first().waitFor();
const megabytes = statSync(join(folder, 'r.html')).size / 1e6;
console.log(`${megabytes.toFixed(1)} MB, first map after ${Math.round(performance.now() - began)} ms`);
// The thread's own time says what a frame costs, also on a busy machine.
const devtools = await page.context().newCDPSession(page);
await devtools.send('Performance.enable', { timeDomain: 'threadTicks' });
const busy = async () =>
  1000 * (await devtools.send('Performance.getMetrics')).metrics.find(({ name }) => name === 'TaskDuration').value;
for (const keys of [['ArrowLeft', 'ArrowRight'], [...'++++++------']]) {
  const before = await busy();
  const times = await page.locator('.surface').evaluate(async (surface, pressed) => {
    const ends = [];
    for (let frame = 0; frame <= 240; frame++) {
      surface.dispatchEvent(new KeyboardEvent('keydown', { key: pressed[frame % pressed.length] }));
      await new Promise(requestAnimationFrame);
      ends.push(performance.now());
    }
    return ends
      .slice(1)
      .map((end, frame) => end - ends[frame])
      .sort((a, b) => a - b);
  }, keys);
  console.log(
    `${keys[0] === '+' ? 'zoom' : 'pan'}: median ${times[120].toFixed(1)} ms a frame, 95% within ${times[228].toFixed(1)} ms; ${(((await busy()) - before) / 241).toFixed(1)} ms of processor time`,
  );
}
await browser.close();
rmSync(folder, { recursive: true });
