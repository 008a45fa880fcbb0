// Where there is no answer, or an empty one, the message names the true cause.
import { expect, onTestFinished, test, vi } from 'vitest';
import { EXAMPLES } from '../support/files';
import { complaints, job, solved, TABLE } from '../support/product';

const errorsOf = (text, folder?) => complaints(text, folder, 'solve').filter(({ severity }) => severity === 'error');

const TOWNS = 'ground towns = load("data/towns.csv") let km = haversine(towns[latitude, longitude])\n';

test.each(['minimize total_distance(km, weight: towns.people)', 'maximize log_det(gaussian(km, width: 30))'])(
  'a rent just below what one in each region costs is proven infeasible: %s',
  (objective) => {
    const text = (rent) => `${TOWNS}${objective} with total(towns.rent) <= ${rent}, each(towns.region) >= 1`;
    expect(errorsOf(text(147), EXAMPLES)).toMatchObject([
      { message: 'No set meets total(towns.rent) <= 147 and each(towns.region) >= 1 together. Loosen one of them.' },
    ]);
    let isFound = false;
    const { outcome } = solved('solve', text(149), EXAMPLES, {
      timeLimit: 100,
      onSolveChange: ({ value }) => {
        isFound ||= Number.isFinite(value);
      },
      isCancelled: () => isFound,
    });
    expect(outcome.selected).toHaveLength(5);
  },
);

test('a slow machine names the same clash, given the time', () => {
  const now = performance.now.bind(performance);
  const clock = vi.spyOn(performance, 'now').mockImplementation(() => 1000 * now());
  onTestFinished(() => clock.mockRestore());
  const text = `${TOWNS}minimize total_distance(km) with total(towns.rent) <= 147, each(towns.region) >= 1`;
  expect(job('solve', text, EXAMPLES, { timeLimit: 100_000 }).diagnostics).toMatchObject([
    { message: 'No set meets total(towns.rent) <= 147 and each(towns.region) >= 1 together.' },
  ]);
});

test('a rent below every town clashes with the need for a pick', () => {
  expect(errorsOf(`${TOWNS}minimize total_distance(km) with total(towns.rent) <= 2`, EXAMPLES)).toMatchObject([
    {
      message: expect.stringContaining(
        'total(towns.rent) <= 2 and the one pick that total_distance(km) needs together',
      ),
    },
  ]);
});

const ISLANDS = `ground g =
  | id | cost |
  | a  | 1    |
  | b  | 3    |
  | c  | 5    |
  | d  | 8    |
let e =
  | edge | from | to | km |
  | 1    | a    | b  | 2  |
  | 2    | b    | c  | 6  |
maximize min_distance(graph(g, e.from, e.to, weight: e.km)) with k = 2, `;

test.each([
  ['total(g.cost) == 7', 'infeasible'],
  ['total(g.cost) >= 10, include = {a, b}', 'infeasible'],
  ['total(g.cost) == 9', 'not-finite'],
  ['include = {a, b}', 'not-finite'],
])('an infinite min_distance is at fault only on a feasible set: %s', (limits, code) => {
  expect(errorsOf(ISLANDS + limits)).toMatchObject([{ code }]);
});

test('min_distance is solved where only infeasible sets are infinitely far apart', () => {
  expect(solved('solve', `${ISLANDS}total(g.cost) == 8`).outcome).toMatchObject({ value: 6, optimal: true });
});

test.each(['size == 3, exclude = {a}', 'size >= 3, cost = g.y, budget = 20', 'size == 3'])(
  'a singular log_det is not blamed on %s',
  (limits) => {
    expect(errorsOf(`${TABLE}maximize log_det(cosine(standardize(g[x, y])), ridge: 0) with ${limits}`)).toMatchObject([
      { at: expect.stringMatching(/^log_det/), message: expect.stringContaining('singular on every set') },
    ]);
  },
);

test.each([
  ['total(g.x + 1) / size', true],
  ['cut(s)', true],
  ['total(g.v) / size', false],
])('minimize %s with k = 3 picks nothing: %s', (objective, isEmpty) => {
  const text = `${TABLE}minimize ${objective} with k = 3`;
  expect(solved('solve', text).outcome.selected.length === 0).toBe(isEmpty);
  expect(complaints(text).some(({ code }) => code === 'picks-nothing')).toBe(isEmpty);
});
