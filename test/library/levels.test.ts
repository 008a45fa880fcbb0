import { expect, test } from 'vitest';
import { oracleFor } from '../../server/src/engine/compose';
import { valueOn } from '../../server/src/engine/objective';
import { folderWith } from '../support/files';
import { exactly, minus, ONE, over, plus, rounded, signOf, times, total } from '../support/fractions';
import { forSeeds, subsets, sum, upTo } from '../support/instances';
import { applyEdits, checked, complaints, solved } from '../support/product';

const gcd = (a, b) => (b === 0n ? (a < 0n ? -a : a) : gcd(b, a % b));
const reduced = ([a, b]) => [a / gcd(a, b), b / gcd(a, b)];

/** Exact least squares on indicator columns. The ridge weighs the variance of each item's own part of the fit. */
function exactFit(columns, y, ridge) {
  const centred = (cells) => {
    const whole = total(cells.map(exactly));
    return cells.map((cell) => minus(times(exactly(cell), exactly(cells.length)), whole));
  };
  const indicators = (cells) => [...new Set(cells)].map((level) => cells.map((cell) => Number(cell === level)));
  const all = [...columns, y].flatMap((cells, item) =>
    (typeof cells[0] === 'string' ? indicators(cells) : [cells]).map((one) => ({ item, values: centred(one) })),
  );
  const products = all.map((a) =>
    all.map((b) => {
      const product = total(a.values.map((value, row) => times(value, b.values[row])));
      return a.item === b.item && a.item < columns.length ? times(product, plus(ONE, exactly(ridge))) : product;
    }),
  );
  const known = new Map();
  const eliminated = (S) => {
    if (S.length === 0) return products;
    if (known.has(S.join())) return known.get(S.join());
    let matrix = eliminated(S.slice(0, -1));
    for (const [at, { item }] of all.entries()) {
      const pivot = matrix[at];
      if (item !== S.at(-1) || signOf(pivot[at]) === 0) continue;
      matrix = matrix.map((row) =>
        row.map((entry, to) =>
          signOf(row[at]) ? reduced(minus(entry, over(times(row[at], pivot[to]), pivot[at]))) : entry,
        ),
      );
    }
    known.set(S.join(), matrix);
    return matrix;
  };
  return (S) => {
    const share = minus(ONE, over(eliminated(S.toSorted()).at(-1).at(-1), products.at(-1).at(-1)));
    return signOf(share) ? rounded(share) : 0;
  };
}

function tableOf(columns, y) {
  const rows = y.map((value, row) => `| r${row} | ${columns.map((cells) => cells[row]).join(' | ')} | ${value} |`);
  const names = columns.map((_, at) => `x${at}`);
  return `let t =\n| id | ${names.join(' | ')} | y |\n${rows.join('\n')}\nground g = columns(t[${names}])\n`;
}

/** Text and numbers. Unless `isPlain`, later columns may repeat, merge, split or all but follow the first. */
function regression({ between, pick }, isPlain = pick([true, false, false])) {
  const rows = upTo(between(14, 24));
  const codesOf = (levels) => {
    const keys = rows.map(() => between(0, 999));
    const codes = rows.map((row) => (row < 2 * levels - 1 ? row % levels : between(0, between(0, levels - 1))));
    return rows.toSorted((a, b) => keys[a] - keys[b]).map((row) => codes[row]);
  };
  const named = (codes) => codes.map((code) => `level${code}`);
  const first = codesOf(between(3, 5));
  const plain = [() => named(codesOf(between(2, 4))), () => rows.map(() => between(-9, 9))];
  const awkward = [
    () => named(first.map((code) => 9 - code)),
    () => named(first.map((code) => code >> 1)),
    () => named(codesOf(2).map((half, row) => (first[row] === 0 ? 8 + half : first[row]))),
    () => first.map((code) => code * code),
    () => first.map((code) => code * 2 ** 20 + between(0, 1)),
    () => rows.map(() => 'same'),
  ];
  const columns = [named(first), ...upTo(between(2, 4)).map(() => pick(isPlain ? plain : [...plain, ...awkward])())];
  if (pick([true, false])) columns.reverse();
  const noise = pick([0, 3, 30]);
  const y = first.map((code) => 7 * (code % 3) + between(0, noise));
  const ridge = pick([0, 0, 0.25]);
  const head = `${tableOf(columns, y)}maximize r_squared(g, target: t.y, ridge: ${ridge})`;
  return { n: columns.length, head, f: exactFit(columns, y, ridge) };
}

