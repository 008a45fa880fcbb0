import { spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { onTestFinished } from 'vitest';

export const ROOT = join(__dirname, '..', '..');
export const WSM = join(ROOT, 'dist', 'wsm.js');
export const EXAMPLES = join(ROOT, 'examples');

export const examples = readdirSync(EXAMPLES)
  .filter((name) => name.endsWith('.wsm'))
  .map((name) => ({ name, text: readFileSync(join(EXAMPLES, name), 'utf8') }));

/** A folder that lasts for one test. Its name has a space and an accent, as users' folders do. */
export function folderWith(files = {}) {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), 'wsm tést ')));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return folder;
}

export function wsm(folder, ...args) {
  const { status, stdout, stderr } = spawnSync(process.execPath, [WSM, ...args], { cwd: folder, encoding: 'utf8' });
  return { status, stdout, stderr, json: args.includes('--json') && stdout ? JSON.parse(stdout) : undefined };
}

export function npy(descr, shape, data, { version = 1, fortran = false } = {}) {
  const header = `{'descr': '${descr}', 'fortran_order': ${fortran ? 'True' : 'False'}, 'shape': (${shape.join(', ')},), }\n`;
  const length = Buffer.alloc(version === 1 ? 2 : 4);
  length.writeUInt16LE(header.length);
  return Buffer.concat([Buffer.from('\x93NUMPY', 'latin1'), Buffer.of(version, 0), length, Buffer.from(header), data]);
}

/** Points in general position, as CSV. */
export const scatter = (count) =>
  `name,x,y\n${Array.from({ length: count }, (_, row) => `p${row},${Math.sin(row * 12.9898).toFixed(5)},${Math.sin(row * row * 0.7823).toFixed(5)}`).join('\n')}\n`;
