import fc from 'fast-check';
import Papa from 'papaparse';
import { expect, onTestFinished, test } from 'vitest';
import { LIMITS } from '../../server/src/base/limits';
import { folderWith } from '../support/files';
import { solved } from '../support/product';
import { cellsOf, sheetOf, tableOf } from './support';

test.each([
  ['a\tb\tv\np\t"Big\t1\nq\tsmall\t2\nr\t12"\t3\n', 'a|b|v / p|"Big|1 / q|small|2 / r|12"|3'],
  ['a\tv\tb\r\np\t1\t"Big\r\nq\t2\t12"\r\n', 'a|v|b / p|1|"Big / q|2|12"'],
  ['a\tb\n"p\tx\nq\ty\nr"\tz\n', 'a|b / "p|x / q|y / r"|z'],
  ['a\tb\tv\np\t"Big" one\t1\nq\t"never\t2\n', 'a|b|v / p|"Big" one|1 / q|"never|2'],
  ['a\tb\tv\np\tred\t1\nq\t"\t2\nr\t"\t3\n', 'a|b|v / p|red|1 / q|"|2 / r|"|3'],
  ['a\tb\tv\n"p\t12"\t1\nq\tx\t2\n', 'a|b|v / "p|12"|1 / q|x|2'],
  ['a\tb\tv\np\t"Big\t1\nq\t"x\ty"\t2\n', 'a|b|v / p|"Big|1 / q|x\ty|2'],
  ['a,b,v\np,1,"Big\nq,2",x\n', 'a|b|v / p|1|"Big / q|2"|x'],
  ['a;b;v\np;"Big;1,5\nq;x;2\n', 'a|b|v / p|"Big|1,5 / q|x|2'],
])('a quote is text where the lines are whole rows: %j', (content, table) => {
  expect(tableOf(content)).toBe(table);
});

test('a quoted cell whose lines look like rows is one cell', () => {
  const line = fc.tuple(fc.constantFrom('Dock', 'p'), fc.nat(99), fc.constantFrom('Leeds', '4'));
  const notes = fc.array(fc.array(line, { minLength: 1, maxLength: 3 }), { minLength: 1, maxLength: 4 });
  const property = fc.property(notes, fc.constantFrom(',', ', ', ';', '|'), (drawn, mark) => {
    const rows = drawn.map((lines, at) => [
      `r${at}`,
      `${at}`,
      ['To', ...lines.map((one) => one.join(mark))].join('\n'),
    ]);
    const table = [['id', 'v', 'note'], ...rows];
    expect(cellsOf(Papa.unparse(table, { delimiter: mark[0], newline: '\n' }))).toEqual(table);
  });
  fc.assert(property, { seed: 4, numRuns: 300 });
});

test('a quoted cell that could as well be rows is pointed out, and prose is not', () => {
  expect(sheetOf('a,b,v\np,"Big,1\nq,12",2\n').reading).toContain('lines 2 to 3 joined by a quoted cell');
  expect(sheetOf('a,v,to\np,1,"Mill\nDock Road, 4, Leeds"\n').reading.join()).not.toContain('joined');
});

test('properly quoted cells are read as written, with any separator', () => {
  const words = fc.array(fc.constantFrom('ab', 'c', ' ', '"', '\\', '\n', '\t', ',', ';'), { maxLength: 8 });
  const row = fc.tuple(fc.nat(99), words, fc.nat(99)).map(([n, parts, v]) => [`r${n}`, `x${parts.join('')}y`, `${v}`]);
  const property = fc.property(fc.array(row, { minLength: 1 }), fc.constantFrom('\t', ',', ';'), (rows, separator) => {
    const table = [['id', 'note', 'v'], ...rows];
    expect(cellsOf(Papa.unparse(table, { delimiter: separator }), { separator })).toEqual(table);
  });
  fc.assert(property, { seed: 3, numRuns: 1000 });
  expect(tableOf('n,at\n1,"Mill JobWorker\nAsh, Kent"\n2,x')).toBe('n|at / 1|Mill JobWorker\nAsh, Kent / 2|x');
});

test.each([
  ['# x,y\n1.5e+00,2\n3,4\n', 'x|y / 1.5e+00|2 / 3|4'],
  ['# x y\n1 2\n3 nan\n', 'x|y / 1|2 / 3|nan'],
  ['# x\ty\r\n1\t2\r\n3\t4\r\n', 'x|y / 1|2 / 3|4'],
  ['# run 7, cold; dry\n# \n# by me\n# x y\n1 2\n3 4\n# the end\n', 'x|y / 1|2 / 3|4'],
  ['# x, y\n1 2\n3 4\n', 'x|y / 1|2 / 3|4'],
  ['# x y\n1.5,2.5\n3,4\n', 'x|y / 1.5|2.5 / 3|4'],
  ['# wait time\n1.5\n2.5\n', 'wait time / 1.5 / 2.5'],
  ['# v\n1,5\n2,5\n', 'v / 1,5 / 2,5'],
  ['# name,v\np,1\nq,2\n', 'name|v / p|1 / q|2'],
  ['# made today, by me\nname,v\np,1\nq,2\n', 'name|v / p|1 / q|2'],
  ['#,v\n1,2\n3,4\n', '#|v / 1|2 / 3|4'],
  ['# v w\n1 2 3\n2 4 5\n', '#|v|w / 1|2|3 / 2|4|5'],
  ['# of beds,v\n1,2\n3,4\n', '# of beds|v / 1|2 / 3|4'],
  ['# of seat,v\n# 1,2\nx,4\n', '# of seat|v / # 1|2 / x|4'],
  ['# beds,# baths\n1,2\n3,4\n', '# beds|# baths / 1|2 / 3|4'],
  ['# beds,ward\n1,p\n3,q\n', '# beds|ward / 1|p / 3|q'],
])("NumPy's # is no part of a name, but a column's own is: %j", (content, table) => {
  expect(tableOf(content)).toBe(table);
});

