import { expect, test } from 'vitest';
import { constraints, expectation, forSeeds, instance, optimum, slack, upTo } from '../support/instances';
import { solved } from '../support/product';

test('under random constraints a run is feasible, keeps its guarantee, and its bound holds', () => {
  const sources = new Set();
  forSeeds(600, (roll) => {
    const made = instance(roll, { depth: roll.between(0, 1) });
    const { options, allows, include, exclude, k, budget, perGroup } = constraints(roll, made);
    const text = `${made.head}maximize f with ${options}`;
    const { outcome, guarantee, algorithm } = solved('run', text);
    const best = optimum(made, allows);
    expect(allows(outcome.selected.map(Number)), text).toBe(true);
    expect(outcome.upperBound ?? best, text).toBeGreaterThan(best - slack(best));
    if (outcome.optimal) expect(outcome.value, text).toBeGreaterThan(best - slack(best));

    const items = upTo(made.n).filter((item) => !exclude.includes(item));
    const steps = Math.min(k, items.length) - include.length;
    const reached =
      algorithm === 'randomized_greedy' ? expectation(made.f, items, include, steps, steps) : outcome.value;
    for (const { ratio, theorem } of algorithm === 'warm_randomized_greedy' ? [] : guarantee.bounds) {
      expect(reached, `${theorem}\n${text}`).toBeGreaterThan(ratio * best - slack(best));
      if (budget || perGroup) expect(theorem).not.toMatch(/^\d/);
      sources.add(theorem);
    }
  });
  expect([...sources]).toEqual(
    expect.arrayContaining(['2.3', '2.7', 'exact', 'Fisher, Nemhauser and Wolsey 1978', 'Khuller, Moss and Naor 1999']),
  );
});

const priced = (rows, budget, mode = 'run') =>
  solved(
    mode,
    `ground g =\n| id | worth | price |\n${rows.map((row, at) => `| i${at} | ${row.join(' | ')} |`).join('\n')}\nmaximize total(g.worth) with cost = g.price, budget = ${budget}`,
  ).outcome;

test('costs of 0.1 and 0.2 fit a budget of 0.3, and a hundred of 0.1 fit 10', () => {
  expect(
    priced(
      [
        [1, 0.1],
        [1, 0.2],
      ],
      0.3,
    ),
  ).toMatchObject({ value: 2, money: { spent: 0.3 } });
  expect(
    priced(
      upTo(101).map(() => [1, 0.1]),
      10,
    ).value,
  ).toBe(100);
});

test('a large budget is not overspent by a cent', () => {
  expect(
    priced(
      [
        [5, '1000000000000.01'],
        [1, 1],
      ],
      1e12,
      'solve',
    ).selected,
  ).toEqual(['i1']);
});

test('a cheap decoy does not crowd out the best item, and nothing is paid for no gain', () => {
  expect(
    priced(
      [
        [2, 0.1],
        [100, 50],
      ],
      50,
    ).selected,
  ).toEqual(['i1']);
  expect(
    priced(
      [
        [0, 1],
        [3, 0],
        [4, 1],
      ],
      9,
    ).selected,
  ).toEqual(['i1', 'i2']);
});
