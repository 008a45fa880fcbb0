import { expect, test } from 'vitest';
import { oracleFor } from '../../server/src/engine/compose';
import { valueOn } from '../../server/src/engine/objective';
import { ALL_KINDS, dice, forSeeds, instance, slack, sum, upTo } from '../support/instances';
import { checked, solved } from '../support/product';

/** Adds and removes at random, and compares everything that the oracle says with the plain formula. */
function compareOnWalk(roll, text, n, f, looseness = 1) {
  const { instance: prepared } = checked(text);
  const oracle = oracleFor(prepared.objective, prepared.n);
  let S = [];
  const expectNear = (got, want) =>
    expect(Math.abs(got - want), `${text}\non {${S}}`).toBeLessThan(looseness * slack(want, f(S)));
  for (let move = 0; move < 16; move++) {
    expectNear(oracle.value, f(S));
    expectNear(valueOn(prepared.objective, prepared.n, S), f(S));
    for (const item of upTo(n)) {
      if (S.includes(item)) expectNear(oracle.loss(item), f(S) - f(S.filter((other) => other !== item)));
      else {
        // A root or a quotient near 0 may admit that its quick gain is far off.
        if (!(oracle.error(item) < slack(f(S)))) oracle.settle(item);
        expectNear(oracle.gains[item], f([...S, item]) - f(S));
      }
    }
    const item = roll.between(0, n - 1);
    oracle[S.includes(item) ? 'remove' : 'add'](item);
    S = S.includes(item) ? S.filter((other) => other !== item) : [...S, item];
  }
}

function compareInstance(roll, options) {
  const { head, n, f } = instance(roll, options);
  compareOnWalk(roll, `${head}maximize f with k = 2`, n, f);
}

test.each(ALL_KINDS)('the gains and losses of %s follow its formula', (kind) => {
  forSeeds(25, (roll) => compareInstance(roll, { depth: 0, kinds: [kind] }));
});

test('the gains and losses of compositions follow their formulas', () => {
  forSeeds(200, (roll) => compareInstance(roll, { depth: roll.between(1, 3) }));
});

test('r_squared tells nearly collinear columns from those that differ only by rounding', () => {
  const rows = upTo(15).map((row) => {
    const [year, celsius] = [1990 + row, (((row * 37) % 23) + row) / 10];
    return `| r${row} | ${[year, year ** 2, year ** 3, celsius, (celsius + 273.15).toFixed(2), (row - 6) ** 3].join(' | ')} |`;
  });
  const explained = (columns) =>
    solved(
      'solve',
      `let t =\n| id | year | year2 | year3 | celsius | kelvin | y |\n${rows.join('\n')}\nground g = columns(t[${columns}])\nmaximize r_squared(g, target: t.y) with k = 3`,
    ).outcome.value;
  expect(explained('year..kelvin')).toBeCloseTo(1, 12);
  expect(explained('celsius, kelvin')).toBeCloseTo(explained('celsius'), 12);
});

test('a cosine far below rounding of 1 keeps its digits', () => {
  const text =
    'ground g =\n| id | x | y |\n| a | 1e-20 | 1 |\n| b | 3e-20 | 1 |\nlet t =\n| id | x | y |\n| p | 2 | 0 |\n';
  for (const similarity of ['cosine(g, t)', 'nearest(cosine(g, t), 1)']) {
    const { selected, value } = solved('solve', `${text}maximize facility_location(${similarity}) with k = 1`).outcome;
    expect([selected, value / 3e-20]).toEqual([['b'], expect.closeTo(1, 12)]);
  }
});

test('tabulated gives its rows, in any order of ids', () => {
  const values = [2, 5, -1, 4, 0, 9, 3, 3];
  const rows = values.map(
    (value, set) => `| ${['c', 'b', 'a'].filter((_, at) => set & (4 >> at)).join(' ') || '{}'} | ${value} |`,
  );
  const text = `ground g = {a, b, c}\nlet t =\n| set | value |\n${rows.join('\n')}\nmaximize tabulated(g, t.set, t.value) with k = 2`;
  compareOnWalk(dice(1), text, 3, (S) => values[sum(S.map((item) => 1 << item))]);
});
