import { expect, test } from 'vitest';
import { evaluate } from '../../server/src/answer/evaluate';
import { subsets, sum } from '../support/instances';
import { checked } from '../support/product';

const LINE = `ground g =
  | id | name  | x  | people | rent |
  | a  | Ash   | 0  | 10     | 5    |
  | b  | Birch | 1  | 0      | 3    |
  | c  | Cedar | 4  | 30     | 4    |
  | d  | Dale  | 10 | 20     | 9    |
let km = euclidean(g[x])
`;
const X = [0, 1, 4, 10];
const PEOPLE = [10, 0, 30, 20];
const RENT = [5, 3, 4, 9];

test('any set is valued as by hand, also one that breaks a constraint', () => {
  const { stated } = checked(
    `${LINE}minimize total_distance(km, weight: g.people) + 2 * total(g.rent) with total(g.rent) <= 9`,
  );
  for (const set of subsets(4).filter(({ length }) => length > 0)) {
    const owners = X.map((x) => set.reduce((best, j) => (Math.abs(X[j] - x) < Math.abs(X[best] - x) ? j : best)));
    const travel = sum(X.map((x, t) => PEOPLE[t] * Math.abs(X[owners[t]] - x)));
    const rent = sum(set.map((j) => RENT[j]));
    const { value, parts, constraints, served, targets } = evaluate(stated, set, { wantsAssignments: true });
    expect([value, parts.map((part) => part.value), constraints[0].value]).toEqual([
      travel + 2 * rent,
      [travel, rent],
      rent,
    ]);
    expect(served.meanDistance).toBeCloseTo(travel / 60, 12);
    expect(served.loads).toEqual(set.map((j) => sum(PEOPLE.filter((_, t) => owners[t] === j))));
    expect([...targets.places].map((place) => set[place])).toEqual(owners);
  }
});

test('the order of a set changes only the order of its lists', () => {
  const { stated } = checked(`${LINE}maximize coverage(within(km, radius: 3), weight: g.people) with k = 3`);
  const [forward, backward] = [evaluate(stated, [1, 2, 3]), evaluate(stated, [3, 2, 1])];
  expect(backward.names).toEqual(['Dale', 'Cedar', 'Birch']);
  expect([backward.value, backward.served.loads]).toEqual([forward.value, forward.served.loads.toReversed()]);
  expect(forward.targets).toBeUndefined();
});
