import { mkdirSync, symlinkSync, truncateSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Fault } from '../../server/src/base/diagnostic';
import { readVectors } from '../../server/src/data/cells/vectors';
import { readSheet } from '../../server/src/data/read';
import { folderWith, npy } from '../support/files';
import { awaitedJob, complaints, solved } from '../support/product';
import { cellsOf } from './support';

const CLEAN = 'shop,size,sales\nCafé “Süd”,12.5,1200.75\n"Mill, Old",8,980\n007,-3.25,15000\n';
const RECORDS = [
  { shop: 'Café “Süd”', size: 12.5, sales: 1200.75 },
  { sales: 980, shop: 'Mill, Old', size: 8 },
  { shop: '007', size: -3.25, sales: '15,000.0' },
];
const withSeparator = (mark) => CLEAN.replace(/,(?! )/g, mark);
const utf16 = (text) => Buffer.from(text, 'utf16le');

test.each(
  Object.entries({
    clean: CLEAN,
    'a byte-order mark': `\ufeff${CLEAN}`,
    'UTF-16LE': utf16(`\ufeff${CLEAN}`),
    'UTF-16BE': utf16(`\ufeff${CLEAN}`).swap16(),
    'UTF-16 with no mark': utf16(CLEAN),
    'Windows-1252': Buffer.from(CLEAN.replace('“', '\x93').replace('”', '\x94'), 'latin1'),
    CRLF: CLEAN.replaceAll('\n', '\r\n'),
    CR: CLEAN.replaceAll('\n', '\r'),
    'mixed line ends': CLEAN.replace('\n', '\r\n').replace('980\n', '980\r'),
    'a Markdown fence': `\`\`\`csv\n${CLEAN}\`\`\`\n`,
    tabs: withSeparator('\t'),
    pipes: withSeparator('|'),
    'a sep= line': `sep=~\r\n${withSeparator('~')}`,
    'decimal commas': withSeparator(';').replaceAll('.', ','),
    'decimal commas with points for thousands': withSeparator(';')
      .replaceAll('.', ',')
      .replace('1200', '1.200')
      .replace('15000', '15.000'),
    'thousands separators': CLEAN.replace('1200.75', '"1,200.75"').replace('15000', '"15,000"'),
    'narrow spaces for thousands, and a true minus': CLEAN.replace('15000', '15\u202f000').replace('-', '−'),
    'padded and quoted cells':
      'shop , "size" ,sales\n Café “Süd” ,"12.5", 1200.75 \n  "Mill, Old"  , 8,980\n"007",-3.25,15000',
    'a title and empty rows': `Sales, by shop\n\n,,\n${CLEAN.replace('980\n', '980\n\n,,\n')}\n\n`,
    'hundreds of empty rows first': ',,\n'.repeat(500) + CLEAN,
    'empty columns': CLEAN.replace(/^(?=.)/gm, ',').replaceAll('\n', ',,\n'),
    'an index column': CLEAN.split('\n')
      .map((line, at) => line && `${at || ''},${line}`)
      .join('\n'),
    'headers in another case': CLEAN.replace('shop,size', 'Shop,SIZE'),
    'decomposed accents': CLEAN.normalize('NFD'),
    JSON: JSON.stringify(RECORDS, null, 1),
    'JSON Lines': RECORDS.map((record) => JSON.stringify(record)).join('\r\n'),
  }),
)('%s gives the same result as the clean file', (_, content) => {
  const text =
    'ground g = load("data.txt", id: "shop") maximize total(g.size) + total(g.sales) + 0 * diversity(euclidean(g)) with k = 3, algorithm = "greedy", include = {"Café “Süd”"}';
  const { outcome } = solved('run', text, folderWith({ 'data.txt': content }));
  expect(outcome).toMatchObject({ selected: ['Café “Süd”', '007', 'Mill, Old'], gains: [1213.25, 14996.75, 988] });
});

