// A real VS Code (code-server) with the packaged extension, driven through Chromium.
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, existsSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { homedir, tmpdir } from 'node:os';
import { basename, delimiter, join } from 'node:path';
import { chromium } from 'playwright-core';
import { expect } from 'vitest';
import { EXAMPLES, ROOT } from '../support/files';
import { eventually } from '../support/server';

const INSTALLATION = process.env.WSM_CODE_SERVER ?? join(homedir(), '.cache', 'wsm-code-server');
const SCREENSHOTS = join(__dirname, 'screenshots');

const SETTINGS = {
  'workbench.startupEditor': 'none',
  'workbench.secondarySideBar.defaultVisibility': 'hidden',
  'workbench.welcomePage.walkthroughs.openOnInstall': false,
  'workbench.enableExperiments': false,
  'workbench.colorTheme': 'Default Light Modern',
  'security.workspace.trust.startupPrompt': 'never',
  'chat.disableAIFeatures': true,
  'extensions.autoCheckUpdates': false,
  'json.schemaDownload.enable': false,
  'git.enabled': false,
  'telemetry.telemetryLevel': 'off',
  'files.autoSave': 'off',
  'editor.minimap.enabled': false,
};

const BROWSER_FLAGS = [
  ...'disable-gpu disable-quic no-first-run disable-background-networking disable-component-update disable-sync no-proxy-server'
    .split(' ')
    .map((flag) => `--${flag}`),
  '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1',
];

export function launchBrowser() {
  const onPath = process.env.PATH.split(delimiter).map((folder) => join(folder, 'chromium'));
  const executablePath = process.env.WSM_CHROMIUM ?? onPath.find(existsSync);
  if (!executablePath) throw new Error('These tests need chromium on the PATH, or its path in WSM_CHROMIUM.');
  return chromium.launch({ executablePath, args: BROWSER_FLAGS });
}

export const screenshot = (page, name, options = {}) =>
  page.screenshot({ path: join(SCREENSHOTS, `${name}.png`), ...options });

/** The editor draws spaces as U+00A0. */
export const textOf = async (locator) => (await locator.allInnerTexts()).join('\n').replaceAll('\u00a0', ' ');

