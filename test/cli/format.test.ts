import { chmodSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { folderWith, wsm } from '../support/files';

const bytes = (raw) => Buffer.from(raw, 'latin1');
const fromHex = (hex) => Buffer.from(hex, 'hex').toString('latin1');

test.each([
  ['Windows-1252', '', 'Caf\xe9 \x80 \x93x\x94', ''],
  ['Windows-1250, taken for Windows-1252', '', '\xa3\xf3d\xbf', ''],
  ['a double-byte letter that ends like a no-break space', '', 'ab\xe9\xa0', ''],
  ['Shift_JIS with a letter that has two codes, and Ctrl-Z', '', fromHex('82e882f182b2955c81e0879082a0'), '\x1a'],
  ['GBK', '', fromHex('b1b1bea9c9cfbaa3b9e3d6ddc9eedbdaccecbdf2d6d8c7ec'), ''],
  ['UTF-8 with two marks, and Ctrl-Z', '\xef\xbb\xbf\xef\xbb\xbf', 'Caf\xc3\xa9', '\x1a'],
])('formatting keeps the bytes of %s', (_, before, words, after) => {
  const folder = folderWith({ 'a.wsm': bytes(`${before}let  a="${words}"   # ${words}\r\n${after}`) });
  expect(wsm(folder, 'format', 'a.wsm').status).toBe(0);
  expect(readFileSync(join(folder, 'a.wsm'), 'latin1')).toBe(`${before}let a = "${words}" # ${words}\r\n${after}`);
  expect(wsm(folder, 'format', '--check', 'a.wsm').status).toBe(0);
});

test.skipIf(process.platform === 'win32').each([0o666, 0o775, 0o600])('formatting keeps the mode %i', (mode) => {
  const folder = folderWith({ 'a.wsm': 'let  a=1' });
  chmodSync(join(folder, 'a.wsm'), mode);
  expect(wsm(folder, 'format', 'a.wsm').stdout).toContain('formatted');
  expect(statSync(join(folder, 'a.wsm')).mode & 0o777).toBe(mode);
});
