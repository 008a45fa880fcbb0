// What is said of rules and goals, on a table that is small enough to work by hand.
import { expect, test } from 'vitest';
import { problemText } from '../../server/src/report/text';
import { applyEdits, complaints, solved } from '../support/product';

const HEAD = `ground g =
  | id | x  | people | ward  | goal |
  | a  | 0  | 10     | north | 1    |
  | b  | 1  | 30     | north | 2    |
  | c  | 10 | 20     | south | 2    |
  | d  | 20 | 80     | south | 1    |

let reach = within(euclidean(g[x]), radius: 1)
let near = coverage(reach, weight: g.people)
`;

test.each([
  ['maximize min(each(mean(near), by: g.ward)) with k = 2', 'The worst-served ward, south, has 80.0%.'],
  ['maximize min(each(near, by: g.ward)) with k = 2', 'The ward with the least, north, has 40.'],
  ['maximize goals_met(reach, goal: 2) with k = 2', 'They meet the goal for 50.0% of the targets.'],
  ['maximize mean(saturated_coverage(reach, goal: g.goal)) with k = 2', 'They bring 50.0% of what the goals ask.'],
  ['minimize mean(g.people) with size == 2', 'Mean people: 15.'],
  ['maximize near with k = 2, total(g.x) <= near', 'total(g.x) <= near is met, with 100 to spare'],
])('%s says: %s', (problem, sentence) => {
  expect(problemText(solved('solve', HEAD + problem))).toContain(sentence);
});

test.each([
  ['maximize near with k = 1, each(mean(near), by: g.ward) >= 0.9', '"south" can get at most 0.8'],
  ['maximize near with mean(g.people) <= 5', 'No set meets mean(g.people) <= 5: no item can be picked at all.'],
  ['maximize saturated_coverage(reach, goal: g.x - 1) with k = 1', 'goals must be ≥ 0'],
  ['maximize near with k = 2, total(g.people) <= 2 * mean(g.people)', 'is the mean over the picks'],
])('%s is told: %s', (problem, message) => {
  expect(complaints(HEAD + problem, undefined, 'solve')[0].message).toContain(message);
});

test('a share of those in reach can be made a share of everyone', () => {
  const text = `${HEAD}ground h = filter(g, g.x < 15)
    minimize size with share(coverage(within(euclidean(h[x], g[x]), radius: 1))) >= 0.7`;
  const fixed = applyEdits(text, complaints(text)[0].fixes[0].edits);
  expect(complaints(fixed)).toEqual([]);
  expect(solved('solve', fixed).outcome.constraints[0].value).toBe(0.75);
});