test('comments are no header and no data, and rows below them know their lines', () => {
  const content = '# a note of some length\n# and one more\n1 2\n3 4\n';
  expect(() => sheetOf(content)).toThrow('no header');
  expect(tableOf(content, { header: 'none' })).toBe('c1|c2 / 1|2 / 3|4');
  expect(sheetOf('# note\n# x,y\n1,2\n').columns[0].place(0).words).toBe('a.txt line 3');
});

test.each([
  ['"a" "v"\n"1" "p q" 5\n"2" "r" NA\n', '|a|v / 1|p q|5 / 2|r|NA'],
  ['"a" "v"\n"9" "p, q" 5\n"4" "r, s" 6\n', '|a|v / 9|p, q|5 / 4|r, s|6'],
  ['"a, b" "v"\n"9" "p, q" 5,5\n"4" "r, s" 6,5\n', '|a, b|v / 9|p, q|5,5 / 4|r, s|6,5'],
  ['"x"\t"y"\n"Ash Vale"\t1\t2\n"Elm"\t3\t4\n', '|x|y / Ash Vale|1|2 / Elm|3|4'],
  ['"x","y"\n"7",1,2\n"3",3,4\n', '|x|y / 7|1|2 / 3|3|4'],
  ['x y\nash 1 2\nelm NA NA\noak 3 4\n', '|x|y / ash|1|2 / elm|NA|NA / oak|3|4'],
  ['a\tv\n3\tp q\t1\n8\tr\t2\n', '|a|v / 3|p q|1 / 8|r|2'],
  ['"x"\n"2" 1.5\n"5" 3\n"6" 4\n', '|x / 2|1.5 / 5|3 / 6|4'],
  ['"a" "b"\n"p q" "r"\n"s" "t"\n', 'a|b / p q|r / s|t'],
  ['"a" "v"\n"1" "24\\" wide" 5\n"2" "27\\"" 6\n"3" "C:\\d\\" 7\n', '|a|v / 1|24" wide|5 / 2|27"|6 / 3|C:\\d\\|7'],
  ['"a"\t"v"\n"1"\t"say \\"hi\\""\t5\n"2"\t"x"\t6\n', '|a|v / 1|say "hi"|5 / 2|x|6'],
])("R's write.table is read with its row names as an index: %j", (content, table) => {
  expect(tableOf(content)).toBe(table);
});

test.each([
  'sku\tprice\nlamp\t12\t2021\ndesk\t80\t2018\n',
  'shop_id\tprice\n1\t12\t2021\n2\t80\t2018\n',
  'shop\tprice\nlamp\t12\t\ndesk\t80\t3\n',
  '"town","people"\n"Ash",12,500\n"Elm",3,250\n',
  '"town","rate"\n"Ash",1,5\n"Elm",3,25\n',
])('a short header is refused where the first cells may be no row names: %j', (content) => {
  expect(() => sheetOf(content)).toThrow('has 3 cells, but its header has 2');
});

test('names of two words are not parted into row names and a column', () => {
  expect(tableOf('street address\n12 High Street\n7 Mill Lane\n')).toBe(
    'street address / 12 High Street / 7 Mill Lane',
  );
  expect(tableOf('town v\nAsh Vale 4\nCold Brook 9\n')).toBe('town v / Ash Vale 4 / Cold Brook 9');
});

test('a title, or a comma too many in every row, is not taken for row names', () => {
  expect(tableOf('"Sales"\n"a","v"\n"p",1\n"q",2\n')).toBe('a|v / p|1 / q|2');
  expect(tableOf('Sales\na\tv\np\t1\nq\t2\n')).toBe('a|v / p|1 / q|2');
  expect(() => sheetOf('id,v\n1,2,5\n2,3,5\n')).toThrow('has 3 cells');
});

test.each([
  ['a v pumps\np 1.5 3,5\nq 2 1,2\n', 'a|v|pumps / p|1.5|3,5 / q|2|1,2'],
  ['a,v,to;from\np,1,x;y\nq,2,y;z\n', 'a|v|to;from / p|1|x;y / q|2|y;z'],
  ['a;v;note\np;1,5\nq;2,5;x\nr;3,5\ns;4,5;y\nt;5,5;z\n', 'a|v|note / p|1,5| / q|2,5|x / r|3,5| / s|4,5|y / t|5,5|z'],
])("one column's marks are not taken for the separator: %j", (content, table) => {
  expect(tableOf(content)).toBe(table);
});

test("pandas' leftover indexes are left out of a table's vectors", () => {
  const csv = ',Unnamed: 0.2,Unnamed: 0.1.1,Unnamed: 0_x,Unnamed: 0,x,y\n0,0,0,0,0,0,0\n1,9,8,7,6,3,4\n';
  const text = 'ground g = load("a.csv") maximize diversity(euclidean(g)) with k = 2';
  expect(solved('solve', text, folderWith({ 'a.csv': csv })).outcome.value).toBe(5);
});

test('the row limit counts rows, not lines', () => {
  const { items } = LIMITS;
  onTestFinished(() => void Object.assign(LIMITS, { items }));
  Object.assign(LIMITS, { items: 5 });
  const file = (rows) => `a,b\n${'12" x,"one\ntwo ""2""\nthree"\n,\n\n'.repeat(rows)}`;
  expect(sheetOf(file(5)).rowCount).toBe(5);
  expect(() => sheetOf(file(6))).toThrow('more than 5 items');
});
