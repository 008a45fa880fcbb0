import { expect, test } from 'vitest';
import { analyze } from '../../server/src/model/analyze';
import { format } from '../../server/src/syntax/format';
import { parse } from '../../server/src/syntax/parse';
import { folderWith } from '../support/files';
import { forSeeds, upTo } from '../support/instances';
import { applyEdits, complaints, solved, TABLE, tablesIn } from '../support/product';

const named = (text, name, folder?) => analyze(text, tablesIn(folder)).scope.get(name).value;
const idsOf = ({ items }) => upTo(items.ids().count).map(items.ids().at);
const cellsOf = ({ column, table }) => upTo(table.items.ids().count).map(column().text);

/** A random expression with the fewest brackets, and its value on a row, where null is missing. */
function draw(roll, depth, isCondition) {
  const both = (compute) => (a, b) => (a === null || b === null ? null : Number(compute(a, b)) + 0);
  const joined = (level, sign, compute, left, right) => {
    const shown = (part, least) => (part.level < least ? `(${part.text})` : part.text);
    const text = `${shown(left, level === 2 ? 3 : level)} ${sign} ${shown(right, level + 1)}`;
    return { level, text, at: (row) => compute(left.at(row), right.at(row)) };
  };
  const number = () => draw(roll, depth - 1, false);
  const condition = () => draw(roll, depth - 1, true);
  if (isCondition && depth > 1 && roll.random() < 0.6) {
    const or = (a, b) => (a === 1 || b === 1 ? 1 : a === null || b === null ? null : 0);
    const and = (a, b) => (a === 0 || b === 0 ? 0 : a === null || b === null ? null : 1);
    return joined(
      ...roll.pick([
        [0, 'or', or],
        [1, 'and', and],
      ]),
      condition(),
      condition(),
    );
  }
  if (isCondition) {
    const [sign, holds] = roll.pick([
      ['<', (a, b) => a < b],
      ['<=', (a, b) => a <= b],
      ['>', (a, b) => a > b],
      ['>=', (a, b) => a >= b],
      ['==', (a, b) => a === b],
      ['!=', (a, b) => a !== b],
    ]);
    return joined(2, sign, both(holds), number(), number());
  }
  if (depth <= 0) {
    const name = roll.pick(['a', 'b', 'and']);
    return { level: 9, text: `t.${name}`, at: (row) => row[name] };
  }
  const constant = { level: 9, text: '2', at: () => 2 };
  const [level, sign, compute] = roll.pick([
    [3, '+', (a, b) => a + b],
    [3, '-', (a, b) => a - b],
    [4, '*', (a, b) => a * b],
  ]);
  return joined(level, sign, both(compute), number(), roll.pick([number, condition, () => constant])());
}

test('columns, conditions and filters follow their plain meaning, with missing cells as in SQL', () => {
  forSeeds(200, (roll) => {
    const cell = () => roll.pick([null, 0, 0, 1, -1, 2.5, 1e9, 1e-9]);
    const rows = upTo(8).map(() => ({ a: cell(), b: cell(), and: cell() }));
    const lines = rows.map(
      (row, at) =>
        `| r${at} | ${Object.values(row)
          .map((one) => one ?? roll.pick(['', 'NA']))
          .join(' | ')} |`,
    );
    const { text: written, at } = draw(roll, roll.between(1, 4), true);
    const text = `let t =\n| id | a | b | and |\n${lines.join('\n')}\nlet c = ${written}\nlet kept = filter(t, c)`;
    expect(cellsOf(named(text, 'c')), text).toEqual(rows.map((row) => String(at(row) ?? '')));
    expect(idsOf(named(text, 'kept'))).toEqual(rows.flatMap((row, place) => (at(row) === 1 ? [`r${place}`] : [])));
    expect(format(parse(`let c = ${written.replace(/ ([^\w\s]+) /g, '$1')}`))).toBe(`let c = ${written}\n`);
  });
});

test('and and or are still names', () => {
  const text = `${TABLE}let and = g.x > 0\nlet or = g.y > 2\nlet c = and and or or or\nmaximize or: total(c) with k = 4, exclude = {d}`;
  expect(solved('solve', text).outcome.value).toBe(1);
});

const FILES = {
  'shops.csv': 'shop,country,rent,staff,depot\nash,NA,400,2,NA\nelm,US,,0,FR\nfir,,250,5,US\nyew,US,900,3,US\n',
  'rates.csv': 'country,rate,rent\nUS,2,1\nNA,3,1\n',
  'genes.csv': 'gene,s1,s2\ng1,1,oops\ng2,3,4\n',
};
const SHOPS = 'ground t = load("shops.csv", id: "shop")\nlet rates = load("rates.csv", id: "country")\n';