test.each([
  ['a,v\nx,"1,234"\ny,"5,678"', 'decimal: "."', 6912],
  ['a;v\nx;1.234\ny;5.678', 'decimal: ","', 6912],
  ['1.5,2\n3,4', 'header: "none"', 6],
  ['v,v\n1,2\n3,4', 'header: "skip"', 6],
  [Buffer.from('a,v\n\xcc\xee\xf1\xea\xe2\xe0,2', 'latin1'), 'encoding: "windows-1250"', 2],
])('an ambiguous file is refused with the option that settles it: %#', (content, option, value) => {
  const folder = folderWith({ 'a.csv': content });
  expect(complaints('ground g = load("a.csv") maximize total(g.v) with k = 1', folder)[0].message).toContain(option);
  expect(
    solved(
      'solve',
      `ground g = load("a.csv", ${option}) maximize total(g.${option.startsWith('header') ? 'c2' : 'v'}) with k = 2`,
      folder,
    ).outcome.value,
  ).toBeCloseTo(value);
});

test('quoted cells keep their quotes, separators and line breaks, and rows know their lines', () => {
  const content = 'a,b\r\n"say, ""hi""","two\r\nlines"\r\n\r\n5" nail,\r\n';
  expect(cellsOf(content)).toEqual([
    ['a', 'b'],
    ['say, "hi"', 'two\r\nlines'],
    ['5" nail', ''],
  ]);
  expect(readSheet(Buffer.from(content), 'a.csv').columns[0].place(1).words).toBe('a.csv line 5');
});

test('one column, aligned columns, numbered headers and JSON as written are each read as meant', () => {
  expect(cellsOf('v\n1,5\n2,25')).toEqual([['v'], ['1,5'], ['2,25']]);
  expect(cellsOf('name\nNew York\nSan Juan')).toEqual([['name'], ['New York'], ['San Juan']]);
  expect(cellsOf(' x    y\n 1  2.5\n10    3')).toEqual([
    ['x', 'y'],
    ['1', '2.5'],
    ['10', '3'],
  ]);
  expect(cellsOf('country,2019,2020\nChad,1,2')[0]).toEqual(['country', '2019', '2020']);
  expect(cellsOf('[{"id": 1.50, "t": ["a", "b"]}, {"n": NaN, "t": {"x": 1}}]', {}, 'a.json')).toEqual([
    ['id', 't', 'n'],
    ['1.50', 'a; b', ''],
    ['', '{"x": 1}', 'NaN'],
  ]);
});

test("a spreadsheet's row of totals is pointed out", () => {
  expect(complaints('let t = load("a.csv")', folderWith({ 'a.csv': `${CLEAN}Total,17.25,17180.75\n` }))).toMatchObject([
    { severity: 'warning', code: 'totals-row', message: expect.stringContaining('a.csv line 5') },
  ]);
});

const NPY_TYPES = {
  f4: 'Float',
  f8: 'Double',
  i2: 'Int16',
  i4: 'Int32',
  i8: 'BigInt64',
  u2: 'UInt16',
  u4: 'UInt32',
  u8: 'BigUInt64',
};

test.each(Object.keys(NPY_TYPES))('.npy of %s is read in each version, byte order and layout', (type) => {
  for (const [version, order, fortran] of [
    [1, '<', false],
    [2, '>', false],
    [3, '<', true],
    [1, '>', true],
  ]) {
    const data = Buffer.alloc(6 * Number(type[1]));
    for (const [at, value] of (fortran ? [1, 4, 2, 5, 3, 600] : [1, 2, 3, 4, 5, 600]).entries()) {
      data[`write${NPY_TYPES[type]}${order === '<' ? 'LE' : 'BE'}`](
        type.match(/[iu]8/) ? BigInt(value) : value,
        at * Number(type[1]),
      );
    }
    expect([
      ...readVectors(readSheet(npy(order + type, [2, 3], data, { version, fortran }), 'a.npy').columns, 2),
    ]).toEqual([1, 2, 3, 4, 5, 600]);
  }
});

test('.npy of booleans, bytes and half floats, in one dimension', () => {
  const read = (type, ...bytes) => cellsOf(npy(type, [2], Buffer.of(...bytes)), {}, 'a.npy').flat();
  expect([read('|b1', 1, 0), read('|i1', 255, 7), read('<f2', 0, 0x3e, 0, 0xc5)]).toEqual([
    ['c1', '1', '0'],
    ['c1', '-1', '7'],
    ['c1', '1.5', '-5'],
  ]);
});

function refusal(content, name) {
  try {
    const { columns, rowCount } = readSheet(Buffer.from(content), name);
    readVectors(columns, rowCount);
    return '';
  } catch (error) {
    if (error instanceof Fault) return error.fullMessage;
    throw error;
  }
}

