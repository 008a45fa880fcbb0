// Today's plan, why, and sweeps, against the same problems written out by hand and tried on every set.
import { expect, test } from 'vitest';
import { capacityProblem } from '../support/capacities';
import { forSeeds, instance, subsets, sum, upTo } from '../support/instances';
import { job, solved } from '../support/product';
import { bestOf, expectTrueAnswer, sitingProblem } from '../support/siting';

const ids = (items) => `{${items.map((item) => `s${item}`).join(', ')}}`;
const itemsOf = ({ selected }) => selected.map((id) => Number(id.slice(1)));
const sorted = (items) => items.toSorted((a, b) => a - b);

function expectOptimum(problem, status, choice) {
  expect(status, problem.text).toBe(problem.best ? 'optimal' : choice ? 'optimal' : 'infeasible');
  const { value } = choice ?? {};
  expectTrueAnswer(problem, { status, selected: choice && itemsOf(choice), value, bound: value }, 1e-6);
}

test('each why is the best set with the opposite decision, or proves that there is none', () => {
  const seen = new Set();
  forSeeds(250, (roll) => {
    const drawn = sitingProblem(roll, { hasRules: roll.random() < 0.5, n: roll.between(3, 6), mostConstraints: 2 });
    const { outcome } = job('solve', drawn.asking(`why = ${ids(upTo(drawn.n))}`)).problems[0];
    if (!outcome) return expect(drawn.best, drawn.text).toBeUndefined();
    expect(outcome.why.map(({ id }) => id)).toEqual(upTo(drawn.n).map((item) => `s${item}`));
    for (const [item, { id, picked, status, other, loss, overrides }] of outcome.why.entries()) {
      expect(picked).toBe(outcome.selected.includes(id));
      expectOptimum(drawn.deciding(item, !picked), status, other);
      seen.add(`${status} ${overrides}`);
      if (!other) continue;
      const scale = 1e-9 * (drawn.sizeOf(itemsOf(outcome)) + drawn.sizeOf(itemsOf(other)));
      expect(Math.abs(loss - drawn.sign * (outcome.value - other.value)), drawn.text).toBeLessThanOrEqual(scale);
      if (!overrides) expect(loss, drawn.text).toBeGreaterThanOrEqual(0);
    }
  });
  expect([...seen]).toEqual(expect.arrayContaining(['optimal include', 'optimal exclude', 'infeasible undefined']));
});

test("today's plan has its plain value, is feasible just when it meets the rules, and is never better than Solve", () => {
  forSeeds(300, (roll) => {
    const drawn = sitingProblem(roll, { hasRules: roll.random() < 0.5, n: roll.between(3, 6), mostConstraints: 2 });
    const today = upTo(drawn.n).filter((item) => item === 1 || roll.random() < 0.4);
    const text = drawn.asking(`baseline = ${ids(today.toReversed())}, show = size`);
    const { outcome } = job(roll.pick(['run', 'solve']), text).problems[0];
    if (!outcome) return;
    const { baseline } = outcome;
    expect(itemsOf(baseline)).toEqual(today);
    expect([outcome, baseline].map(({ shown }) => shown[0].value)).toEqual([outcome.selected.length, today.length]);
    if (Number.isFinite(drawn.f(today)))
      expect(Math.abs(baseline.value - drawn.f(today)), text).toBeLessThanOrEqual(1e-11 * drawn.sizeOf(today) + 1e-13);
    else expect(baseline.value, text).toBeNaN();
    if (drawn.meets(today) === drawn.mayMeet(today)) expect(baseline.feasible, text).toBe(drawn.meets(today));
    expect(itemsOf({ selected: baseline.added })).toEqual(
      sorted(itemsOf(outcome)).filter((one) => !today.includes(one)),
    );
    expect(itemsOf({ selected: baseline.dropped })).toEqual(today.filter((one) => !itemsOf(outcome).includes(one)));
  });
});