test('values, gains and losses are those of a fit on indicator columns, within the errors admitted', () => {
  forSeeds(60, (roll) => {
    const { n, head, f } = regression(roll);
    const { objective } = checked(`${head} with k = 2`).instance;
    const oracle = oracleFor(objective, n);
    let S = [];
    const expectWithin = (got, want, error) =>
      expect(Math.abs(got - want), `${head}\non {${S}}`).toBeLessThanOrEqual(error + 1e-15);
    for (let move = 0; move < 16; move++) {
      expectWithin(oracle.value, f(S), Math.min(1e-8, oracle.valueError));
      expectWithin(valueOn(objective, n, S), f(S), 1e-8);
      for (const item of upTo(n)) {
        if (S.includes(item)) {
          // A loss only guides the search, and is rough beside a column that all but follows others.
          if (!/\d{7}/.test(head)) expectWithin(oracle.loss(item), f(S) - f(S.filter((other) => other !== item)), 1e-8);
          continue;
        }
        const gain = f([...S, item]) - f(S);
        expectWithin(oracle.gains[item], gain, Math.min(oracle.error(item), oracle.largestError));
        if (roll.pick([true, false])) continue;
        oracle.settle(item);
        expectWithin(oracle.gains[item], gain, Math.min(1e-8, oracle.error(item)));
      }
      const item = roll.between(0, n - 1);
      oracle[S.includes(item) ? 'remove' : 'add'](item);
      S = S.includes(item) ? S.filter((other) => other !== item) : [...S, item];
    }
  });
});

test('γ and the bounds hold against brute force', () => {
  let withGamma = 0;
  forSeeds(60, (roll) => {
    const { n, head, f } = regression(roll);
    const k = roll.between(2, n - 1);
    const text = `${head} with k = ${k}`;
    const best = Math.max(...subsets(n).map((S) => (S.length <= k ? f(S) : 0)));
    const [run, solve] = ['run', 'solve'].map((mode) => solved(mode, text));
    for (const { outcome } of [run, solve]) {
      expect(outcome.value, text).toBeCloseTo(f(outcome.selected.map((id) => Number(id.slice(1)))), 8);
      expect(outcome.upperBound, text).toBeGreaterThanOrEqual(best - 1e-9);
    }
    expect([solve.outcome.optimal, solve.outcome.value], text).toEqual([true, expect.closeTo(best, 8)]);
    const gamma = run.guarantee?.schedule?.[0]?.[1];
    if (!gamma) return;
    withGamma++;
    for (const A of subsets(n)) {
      for (const B of subsets(n).filter((S) => !S.some((item) => A.includes(item)))) {
        const singly = sum(B.map((item) => f([...A, item]) - f(A)));
        expect(singly, text).toBeGreaterThanOrEqual(gamma * (f([...A, ...B]) - f(A)) - 1e-12);
      }
    }
  });
  expect(withGamma).toBeGreaterThan(15);
});

const Y = [3, 1, 4, 1, 5, 9, 2, 6];
const problemOn = (...columns) =>
  `${tableOf(
    columns.map((cells) => cells.split(',')),
    Y,
  )}maximize r_squared(g, target: t.y) with k = 2`;
const errorsOf = (text, folder?) => complaints(text, folder).filter(({ severity }) => severity === 'error');

test('crossed factors have γ = 1, however many levels they have', () => {
  const { guarantee } = solved('check', problemOn('a,b,c,d,a,b,c,d', 'p,p,p,p,q,q,q,q'));
  expect(guarantee.schedule[0][1]).toBeCloseTo(1, 10);
});

test('yes and no beside other words are levels', () => {
  const cells = 'yes,no,maybe,yes,no,maybe,yes,no';
  const { value } = solved('solve', problemOn(cells, 'a,a,a,a,a,a,a,a')).outcome;
  expect(value).toBeCloseTo(exactFit([cells.split(',')], Y, 0)([0]), 12);
});

test.each([
  ['1,2,1,2,1,oops,oops,2', 'not-a-number', /"oops" is not a number/],
  ['5%,5%,7%,7%,7%,?,?,5%', 'not-a-number', /"\?" is not a number/],
  ['a,a,a,a,a,b,c,d', 'not-a-number', /3 of its 4 values occur only once/],
  ['a,a,b,b,,a,b,a', 'missing-cell', /the cell is empty/],
  ['a,a,b,b,NA,NA,b,a', 'missing-cell', /the category is missing/],
  ['yes,no,yes,no,,yes,no,no', 'missing-cell', /the cell is empty/],
])('the column %s is an error', (cells, code, message) => {
  expect(errorsOf(problemOn('1,2,3,4,5,6,7,9', cells))).toMatchObject([
    { code, message: expect.stringMatching(message) },
  ]);
});

test('the fix for a missing category leaves its row out', () => {
  const folder = folderWith({ 't.csv': 'x,kind,y\n1,a,3\n2,a,1\n3,,4\n4,b,1\n6,b,5\n' });
  const text = 'let t = load("t.csv") ground g = columns(t[x, kind]) maximize r_squared(g, target: t.y) with k = 1';
  expect(errorsOf(applyEdits(text, errorsOf(text, folder)[0].fixes[0].edits), folder)).toEqual([]);
});
