import { expect, test } from 'vitest';
import { complaints } from '../support/product';

const ROWS =
  'let t =\n| id | u | v | y |\n| a | 1 | 5 | 2 |\n| b | 2 | 3 | 9 |\n| c | 4 | 4 | 1 |\n| d | 7 | 0 | 6 |\n';

test.each([
  ['t', '', ['t.Y']],
  ['standardize(t[u..y])', ', exclude = {u}', ['t.Y']],
  ['t', ', exclude = {y}', []],
  ['t[u, v]', '', []],
])('a target among the columns of %s%s', (columns, options, places) => {
  const text = `${ROWS}ground g = columns(${columns}) maximize r_squared(g, target: t.Y) with k = 1${options}`;
  expect(complaints(text)).toMatchObject(places.map((at) => ({ code: 'target-is-candidate', at })));
});
