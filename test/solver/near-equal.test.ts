// Limits on sums of large numbers that only their last digits decide, among too many sets to try them all.
import { afterAll, expect, test } from 'vitest';
import { HighsThread } from '../../server/src/solver/proofs/highs';
import { integerProof } from '../../server/src/solver/proofs/integer-proof';
import { solve } from '../../server/src/solver/solve';
import { forSeeds, sum, upTo } from '../support/instances';
import { checked, complaints } from '../support/product';

const highs = new HighsThread();
afterAll(() => highs.close());

const AMOUNTS = {
  'nearly equal': ({ between }, base) => base + between(0, 99),
  'nearly multiples': ({ between }, base) => between(1, 3) * base + between(0, 30),
  'of both signs, or small': ({ between }, base) => between(-1, 1) * base + between(0, 30),
  'nearly equal beside others': ({ between, pick }, base) => pick([1, 1, 1, 1, 0.7183, 1.3137]) * base + between(0, 30),
};

/** The most that a set is worth, by dynamic programming over its size and its sum, in whole numbers. */
function bestValue(rows, sizes, isMet) {
  const best = upTo(sizes.at(-1) + 1).map((size) => new Map(size === 0 ? [[0, 0]] : []));
  for (const { amount, worth } of rows)
    for (let size = best.length - 1; size > 0; size--)
      for (const [total, value] of best[size - 1])
        best[size].set(total + amount, Math.max(value + worth, best[size].get(total + amount) ?? -Infinity));
  return sizes
    .flatMap((size) => [...best[size]])
    .reduce((most, [total, value]) => (isMet(total) ? Math.max(most, value) : most), -Infinity);
}

// Among other amounts, near ties are given to HiGHS as ties, and its bound may stay above the optimum.
test.each([
  ['nearly equal', 1],
  ['nearly multiples', 1],
  ['of both signs, or small', 1],
  ['nearly equal beside others', 0.3],
])('with amounts that are %s, what HiGHS proves is true', (kind, share) => {
  let [runs, proven] = [0, 0];
  forSeeds(25, (roll) => {
    const { between, pick } = roll;
    const [base, unit, k, sign] = [pick([1e7, 1e8, 3e8, 1.7e12]), pick([1, 100]), between(5, 7), pick([1, -1])];
    const rows = upTo(between(28, 34)).map(() => ({
      amount: Math.round(AMOUNTS[kind](roll, base)),
      worth: sign * between(1, 99),
    }));
    const [operator, isFixed] = [pick(['<=', '>=', '==']), pick([true, true, false])];
    const limit = sum(rows.slice(0, k).map(({ amount }) => amount)) + (operator === '>=' ? 1 : -1) * between(0, 10 * k);
    const isMet = (total) => ({ '<=': total <= limit, '>=': total >= limit, '==': total === limit })[operator];
    const text = `ground g =\n| id | amount | worth |
${rows.map(({ amount, worth }, id) => `| i${id} | ${amount / unit} | ${worth} |`).join('\n')}
maximize total(g.worth) with size ${isFixed ? '==' : '<='} ${k}, total(g.amount) ${operator} ${limit / unit}`;
    const best = bestValue(rows, isFixed ? [k] : upTo(k + 1), isMet);
    if (complaints(text).some(({ code }) => code === 'infeasible')) return expect(best, text).toBe(-Infinity);
    const { status, values, bound } = solve(checked(text).problem, { methods: [integerProof], highs, starts: [] });
    runs++;
    if (status === 'optimal' || status === 'infeasible') proven++;
    if (status === 'infeasible') expect(best, text).toBe(-Infinity);
    else expect(bound, text).toBeGreaterThanOrEqual(best);
    if (status === 'optimal') expect(values.at(-1), text).toBe(best);
  });
  expect(runs).toBeGreaterThan(15);
  expect(proven).toBeGreaterThanOrEqual(share * runs);
});