test.each([
  ['a.xls', Buffer.of(0xd0, 0xcf, 0x11, 0xe0), 'save it as .xlsx'],
  ['a.csv', 'PAR1\x15rest', 'cut short'],
  ['a.npy', npy('|O', [2], Buffer.alloc(9)), 'pickled'],
  ['a.pkl', Buffer.of(0x80, 4, 0x95), 'pickle'],
  ['a.npy', npy('<f8', [2, 2, 2], Buffer.alloc(64)), 'reshape'],
  ['a.npy', npy('<f8', [9], Buffer.alloc(8)), 'ends before'],
  ['a.npy', npy('<f8', [1e12, 3], Buffer.alloc(8)), 'limit'],
  ['a.csv', 'a,b\n1,"2\n3,4', 'line 2: a quote is never closed'],
  ['a.csv', 'a,b\n1,2\n3,4,5\n6,7', 'line 3 has 3 cells'],
  ['a.csv', 'a;b\n1,5;1\n2.5;1', 'different decimal marks'],
  ['a.csv', 'a,b\n0x10,1', '"0x10" is not a number'],
  ['a.csv', 'a,b\n', 'no rows'],
  ['a.json', '[{"a": 1},\n{"a" 2}]', 'line 2'],
  ['a.json', `[{"a": ${'['.repeat(100_000)}`, 'closing bracket'],
])('what cannot be read is refused with its cause: %s %#', (name, content, words) => {
  expect(refusal(content, name)).toContain(words);
});

test('no mutation of a file crashes a reader', () => {
  const samples = [
    ['a.csv', CLEAN],
    ['a.csv', utf16(`\ufeff${withSeparator(';')}`)],
    ['a.txt', 'x y\n1 2\n3 4'],
    ['a.json', JSON.stringify(RECORDS)],
    ['a.npy', npy('>f4', [2, 2], Buffer.alloc(16, 63))],
  ];
  const byte = fc.oneof(fc.nat(255), fc.constantFrom(...Buffer.from('",;\n\r\t []{}().9-')));
  const edits = fc.array(fc.tuple(fc.nat(200), fc.nat(6), fc.array(byte, { maxLength: 3 })), {
    minLength: 1,
    maxLength: 6,
  });
  const property = fc.property(fc.constantFrom(...samples), edits, ([name, content], changes) => {
    const bytes = [...Buffer.from(content)];
    for (const [at, cut, added] of changes) bytes.splice(at % (bytes.length + 1), cut, ...added);
    expect(refusal(bytes, name)).not.toMatch(/undefined|\[object/);
  });
  fc.assert(property, { seed: 5, numRuns: 6000 * Number(process.env.PROPERTY_RUNS ?? 1) });
});

test('a file past the size limit is refused before it is read', async () => {
  const folder = folderWith({ 'big.csv': '', 'big.npy': '' });
  truncateSync(join(folder, 'big.csv'), 2 ** 30);
  truncateSync(join(folder, 'big.npy'), 2 ** 31);
  const [tooLarge] = (await awaitedJob('check', 'ground g = load("big.npy")', folder)).diagnostics;
  expect(tooLarge.hint).toContain('32-bit floats');
  expect((await awaitedJob('check', 'let t = load("big.csv")', folder)).diagnostics).toMatchObject([
    { code: 'too-large', message: expect.stringContaining('500 MiB') },
  ]);
});

test('in Restricted Mode nothing outside the workspace is read, not even through a link', async () => {
  const outer = folderWith({ 'secret.csv': CLEAN, 'work/sub/own.csv': CLEAN });
  const folder = join(outer, 'work');
  mkdirSync(join(outer, 'work-other'));
  symlinkSync(outer, join(folder, 'up'), 'junction');
  const codes = async (path) =>
    (
      await awaitedJob('check', `let t = load("${path}")`, folder, { access: { folder, confinedTo: [folder] } })
    ).diagnostics.map(({ code }) => code);
  expect(
    await Promise.all(['sub\\own.csv', '../secret.csv', 'up/secret.csv', '../work-other/a.csv'].map(codes)),
  ).toEqual([[], ['restricted'], ['restricted'], ['restricted']]);
});
