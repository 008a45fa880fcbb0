import * as fs from 'node:fs';
import { join } from 'node:path';
import { afterEach, expect, test, vi } from 'vitest';
import { requireWritable, writeWhole } from '../../server/src/data/files';
import { folderWith } from '../support/files';

// No mode stops root, and only Windows locks a file, so the system's refusals are played here.
vi.mock('node:fs', { spy: true });
afterEach(() => {
  vi.resetAllMocks();
  vi.unstubAllGlobals();
});

const refuse = (call, code, syscall) =>
  vi.mocked(call).mockImplementationOnce(() => {
    throw Object.assign(new Error(code), { code, syscall });
  });

test.each([
  ['a folder that takes no new file', fs.writeFileSync, 'EACCES', 'permission is denied'],
  ['a disk that is read-only', fs.openSync, 'EROFS', 'the disk is read-only'],
  ['a file that Excel holds', fs.openSync, 'EBUSY', 'it is open in another program, such as Excel'],
])('%s is refused before the run', (_, call, code, reason) => {
  const folder = folderWith({ 'old.csv': 'old' });
  requireWritable(join(folder, 'old.csv'), []);
  refuse(call, code, 'open');
  expect(() => requireWritable(join(folder, 'old.csv'), [])).toThrow(reason);
  expect(fs.readdirSync(folder)).toEqual(['old.csv']);
  expect(fs.readFileSync(join(folder, 'old.csv'), 'utf8')).toBe('old');
});

test('a file that Excel opened during the run is named as held, and stays as it was', () => {
  const folder = folderWith({ 'old.csv': 'old' });
  vi.stubGlobal('process', { ...process, platform: 'win32' });
  refuse(fs.renameSync, 'EPERM', 'rename');
  expect(() => writeWhole(join(folder, 'old.csv'), 'new')).toThrow('it is open in another program, such as Excel');
  expect(fs.readdirSync(folder)).toEqual(['old.csv']);
});
