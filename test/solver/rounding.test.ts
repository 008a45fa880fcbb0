// Weights and entries over twenty orders of magnitude, against exact arithmetic.
import { describe, expect, test } from 'vitest';
import { oracleFor } from '../../server/src/engine/compose';
import { ExactSum } from '../../server/src/engine/exact-sum';
import { Certificate } from '../../server/src/solver/bounds/certificate';
import { dualBoundsFor } from '../../server/src/solver/bounds/dual-bound';
import { greedy } from '../../server/src/solver/greedy/algorithms';
import { exactly, minus, rounded, signOf, times, total } from '../support/fractions';
import { forSeeds, subsets, sum, upTo } from '../support/instances';
import { checked, job, solved } from '../support/product';
import { WILD_KINDS, wildInstance } from '../support/wild';

/** What the sums of these sets may lose. */
const rounding = (...valued) => 1e-14 * sum(valued.map(({ magnitude }) => magnitude));
const lead = (one, other) => rounded(minus(one.value, other.value));
const beyond = ({ value }, number) => rounded(minus(value, exactly(number)));

function problem(roll, options) {
  const made = wildInstance(roll, options);
  const { n, f, head } = made;
  const [k, [first, last]] = [roll.between(1, n - 1), [roll.between(0, 3 * n), roll.between(0, 2 * n)]];
  const [include, exclude] = [first < n && f([first]) ? [first] : [], last < n && last !== first ? [last] : []];
  const allows = (S) =>
    S.length <= k && f(S) && include.every((item) => S.includes(item)) && !exclude.some((item) => S.includes(item));
  const text = `${head}maximize f with k = ${k}, include = {${include}}, exclude = {${exclude}}`;
  return { ...made, text, allows, feasible: subsets(n).filter(allows) };
}

