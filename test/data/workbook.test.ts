import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { Fault } from '../../server/src/base/diagnostic';
import { readSheet } from '../../server/src/data/read';
import { loadedSheet } from '../../server/src/data/source';
import { complete } from '../../server/src/ide/completion';
import { analyze } from '../../server/src/model/analyze';
import { dice, upTo } from '../support/instances';

const bytesOf = (name) => readFileSync(join(__dirname, 'workbooks', name));
const read = async (name, options = {}, bytes = bytesOf(name)) => readSheet(bytes, name, options);

test.each(['openpyxl', 'xlsxwriter', 'inline-1904', 'pandas'])('%s.xlsx gives what was written', async (name) => {
  const { columns, rowCount } = await read(`${name}.xlsx`);
  const named = columns.filter((column) => column.name !== '');
  expect(named.map((column) => [column.name, ...upTo(rowCount).map(column.text)])).toEqual([
    ['code', '007', '12345678901234', 'NA'],
    ['name', 'Ash & <Elm>', 'two\nlines', '東京'],
    ['rent', '1.234', '', '1e-7'],
    ['since', '2024-02-29', '1999-12-31T23:30:00', ''],
    ['open', 'true', 'false', 'true'],
  ]);
  expect([2, 4].map((at) => Array.from(named[at].numbers().values))).toEqual([
    [1.234, Number.NaN, 1e-7],
    [1, 0, 1],
  ]);
});

test('a sheet is chosen by name, offered after sheet:, and named in errors', async () => {
  const sheet = await read('openpyxl.xlsx');
  expect(sheet.columns[0].place(0).words).toBe('openpyxl.xlsx sheet "Shops & co" row 4');
  expect((await read('openpyxl.xlsx', { sheet: 'old' })).columns[0].name).toBe('x');
  await expect(read('openpyxl.xlsx', { sheet: 'New' })).rejects.toMatchObject({
    details: { hint: 'Its sheets are "Cover", "Old" and "Shops & co".' },
  });
  const text = 'let t = load("a.xlsx", sheet: "")';
  const analysis = analyze(text, { outline: () => loadedSheet(sheet, '').outline });
  expect(complete({ analysis }, text.length - 2, () => []).map(({ label }) => label)).toEqual([
    'Cover',
    'Old',
    'Shops & co',
  ]);
});

test('a locked, cut or swelling workbook is refused by name', async () => {
  await expect(read('locked.xlsx')).rejects.toThrow('locked.xlsx is protected by a password');
  const whole = bytesOf('pandas.xlsx');
  await expect(read('a.xlsx', {}, whole.subarray(0, 3000))).rejects.toThrow('a.xlsx is damaged or cut short');
  const declaring = (size) => {
    const bytes = Buffer.from(whole);
    // The central directory has a part's unpacked size 22 bytes before its name.
    bytes.writeUInt32LE(size, bytes.lastIndexOf('xl/worksheets/sheet1.xml') - 22);
    return read('a.xlsx', {}, bytes);
  };
  await expect(declaring(2 ** 31)).rejects.toThrow('expands to more than 500 MiB');
  await expect(declaring(100)).rejects.toThrow('damaged');
});

test('a changed byte gives the same table or a message', async () => {
  const cellsOf = ({ columns, rowCount }) => columns.map((column) => [column.name, ...upTo(rowCount).map(column.text)]);
  const whole = cellsOf(await read('xlsxwriter.xlsx'));
  for (const seed of upTo(300)) {
    const [bytes, { between }] = [bytesOf('xlsxwriter.xlsx'), dice(seed)];
    bytes[between(4, bytes.length - 1)] ^= between(1, 255);
    const outcome = await read('a.xlsx', {}, bytes).then(cellsOf, (error) => error);
    if (!(outcome instanceof Fault)) expect(outcome, `seed ${seed}`).toEqual(whole);
  }
});

test('merged labels fill their rows, stored numbers keep their point, and a placeholder is no 0', async () => {
  const [zone, total, x, twice] = (await read('written.xlsx')).columns;
  expect([zone, total, twice].map(({ text }) => upTo(3).map(text).join())).toEqual(['north,north,south', '9,,4', ',,']);
  expect(Array.from(x.numbers().values)).toEqual([1.125, 2.5, 3]);
  expect(twice.place(0).words).toContain('a formula with no value yet');
});
