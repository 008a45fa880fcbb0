// What is said of capacities, on tables that are small enough to work by hand.
import { expect, test } from 'vitest';
import { assignmentsCsv } from '../../server/src/report/assignments';
import { problemText } from '../../server/src/report/text';
import { complaints, solved } from '../support/product';

const HEAD = `ground schools =
  | id    | x  | desks |
  | North | 0  | 100   |
  | South | 10 | 150   |
  | Far   | 40 | 50    |

let towns =
  | id    | x  | pupils |
  | Alder | 1  | 60     |
  | Cray  | 3  | 80     |
  | Garth | 39 | 40     |

let km = euclidean(schools.x, towns.x)
`;
const travel = (more = '') => `total_distance(km, weight: towns.pupils, capacity: schools.desks${more})`;

test('an answer says how full each pick is, who is sent farther, and who is not served', () => {
  const problem = solved('solve', `${HEAD}minimize ${travel(', limit: 20')} with exclude = {Far}`, undefined, {
    wantsAssignments: true,
  });
  const text = problemText(problem);
  expect(text).toContain('100 of 100 (100%)');
  expect(text).toContain('40 of the pupils, from Cray: on average, 4 past their nearest pick');
  expect(text).toContain('Unserved     40 of the pupils, from Garth');
  expect(assignmentsCsv([problem])).toBe(
    'target,pick,distance,weight,part\nAlder,North,1,60,1\nCray,North,3,40,0.5\nCray,South,7,40,0.5\nGarth,,,40,1\n',
  );
});

test.each(['split', 'whole'])('where any pick in reach would do, a target goes to the nearest: %s', (assign) => {
  const text = `${HEAD}maximize coverage(within(km, radius: 50), weight: towns.pupils, capacity: 200, assign: "${assign}") with size == 3`;
  expect(solved('solve', text).outcome.served.meanDistance).toBeCloseTo((60 + 240 + 40) / 180, 9);
});

test.each([
  [`minimize ${travel()} with k = 1`, 'the largest of the schools holds 150, and 180 need a place'],
  [`minimize ${travel(', radius: 4')}`, 'the schools within 4 of "Alder" and "Cray" hold 100 of their 140'],
  [`minimize total_distance(km, weight: towns.pupils, capacity: 70, assign: "whole")`, 'can hold all of its 80'],
  [`minimize ${travel()} with max_distance(km) <= 30`, 'This measures to the nearest pick'],
  [`minimize ${travel()} with each(within(km, radius: 30)) >= 1`, 'This measures to the nearest pick'],
  [`minimize sqrt(${travel(', assign: "whole"')})`, 'only where a better assignment helps'],
  [`let f = ${travel(', limit: 9, assign: "whole"')} assume f is monotone`, 'too hard to find'],
  ['minimize total_distance(km, capacity: towns.pupils)', 'capacity must be a column of schools'],
  ['minimize total_distance(km, capacity: 9, demand: towns.x - 2)', 'demands must be ≥ 0'],
  [`minimize ${travel()} with total_distance(km, capacity: 2) <= 99`, 'a second function with a capacity'],
])('%s is told: %s', (problem, message) => {
  expect(complaints(HEAD + problem)[0].message).toContain(message);
});
