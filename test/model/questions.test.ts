// Mistakes in the questions about an answer are found before any solving, and claims hold at one value only.
import { expect, test } from 'vitest';
import { applyEdits, complaints, job, TABLE } from '../support/product';

const HEAD = `${TABLE}let r = 3\nlet other = 1\nlet near = coverage(within(d, radius: r))\n`;

test.each([
  ['k = 2, baseline = {a, nowhere}', 'unknown-id', 'nowhere'],
  ['k = 2, why = {nowhere}', 'unknown-id', 'nowhere'],
  ['k = 2, set r = 5..1, step = 1', 'bad-argument', '5..1'],
  ['k = 2, set r = 1..5000, step = 1', 'bad-argument', '1..5000'],
  ['k = 2, set r = {1, 2, 1}', 'bad-argument', '{1, 2, 1}'],
  ['k = 2, set r = {1, a}', 'bad-argument', 'a'],
  ['k = 2, set r = 1..5', 'missing-option', '1..5'],
  ['k = 2, step = 2', 'missing-option', 'step = 2'],
  ['k = 1..2, set r = {1, 2}', 'bad-argument', '1..2'],
  ['k = 2, set other = 2', 'unused-set', 'other'],
  ['k = 2, set d = 2', 'wrong-type', 'd'],
  ['k = 2, set r = 1, set r = 2', 'repeated-option', 'r'],
  ['k = 2, set nothing = 1', 'unknown-name', 'nothing'],
  ['k = 2, show = 3', 'wrong-type', '3'],
])('%s is refused at its place', (options, code, at) => {
  expect(complaints(`${HEAD}maximize near with ${options}`)).toMatchObject([{ severity: 'error', code, at }]);
});

test('the fix for a range with no step leaves a file that checks', () => {
  const text = `${HEAD}maximize near with set r = 1..5, k = 2`;
  expect(complaints(applyEdits(text, complaints(text)[0].fixes[0].edits))).toEqual([]);
});

test('a name that the ground set depends on cannot be set', () => {
  const text = `${TABLE}let least = 1\nground far = filter(g, g.x >= least)\nmaximize total(far.x) with k = 1, set least = 2`;
  expect(complaints(text)).toMatchObject([{ message: expect.stringContaining('least cannot be set') }]);
});

test('the new words are still free as names', () => {
  const text = `${TABLE}let set = 1\nlet step = 2\nlet why = total(g.x)\nlet show = set * why\nmaximize baseline: show with k = step, set set = 2`;
  expect(job('solve', text).problems[0].outcome.value).toBe(18);
});

const PRICED = `${TABLE}let price = 0\nlet f = facility_location(s) - price * size\n`;

test('a claim is checked again at each value, and its refutation names the value', () => {
  const text = `${PRICED}assume f is monotone\nmaximize f with k = 2, set price = {0, 9}`;
  const { assumptions, problems } = job('run', text);
  expect(assumptions).toMatchObject([{ verdict: 'refuted', set: { price: 9 } }]);
  expect(problems.map(({ outcome }) => outcome)).toEqual([undefined, undefined]);
  expect(complaints(text)[0].message).toContain('price = 9');
});

test('each value of a sweep has the guarantee that it would have alone', () => {
  const guarantees = (prices) =>
    job('check', `${PRICED}maximize f with k = 2, set price = ${prices}`).problems.map(
      ({ guarantee }) => guarantee.bounds,
    );
  const both = guarantees('{0, 9}');
  expect(both).toEqual([...guarantees('0'), ...guarantees('9')]);
  expect(both[0]).not.toEqual(both[1]);
});
