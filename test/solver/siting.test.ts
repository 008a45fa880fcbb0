// Problems of either sense, with distances and any constraints, from the text to the answer, against brute force.
import { expect, test } from 'vitest';
import { searchProof } from '../../server/src/solver/proofs/search-proof';
import { solve } from '../../server/src/solver/solve';
import { forSeeds } from '../support/instances';
import { checked, job, TABLE } from '../support/product';
import { expectTrueAnswer, sitingProblem } from '../support/siting';

function answerOf(mode, text) {
  const { problems, diagnostics } = job(mode, text);
  const errors = diagnostics.filter(({ severity }) => severity === 'error');
  const [{ failure, outcome, guarantee, algorithm }] = problems.length > 0 ? problems : [{}];
  expect(
    errors.map(({ code }) => code),
    text + errors[0]?.message,
  ).toEqual({ infeasible: ['infeasible'], unknown: ['nothing-found'] }[failure] ?? []);
  if (failure) return { status: failure, algorithm };
  const { selected, value, upperBound, lowerBound, optimal } = outcome;
  return {
    status: optimal ? 'optimal' : 'feasible',
    selected: selected.map((id) => Number(id.slice(1))),
    value,
    bound: upperBound ?? lowerBound,
    isBlurred: outcome.standing.isBlurred,
    algorithm,
    guarantee,
  };
}

test('a run shows no set that breaks a constraint, and keeps its bounds and guarantees', () => {
  const [statuses, theorems] = [new Set(), new Set()];
  let [missed, feasible] = [0, 0];
  forSeeds(1200, (roll) => {
    const problem = sitingProblem(roll, { mostConstraints: roll.pick([0, 1, 3]) });
    const { text, f, best, sign } = problem;
    const answer = answerOf('run', text);
    expectTrueAnswer(problem, answer);
    statuses.add(answer.status);
    if (best) feasible++;
    if (best && answer.status === 'unknown') missed++;
    const [figure] = answer.guarantee?.bounds ?? [];
    if (!figure || answer.guarantee.isOnAverage || !best) return;
    theorems.add(figure.theorem);
    const [low, high] = sign > 0 ? [answer.value, f(best)] : [f(best), answer.value];
    expect(low + 1e-9 * Math.abs(low), text).toBeGreaterThanOrEqual(figure.ratio * high);
  });
  expect([...statuses].sort()).toEqual(['feasible', 'infeasible', 'optimal', 'unknown']);
  for (const author of ['Ravi', 'Gonzalez', 'Hochbaum', 'Wolsey 1982', 'Fisher'])
    expect([...theorems].join()).toContain(author);
  expect(missed).toBeLessThan(feasible / 100);
});

test('Solve finds the optimum of a small problem, or proves that it has none', () => {
  forSeeds(1200, (roll) => {
    const problem = sitingProblem(roll);
    const answer = answerOf('solve', problem.text);
    expectTrueAnswer(problem, answer);
    // The value is proven as closely as ever where that is too coarse for the mean distance.
    if (answer.isBlurred) expect(answer.bound / answer.value, problem.text).toBeCloseTo(1, 9);
    else expect(['optimal', 'infeasible'], problem.text).toContain(answer.status);
  });
});

test('the search alone reaches nearly every optimum, also from an infeasible start, and its bounds hold', () => {
  let [missed, all] = [0, 0];
  forSeeds(100, (roll) => {
    const problem = sitingProblem(roll);
    if (job('check', problem.text).problems[0].failure) return;
    const { status, selected, values, bound } = solve(checked(problem.text).problem, {
      methods: [searchProof({ branches: false })],
      starts: [],
    });
    expectTrueAnswer(problem, { status, selected, value: values.at(-1), bound });
    if (!problem.best) return;
    all++;
    const best = problem.f(problem.best);
    if (!(problem.sign * (best - values.at(-1)) <= 1e-9 * Math.abs(best))) missed++;
  });
  expect(missed).toBeLessThanOrEqual(all / 25);
});

test('the options and their spellings as constraints give one answer', () => {
  forSeeds(150, (roll) => {
    const { text } = sitingProblem(roll, { objectives: ['reached', 'topics', 'served', 'apart', 'linked', 'median'] });
    const problem = text.replace(/ with .*|\n$/g, '');
    const [k, budget, most] = [roll.between(1, 3), roll.between(0, 90) / 10, roll.between(1, 2)];
    const spellings = [
      [`k = ${k}`, `size <= ${k}`],
      [`cost = g.cost, budget = ${budget}`, `total(g.cost) <= ${budget}`],
      [`group = g.zone, per_group = ${most}`, `${most} >= each(g.zone)`],
    ].filter(() => roll.random() < 0.6);
    if (spellings.length === 0) return;
    for (const mode of ['run', 'solve']) {
      const [old, added] = [0, 1].map((way) =>
        answerOf(mode, `${problem} with ${spellings.map((ways) => ways[way]).join(', ')}`),
      );
      expect(added, text).toEqual(old);
    }
  });
});

test.each([
  ['total(g.y) >= 0.07 * 100, total(g.y) <= 7', 'optimal'],
  ['size >= 0.07 * 100 - 3', 'optimal'],
  ['total(g.y / 10) == 0.1 + 0.3', 'optimal'],
  ['total(g.y) >= 10.000001', 'infeasible'],
])('%s holds to within rounding, and no further', (constraints, status) => {
  const { problems } = job('solve', `${TABLE}minimize total(g.x) with ${constraints}`);
  expect(problems[0].failure ?? (problems[0].outcome.optimal && 'optimal')).toBe(status);
});