test("under capacities, today's plan and each why have their best assignment", () => {
  forSeeds(60, (roll) => {
    const drawn = capacityProblem(roll, { isPlain: true });
    const today = upTo(drawn.n).filter((item) => item === 0 || roll.random() < 0.6);
    const text = `${drawn.text.trimEnd()}, baseline = ${ids(today)}, why = {s1}`;
    const { outcome } = job('solve', text).problems[0];
    if (!outcome) return;
    const { baseline, why } = outcome;
    expect(baseline.feasible, text).toBe(drawn.mayMeet(today));
    if (Number.isFinite(drawn.f(today)))
      expect(Math.abs(baseline.value - drawn.f(today)), text).toBeLessThanOrEqual(1e-6 * drawn.sizeOf(today) + 1e-13);
    const mayMeet = (S) => S.includes(1) !== why[0].picked && drawn.mayMeet(S);
    const best = bestOf(subsets(drawn.n).filter(mayMeet), drawn.sign, drawn.f);
    expectOptimum({ ...drawn, text, mayMeet, best }, why[0].status, why[0].other);
  });
});

/** Sites on a line, where any of four numbers can be set or swept. */
function dialled({ between, pick }) {
  const sites = upTo(between(3, 7)).map(() => ({
    x: between(0, 12),
    cost: between(0, 30) / 10,
    people: between(0, 5),
  }));
  const own = { radius: between(1, 4), money: between(1, 5), price: between(-1, 2), least: between(0, 2) };
  const head = `ground g =\n  | id | x | cost | people |\n${sites.map((site, at) => `  | s${at} | ${Object.values(site).join(' | ')} |\n`).join('')}
${Object.entries(own)
  .map(([name, value]) => `let ${name} = ${value}\n`)
  .join('')}let twice = 2 * radius
let near = coverage(within(manhattan(g[x]), radius: twice / 2), weight: g.people)
maximize near - price * total(g.cost) with size >= least, ${pick(['total(g.cost) <= money', 'cost = g.cost, budget = money'])}`;
  const at = (set) => {
    const { radius, money, price, least } = { ...own, ...set };
    const spent = (S) => sum(S.map((item) => Math.round(10 * sites[item].cost))) / 10;
    const f = (S) =>
      sum(sites.map(({ x, people }) => (S.some((item) => Math.abs(sites[item].x - x) <= radius) ? people : 0))) -
      price * spent(S);
    const mayMeet = (S) => S.length >= least && spent(S) <= money;
    return { sign: 1, f, sizeOf: () => 100, mayMeet, best: bestOf(subsets(sites.length).filter(mayMeet), 1, f) };
  };
  return { head, at };
}

test('each entry of a sweep is the problem with that number written in', () => {
  forSeeds(120, (roll) => {
    const { head, at } = dialled(roll);
    const [name, written, values] = roll.pick([
      ['radius', '{3, 0, 1.5}', [3, 0, 1.5]],
      ['money', '0.1..3.1, step = 0.6', [0.1, 0.7, 1.3, 1.9, 2.5, 3.1]],
      ['price', '-1..2, step = 1.5', [-1, 0.5, 2]],
      ['least', '1..3, step = 1', [1, 2, 3]],
    ]);
    const fixed = name === 'radius' ? { money: 2 } : { radius: 2 };
    const text = `${head}, set ${Object.entries(fixed)[0].join(' = ')}, set ${name} = ${written}\n${head.split('\n').at(-1)}`;
    const { problems } = job('solve', text);
    expect(
      problems.map(({ sweep }) => sweep?.value),
      text,
    ).toEqual([...values, undefined]);
    for (const { sweep, outcome, failure } of problems)
      expectOptimum({ ...at(sweep && { ...fixed, [name]: sweep.value }), text }, failure ?? 'optimal', outcome);
  });
});

test('greedy on a sweep of k picks what it would at each k alone', () => {
  forSeeds(150, (roll) => {
    const { head, n } = instance(roll);
    const problem = (k) => `${head}maximize f with k = ${k}, algorithm = "${algorithm}"`;
    const algorithm = roll.pick(['greedy', 'greedy', 'randomized_greedy']);
    const { problems } = job('run', problem(`1..${n}`));
    expect(problems).toHaveLength(n);
    for (const { k, outcome, guarantee } of problems) {
      const alone = solved('run', problem(k));
      expect(outcome.selected, problem(k)).toEqual(alone.outcome.selected);
      expect(guarantee.bounds).toEqual(alone.guarantee.bounds);
      const optimum = solved('solve', problem(k)).outcome.value;
      expect(outcome.upperBound ?? Infinity, problem(k)).toBeGreaterThanOrEqual(optimum - 1e-9 * Math.abs(optimum));
    }
  });
});