test.each([
  ['t.country == "NA"', ['1', '0', '', '0']],
  ['" US " != t.country', ['1', '0', '', '0']],
  ['t.country == t.depot', ['1', '0', '', '1']],
  ['t.staff * 0.1 <= 0.3', ['1', '1', '0', '1']],
  [`t.staff * ${Math.fround(0.2)} / 2 == 0.2`, ['1', '0', '0', '0']],
  ['max(t.rent, 300) / 2', ['200', '', '150', '450']],
  ['join(t, rates, on: t.country).rate * t.staff', ['6', '0', '', '6']],
  ['transpose(t[rent, staff]).fir', ['250', '5']],
])('%s', (expression, cells) => {
  expect(cellsOf(named(`${SHOPS}let c = ${expression}`, 'c', folderWith(FILES)))).toEqual(cells);
});

test('rows keep their numbers through two filters', () => {
  const text =
    'let t = load("shops.csv")\nlet u = filter(t, t.staff > 0)\nground v = filter(u, u.rent > 300)\nmaximize total(v.rent) with k = 1, exclude = {4}';
  expect(solved('solve', text, folderWith(FILES)).outcome.selected).toEqual(['1']);
});

test.each([
  ['maximize total(t.staff + t.rent * 12) with k = 1', 'missing-cell', /shops\.csv line 3, column "rent"/],
  ['maximize total(t.staff) with cost = t.staff - 1, budget = 1', 'negative-number', /line 3, column "t.staff - 1"/],
  ['let c = 1 / t.staff', 'not-finite', /"elm".*t?\.?staff is 0/],
  ['let c = t.country * 2', 'not-a-number', /line 3, column "country"/],
  ['let c = t.country < "US"', 'wrong-type', /country.*only == and !=/],
  ['let c = t.rent * rates.rate', 'wrong-table', /column of rates/],
  ['let c = filter(t, t.staff)', 'not-a-condition', /line 2, column "staff"/],
  ['let c = t.country == "US" or "FR"', 'wrong-type', /each comparison in full/],
  ['ground c = filter(t, t.staff > 9)', 'empty-table', /No row meets/],
  ['let c = join(t, rates, on: t.country).rent', 'ambiguous-column', /Before a join/],
  [
    'let c = coverage(within(euclidean(t.staff, filter(t, t.staff > 9).staff), radius: 1))',
    'no-targets',
    /keeps no row/,
  ],
  ['let c = gower(join(t, rates, on: t.country))', 'ambiguous-column', /"rent"/],
  ['let c = join(t, rates)', 'nothing-joined', /"ash".*"US", "NA"/],
  ['let c = join(rates, load("shops.csv", id: "depot"))', 'repeated-id', /"US"/],
  ['maximize total(join(t, rates, on: t.country).rate) with k = 1', 'missing-cell', /line 4.*no row in rates.*"rate"/],
  [
    'ground c = transpose(load("genes.csv", id: "gene"))\nmaximize total(c.g1) with k = 1',
    'not-a-number',
    /genes\.csv line 2, column "s2"/,
  ],
])('%s: %s', (statement, code, message) => {
  expect(complaints(SHOPS + statement, folderWith(FILES))).toMatchObject([
    { code, message: expect.stringMatching(message) },
  ]);
});

test.each([
  ['filter(t, t.staff = 2)', 'filter(t, t.staff == 2)'],
  ['t.staff > 1 && t.staff < 4', 't.staff > 1 and t.staff < 4'],
  ['t.staff > 1 || t.staff < 4', 't.staff > 1 or t.staff < 4'],
  ['t.staff > 1 AND t.staff < 4', 't.staff > 1 and t.staff < 4'],
  ['t.staff <> 1', 't.staff != 1'],
  ['t.staff => 1', 't.staff >= 1'],
  ['t.staff ≥ 1', 't.staff >= 1'],
  ['1 < t.staff <= 4', '1 < t.staff and t.staff <= 4'],
  ['t.country == US', 't.country == "US"'],
  ['t.country == "us"', 't.country == "US"'],
  ['join(t, load("rates.csv"), on: t.country)', 'join(t, load("rates.csv", id: "country"), on: t.country)'],
])('the fix of %s', (written, meant) => {
  const text = `${SHOPS}let c = ${written}`;
  const [{ fixes }] = complaints(text, folderWith(FILES));
  expect(applyEdits(text, fixes[0].edits)).toBe(`${SHOPS}let c = ${meant}`);
});

test('the fix for a missing cell works on an inline table', () => {
  const text = 'ground t =\n  | id | x |\n  | a | 1 |\n  | b | |\nmaximize total(t.x * 2) with k = 1';
  expect(solved('run', applyEdits(text, complaints(text)[0].fixes[0].edits)).outcome.selected).toEqual(['a']);
});

test('each row of a transposed table may have its own unit', () => {
  const text =
    'let t =\n| what | a | b |\n| rent | $5 | $7 |\n| growth | 2% | 4% |\nlet u = transpose(t)\nlet c = u.rent * u.growth * 100';
  expect(cellsOf(named(text, 'c')).map(Number)).toEqual([expect.closeTo(10), expect.closeTo(28)]);
});
