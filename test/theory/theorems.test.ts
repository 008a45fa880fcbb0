import { expect, test } from 'vitest';
import { formatNumberUp, percentDown, ratioDown } from '../../server/src/base/wording';
import { ONE, PROPORTIONAL } from '../../server/src/theory/ratio';
import * as theorems from '../../server/src/theory/theorems';

const K = 100_000;
const DIVERSITY = { kind: 'diversity', sigma: 1 };
const product = (inner) => ({ anchorRatio: ONE, anchorKind: 'submodular', inner, cap: ONE });

test("the paper's constants are the limits of the formulas", () => {
  expect(ratioDown(theorems.productGuarantee(theorems.monotoneSchedule(PROPORTIONAL, K, 10 * K), K))).toBe('0.197');
  expect([ONE, DIVERSITY, PROPORTIONAL].map((inner) => ratioDown(theorems.warmStartLimit(product(inner))))).toEqual([
    '0.131',
    '0.058',
    '0.046',
  ]);
  expect(theorems.splitGuarantee(ONE, ONE, K)).toBeCloseTo(0.155, 3);
  const corollary = [PROPORTIONAL, { kind: 'sized' }].map(
    (ratio) => Math.floor(100 * Math.E * theorems.conditionalGuarantee(ratio, K, K / 2)) / 100,
  );
  expect(corollary).toEqual([0.05, 0.09]);
});

test('Theorem 1.9 tends to its stated limits, and gives nothing unless γk > 1', () => {
  expect(theorems.weakGuarantee(0.5, K)).toBeCloseTo(0.5 * Math.exp(-2), 4);
  expect(theorems.pseudoGuarantee(0.5, K)).toBeCloseTo(0.5 * Math.exp(-0.5), 4);
  expect(theorems.weakGuarantee(0.1, 3)).toBe(0);
});

test('with n < 2k − 1, γ stops rising where dummies may begin', () => {
  expect(theorems.monotoneSchedule(DIVERSITY, 4, 5)).toEqual([0, 1 / 4, 2 / 4, 2 / 4]);
});

test('shown ratios round down, and shown bounds round up', () => {
  expect([0.6519, 0.29, 0.99999, 0.000047].map((ratio) => percentDown(ratio))).toEqual([
    '65.1%',
    '29.0%',
    '99.9%',
    '0.004%',
  ]);
  expect([1.0000001, 2.5, 1234567.2, -1.2345678, 9.9999999e-9].map((bound) => formatNumberUp(bound))).toEqual([
    '1.00001',
    '2.5',
    '1,234,568',
    '−1.23456',
    '1e-8',
  ]);
});
