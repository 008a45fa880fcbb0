import { expect, test } from 'vitest';
import { complaints, solved } from '../support/product';

const table = (open, rate, rent) =>
  `let t =\n| id | open | rate | rent |\n${open.map((cell, row) => `| r${row} | ${cell} | ${rate[row]} | ${rent[row]} |`).join('\n')}\n`;
const WRITTEN = table(
  ['Yes', 'no', 'TRUE', 'NA', 'yes'],
  ['12,5%', '3 %', '-1%', '40%', ''],
  ['€1.200,50', '(30)', '(€4)', '7 €', '9'],
);
const PLAIN = table([1, 0, 1, '', 1], [0.125, 0.03, -0.01, 0.4, ''], [1200.5, -30, -4, 7, 9]);
const best = (text) => solved('solve', text).outcome.value;

test.each([
  'filter(t, t.open)\nmaximize total(g.rent + 50)',
  'drop_missing(t)\nmaximize total(g.rate + g.open + 1)',
  'drop_missing(t)\nmaximize diversity(euclidean(standardize(g)))',
  'filter(t, t.rate > 0.1 or t.rent < -10)\nmaximize diversity(gower(g))',
])('units make no difference to %j', (rest) => {
  const [written, plain] = [WRITTEN, PLAIN].map((text) => best(`${text}ground g = ${rest} with k = 3`));
  expect(plain).toBeGreaterThan(0);
  expect(written).toBe(plain);
});

test('yes, no and maybe are categories, and free text has no unit', () => {
  const text = table(['yes', 'no', 'maybe', 'yes', 'no'], ['5%', '7', 'ask', 'tbd', 'low'], [1, 1, 1, 1, 1]);
  // Of the 10 pairs, 8 differ in open and all in rate.
  expect(best(`${text}ground g = t\nmaximize diversity(gower(g[open, rate])) with k = 5`)).toBe(9);
  expect(best(`${text}ground g = filter(t, t.open != "maybe")\nmaximize total(g.open) with k = 4`)).toBe(2);
  expect(complaints(`${text}ground g = t\nmaximize total(g.open) with k = 4`)).toMatchObject([{ at: 'maybe' }]);
});