describe.each([
  ...WILD_KINDS.map((kind) => [kind, 30, { kinds: [kind] }]),
  ['compositions', 200, { depth: 1 }],
  ['nests', 80, { depth: 2 }],
])('%s', (name, runs, options) => {
  test('each gain and value is within the error that its oracle admits', () => {
    forSeeds(runs, (roll) => {
      const { n, f, head } = wildInstance(roll, options);
      const { instance: prepared } = checked(`${head}maximize f with k = 2`);
      const oracle = oracleFor(prepared.objective, prepared.n);
      let S = [];
      for (let move = 0; move < 12; move++) {
        const where = `${head}on {${S}}`;
        expect(Math.abs(beyond(f(S), oracle.value)), where).toBeLessThanOrEqual(
          oracle.valueError + rounding(f(S)) / 10,
        );
        for (const item of upTo(n).filter((other) => !S.includes(other) && f([...S, other]))) {
          if (roll.random() < 0.2 || Number.isNaN(oracle.gains[item])) oracle.settle(item);
          const [after, error] = [f([...S, item]), oracle.error(item)];
          const miss = Math.abs(lead(after, f(S)) - oracle.gains[item]);
          expect(miss, `${where} and ${item}`).toBeLessThanOrEqual(error + rounding(after, f(S)) / 10);
        }
        const item = roll.between(0, n - 1);
        const next = S.includes(item) ? S.filter((other) => other !== item) : [...S, item];
        if (!f(next)) continue;
        oracle[S.includes(item) ? 'remove' : 'add'](item);
        S = next;
      }
    });
  });

  test('what Solve calls optimal is, and has the value that it says', () => {
    forSeeds(runs, (roll) => {
      const { text, f, feasible, allows } = problem(roll, options);
      const { selected, value, optimal } = solved('solve', text).outcome;
      const answer = f(selected.map(Number));
      expect(optimal && allows(selected.map(Number)), text).toBe(true);
      expect(Math.abs(beyond(answer, value)), text).toBeLessThanOrEqual(rounding(answer));
      for (const S of feasible)
        expect(lead(f(S), answer), `${text}\n{${S}}`).toBeLessThanOrEqual(
          1e-9 * Math.abs(value) + rounding(f(S), answer),
        );
    });
  });

  test('no feasible set is worth more than a bound', () => {
    forSeeds(runs, (roll) => {
      const { text, f, feasible } = problem(roll, options);
      const { instance: prepared } = checked(text);
      const certificate = new Certificate(prepared);
      const { selected } = greedy(prepared, { observe: (state) => certificate.observe(state) });
      const duals = dualBoundsFor(prepared, certificate, selected);
      for (const dual of upTo(30).flatMap(() => duals)) if (!dual.isSettled) dual.step(dual.valueOn(selected));
      const { upperBound } = certificate;
      for (const S of Number.isFinite(upperBound) ? feasible : [])
        expect(beyond(f(S), upperBound), `${text}\n{${S}}`).toBeLessThanOrEqual(rounding(f(S)) / 10);
    });
  });

  test('each step of greedy takes the best gain', () => {
    // These gains subtract nothing heavy, so they are told apart however much the set is worth already.
    const isOfOwnSize = ['total', 'coverage', 'diversity'].includes(name);
    forSeeds(runs, (roll) => {
      const { text, n, f, allows } = problem(roll, options);
      const { instance: prepared } = checked(text);
      const { selected } = greedy(prepared);
      for (let step = prepared.region.included.length; step <= selected.length; step++) {
        const [S, taken] = [selected.slice(0, step), f(selected.slice(0, step + 1))];
        for (const other of upTo(n).flatMap((item) =>
          !S.includes(item) && allows([...S, item]) ? [f([...S, item])] : [],
        )) {
          const own = isOfOwnSize
            ? { magnitude: Math.abs(other.magnitude + taken.magnitude - 2 * f(S).magnitude) }
            : f(S);
          const tie =
            4e-9 * Math.abs(lead(taken, f(S))) + 1000 * (isOfOwnSize ? rounding(own) : rounding(own, other, taken));
          expect(lead(other, taken), `${text}\nafter {${S}}`).toBeLessThanOrEqual(tie);
        }
      }
    });
  });

  test('a verdict on a claim is true', () => {
    forSeeds(runs, (roll) => {
      const { n, f, head } = wildInstance(roll, { ...options, n: roll.between(3, 4) });
      if (!subsets(n).every(f)) return;
      const claim = roll.pick(['nonnegative', 'monotone', 'submodular']);
      const [{ verdict, witness }] = job('check', `${head}assume f is ${claim}`).assumptions;
      // Each inequality as a sum that must be ≥ 0.
      const termsOf = (A, B) =>
        ({
          nonnegative: [[1, A]],
          monotone: [
            [1, [...A, ...B]],
            [-1, A],
          ],
          submodular: [...B.map((item) => [1, [...A, item]]), [1 - B.length, A], [-1, [...A, ...B]]],
        })[claim];
      const slackOf = (terms) => total(terms.map(([factor, S]) => times(exactly(factor), f(S).value)));
      if (verdict === 'refuted') {
        expect(signOf(slackOf(termsOf(witness.A.map(Number), witness.B.map(Number)))), head + claim).toBe(-1);
        return;
      }
      for (const A of subsets(n)) {
        for (const terms of subsets(n).flatMap((B) => (B.some((item) => A.includes(item)) ? [] : [termsOf(A, B)])))
          expect(-rounded(slackOf(terms)), head + claim).toBeLessThanOrEqual(
            1000 * rounding(...terms.map(([, S]) => f(S))),
          );
      }
    });
  });
});

test('a sum is exact as terms of any size come and go', () => {
  forSeeds(50, ({ between, random }) => {
    const terms = upTo(12).map(() => (random() - 0.5) * 10 ** between(-100, 100));
    const running = new ExactSum();
    for (const term of [...terms, ...terms.slice(2).map((gone) => -gone)]) running.add(term);
    expect(running.value / rounded(total(terms.slice(0, 2).map(exactly)))).toBeCloseTo(1, 14);
  });
});
