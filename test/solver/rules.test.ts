// Users' own rules and goals, nested and on both sides of constraints, against brute force.
import { afterAll, expect, test } from 'vitest';
import { enumeration } from '../../server/src/solver/proofs/enumeration';
import { HighsThread } from '../../server/src/solver/proofs/highs';
import { integerProof } from '../../server/src/solver/proofs/integer-proof';
import { isLinearProblem } from '../../server/src/solver/proofs/linearize';
import { quotientProof } from '../../server/src/solver/proofs/quotient-proof';
import { searchProof } from '../../server/src/solver/proofs/search-proof';
import { runGreedy } from '../../server/src/solver/run';
import { solve } from '../../server/src/solver/solve';
import { forSeeds } from '../support/instances';
import { checked, job } from '../support/product';
import { expectTrueAnswer, sitingProblem } from '../support/siting';

const highs = new HighsThread();
afterAll(() => highs.close());

/** Holds what `answer` gives to brute force, and counts how the problems ended. */
function outcomesOf(runs, answer, options = {}) {
  const counts = { all: 0, proven: 0, best: 0 };
  forSeeds(runs, (roll) => {
    const drawn = sitingProblem(roll, { hasRules: true, n: roll.between(3, 7), mostConstraints: 2, ...options });
    const { problems, diagnostics } = job('check', drawn.text);
    expect(problems, drawn.text + diagnostics[0]?.message).toHaveLength(1);
    if (problems[0].failure) return expectTrueAnswer(drawn, { status: 'infeasible' });
    const { status, selected, values, bound } = answer(checked(drawn.text)) ?? {};
    if (!status) return;
    expectTrueAnswer(drawn, { status, selected, value: values.at(-1), bound }, 1e-6);
    counts.all++;
    if (status === 'optimal' || status === 'infeasible') counts.proven++;
    const best = drawn.best && drawn.f(drawn.best);
    if (!drawn.best || drawn.sign * (best - values.at(-1)) <= 1e-9 * Math.abs(best)) counts.best++;
  });
  expect(counts.all).toBeGreaterThan(runs / 5);
  return { proven: counts.proven / counts.all, best: counts.best / counts.all };
}

const by = (problem, ...methods) => solve(problem, { methods, starts: [], highs });

test('greedy keeps to the rules, and its bounds hold', () => {
  expect(outcomesOf(300, ({ problem, method }) => runGreedy(problem, { method })).best).toBeGreaterThan(0.7);
});

test('trying every set finds the optimum', () => {
  expect(outcomesOf(300, ({ problem }) => by(problem, enumeration)).proven).toBe(1);
});

test('HiGHS alone proves nearly all that is linear, and nothing false', () => {
  const answer = ({ problem, instance }) =>
    isLinearProblem(instance) || quotientProof.accepts({ instance })
      ? by(problem, integerProof, quotientProof)
      : undefined;
  expect(outcomesOf(300, answer).proven).toBeGreaterThan(0.8);
});

test('means are proven by a series of linear problems', () => {
  const answer = ({ problem, instance }) =>
    quotientProof.accepts({ instance }) ? by(problem, quotientProof) : undefined;
  expect(
    outcomesOf(200, answer, { objectives: ['average', 'average', 'cost'], limited: ['average', 'cost'] }).proven,
  ).toBeGreaterThan(0.8);
});

test('the search alone reaches nearly every optimum, and its bounds hold', () => {
  expect(outcomesOf(80, ({ problem }) => by(problem, searchProof({ turns: 2 }))).best).toBeGreaterThan(0.93);
});