export async function startEditor({ isTrusted = true } = {}) {
  execFileSync('bash', [join(__dirname, 'setup-code-server.sh'), INSTALLATION], {
    stdio: ['ignore', 'ignore', 'inherit'],
  });
  const home = mkdtempSync(join(tmpdir(), 'wsm-editor-'));
  const setSettings = (settings) =>
    writeFileSync(join(home, 'data/User/settings.json'), JSON.stringify({ ...SETTINGS, ...settings }));
  mkdirSync(join(home, 'data/User'), { recursive: true });
  writeFileSync(join(home, 'config.yaml'), 'auth: none\n');
  setSettings({});

  const program = join(INSTALLATION, 'bin', 'code-server');
  const common = [
    '--config',
    join(home, 'config.yaml'),
    '--user-data-dir',
    join(home, 'data'),
    '--extensions-dir',
    join(home, 'extensions'),
  ];
  const env = { ...process.env, XDG_DATA_HOME: home, XDG_CONFIG_HOME: home, XDG_CACHE_HOME: home };
  execFileSync(program, [...common, '--install-extension', join(ROOT, 'wsm.vsix')], { env });
  const flags =
    '--bind-addr 127.0.0.1:0 --auth none --disable-telemetry --disable-update-check --disable-getting-started-override --disable-proxy'.split(
      ' ',
    );
  const server = spawn(program, [...common, ...flags, ...(isTrusted ? ['--disable-workspace-trust'] : [])], {
    env,
    detached: true,
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  const url = await new Promise<string>((resolve, reject) => {
    server.stdout.on('data', (chunk) => {
      const address = /listening on (http:\/\/[\d.:]+)/.exec(chunk)?.[1];
      if (address) resolve(address);
    });
    server.on('exit', () => reject(new Error('code-server ended before it listened.')));
  });

  const browser = await launchBrowser();
  const page = await browser.newPage({ viewport: { width: 1280, height: 860 } });
  // Unsaved text makes the window ask before it is left.
  page.on('dialog', (dialog) => dialog.accept());
  page.setDefaultTimeout(40_000);
  const code = () =>
    page.locator('.editor-instance .monaco-editor:is([data-uri$=".wsm"], [data-uri^="untitled"])').first();

  const choose = async (label, timeout?) => {
    await page.locator('.quick-input-list .monaco-list-row', { hasText: label }).first().click({ timeout });
  };
  // The palette closes when something else takes the focus, as a panel that is still opening does.
  const command = (name) =>
    eventually(async () => {
      await page.keyboard.press('F1');
      await page.locator('.quick-input-box input').fill(`>${name}`, { timeout: 4000 });
      await choose(name, 4000);
    });
  /** The middle of the first character of `words`, in the last line that has them. */
  const pointAt = (words) =>
    code().evaluate((editor, wanted) => {
      const lines = [...editor.querySelectorAll('.view-line')].sort((a, b) => b.offsetTop - a.offsetTop);
      const line = lines.find(({ textContent }) => textContent.replaceAll('\u00a0', ' ').includes(wanted));
      let offset = line.textContent.replaceAll('\u00a0', ' ').indexOf(wanted);
      const walker = document.createTreeWalker(line, NodeFilter.SHOW_TEXT);
      while (walker.nextNode() && offset >= walker.currentNode.length) offset -= walker.currentNode.length;
      const range = new Range();
      range.setStart(walker.currentNode, offset);
      range.setEnd(walker.currentNode, offset + 1);
      const { x, y, width, height } = range.getBoundingClientRect();
      return { x: x + width / 2, y: y + height / 2 };
    }, words);

  return {
    page,
    home,
    workspace: '',
    choose,
    command,
    setSettings,
    lens: (title) => code().locator('.codelens-decoration > *', { hasText: title }).first(),
    /** VS Code draws its lenses anew at each refresh, and loses a click that falls across one. */
    async clickLens(title) {
      const staysPut = (element) => new Promise((resolve) => setTimeout(() => resolve(element.isConnected), 1000));
      while (!(await this.lens(title).evaluate(staysPut)));
      await this.lens(title).click();
    },
    text: () => textOf(code().locator('.view-line')),
    /** Opens a file in a new workspace with the examples and the airports, where nothing is left of another test. */
    async open(name, content?, copied = []) {
      const workspace = join(mkdtempSync(join(home, 'test-')), 'work');
      this.workspace = workspace;
      cpSync(EXAMPLES, workspace, { recursive: true });
      cpSync(join(ROOT, 'node_modules/vega-datasets/data/airports.csv'), join(workspace, 'airports.csv'));
      for (const file of copied) cpSync(file, join(workspace, basename(file)));
      if (content !== undefined) writeFileSync(join(workspace, name), content);
      const payload = JSON.stringify([['openFile', `vscode-remote://${new URL(url).host}${join(workspace, name)}`]]);
      await page.goto(`${url}/?folder=${encodeURIComponent(workspace)}&payload=${encodeURIComponent(payload)}`);
      await page.locator(`.editor-instance .monaco-editor[data-uri$="${name}"] .view-line`).first().waitFor();
    },
    async click(words) {
      const { x, y } = await pointAt(words);
      await page.mouse.click(x, y);
    },
    async hover(words) {
      const { x, y } = await pointAt(words);
      await page.mouse.move(x + 3, y + 1);
      await page.mouse.move(x, y, { steps: 4 });
      const contents = page.locator('.monaco-hover:not(.hidden) .hover-contents');
      await contents.first().waitFor();
      // A lens or a banner that comes late moves the line from under the pointer.
      if ((await pointAt(words)).y === y) return textOf(contents);
      await page.mouse.move(0, 0);
      await contents.first().waitFor({ state: 'hidden' });
      return this.hover(words);
    },
    /** All that the WSM channel has been sent, where the panel draws only its last lines. */
    output() {
      const logs = join(home, 'data', 'logs');
      const files = readdirSync(logs, { recursive: true }).filter((file) => /output_logging.*WSM\.log$/.test(file));
      return files.map((file) => readFileSync(join(logs, file), 'utf8')).join('');
    },
    async stop() {
      await browser.close();
      const exited = once(server, 'exit');
      process.kill(-server.pid, 'SIGKILL');
      await exited;
      rmSync(home, { recursive: true, force: true, maxRetries: 5 });
    },
  };
}

/** Clicks one of the report's buttons, takes the name that is offered, and reads the file. */
export async function savedFromReport({ page, workspace }, label, file) {
  await page
    .frameLocator('iframe.webview.ready')
    .frameLocator('#active-frame')
    .getByRole('button', { name: label })
    .click();
  await eventually(async () => expect(await page.locator('.quick-input-box input').inputValue()).toContain(file));
  await page.keyboard.press('Enter');
  const read = () => readFileSync(join(workspace, file), 'utf8');
  await eventually(() => expect(read()).not.toBe(''));
  return read();
}
