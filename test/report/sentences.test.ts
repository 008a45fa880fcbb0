// A sentence must speak of the quantity that was measured or proven. The figures are worked out by hand.
import { expect, test } from 'vitest';
import { toHtml } from '../../server/src/report/html';
import { problemTexts } from '../../server/src/report/text';
import { folderWith, ROOT } from '../support/files';
import { complaints, job } from '../support/product';

const TOWNS = `ground towns =
  | id | x  | people | rent | region |
  | A  | 0  | 100    | 5    | north  |
  | B  | 1  | 10     | 3    | north  |
  | C  | 4  | 30     | 8    | south  |
  | D  | 10 | 20     | 1    | south  |
  | E  | 20 | 40     | 9    | east   |
let d = euclidean(towns[x])
`;

const squeezed = (text) => text.replace(/\s+/g, ' ');
const said = (problem, head = TOWNS, mode = 'solve') =>
  squeezed(problemTexts(job(mode, head + problem).problems).join('\n'));

function page(problem, head = TOWNS, folder = undefined) {
  const text = head + problem;
  const result = job('solve', text, folder, { wantsDetails: true });
  const html = toHtml({ file: 'a.wsm', text, result }, { assetFolder: `${ROOT}/dist` });
  return squeezed(html.slice(html.indexOf('<main>'), html.indexOf('</main>')).replace(/<[^>]*>/g, ' '));
}

test('a sweep whose objective changes its meaning shows plain values', () => {
  const problem = `let w = 0
    minimize total_distance(d, weight: towns.people) + w * total(towns.rent) with k = 2, set w = {0, 100}`;
  expect(said(problem)).toMatch(/Value: 330 at w = 0, and 990 at w = 100\..* 100 990 optimal 2\.95 10 B and D/);
  expect(page(problem)).toContain('Value: 330 at w = 0, and 990 at w = 100.');
  const scaled = 'let w = 1 minimize w * total_distance(d, weight: towns.people) with k = 2, set w = {1, 100}';
  expect(said(scaled)).toContain('Mean distance: 1.65 at w = 1, and 1.65 at w = 100.');
});

test("a column's mean stays a mean beside a term of weight 0", () => {
  expect(said('maximize mean(towns.rent) + 0 * size with size == 2')).toContain(
    'Mean rent: 8.5. No 2 towns have a higher mean.',
  );
});

test('what min_distance leaves out for an include is said, and is not kept once the include is gone', () => {
  const words = page('maximize total(towns.people) with k = 3, include = {A, B, C}, min_distance(d) >= 11');
  expect(words).toContain('two nearest picks (but for pairs that must both be picked) is at least 11');
  expect(words).not.toContain('It binds');
  const clash = `${TOWNS}maximize total(towns.people) with k = 3, include = {A, B}, min_distance(d) <= 2`;
  expect(complaints(clash, undefined, 'solve')).toMatchObject([
    {
      message: expect.stringMatching(/^No set meets include and min_distance\(d\) <= 2 together\. .*pairs of included/),
    },
  ]);
});

test.each([
  ['exclude = {Q}, baseline = {Q}', 'Of the people, 10 travel farther and 90 travel less far.'],
  ['baseline = {P, R}', 'Of the people, 10 travel less far.'],
])('of a divided target, only the part that moves is counted: %s', (options, sentence) => {
  const head = `ground sites =\n| id | x | room |\n| P | 1 | 90 |\n| Q | 3 | 100 |\n| R | 30 | 10 |
    let homes =\n| id | x | people |\n| H | 0 | 100 |\n`;
  const travel = 'total_distance(euclidean(sites[x], homes[x]), weight: homes.people, capacity: sites.room)';
  expect(said(`minimize ${travel} with k = 2, ${options}`, head)).toContain(sentence);
});

test('under a closeness with no limit, the farthest are still served', () => {
  const words = page('maximize facility_location(closeness(d), weight: towns.people) with k = 1, baseline = {E}');
  expect(words).toContain('Of the people, 40 travel farther and 140 travel less far.');
  expect(words).not.toMatch(/Served \d/);
});

test("a group's mean says that it is capped, and what no set does is set against that group", () => {
  const groups = 'each(mean(total_distance(d, weight: towns.people, limit: 5)), by: towns.region)';
  expect(said(`minimize max(${groups}) with k = 1, include = {A}`)).toMatch(
    /east, has a mean distance of 5, with each distance counted only up to the limit\..* every region lower than east is here\./,
  );
});

test("a rule in words names a distance that is not the answer's, and keeps its limit's digits", () => {
  const words = page(`let e = euclidean(towns[rent])
    minimize total_distance(d) with k = 2, max_distance(e) <= 4, mean(coverage(within(d, radius: 1))) <= 0.99999`);
  expect(words).toContain('to its nearest pick (by e) is at most 4.');
  expect(words).toContain('is at most 99.999%.');
  expect(words).not.toContain('(by d)');
});

test('on one-way streets, the question runs the way that the paths do', () => {
  const roads = `let roads =\n| id | a | b | minutes |\n| 1 | A | B | 1 |\n| 2 | B | A | 30 |
    let two = filter(towns, towns.x < 2) ground ends = two[x]
    minimize total_distance(shortest_paths(ends, roads.a, roads.b, weight: roads.minutes, one_way: 1)) with k = 1`;
  expect(page(roads, TOWNS.replace('ground', 'let'))).toMatch(
    /: A\..* the total distance to the \w+ from their nearest pick\..* from a pick outward/,
  );
});

test('a radius is a rule, and those beyond it count in the farthest', () => {
  // A and B leave E 19 away.
  const words = page('minimize total_distance(d, weight: towns.people, radius: 10) with k = 2, baseline = {A, B}');
  expect(words).toContain('No allowed set has a lower mean.');
  expect(words).toContain('plan does not reach everyone');
  expect(words).toContain('Farthest 10 19 Served 100% 80.0%');
  expect(said('minimize total_distance(d, weight: towns.people, radius: 3, limit: 30) with k = 1')).toContain(
    'Mean distance 5.65, farthest 19, counting the rest too.',
  );
});

const GAPS = 'ground sites =\n| id | p | q | r |\n| A | 1 | Inf | Inf |\n| B | 9 | 9 | 10 |\n| C | Inf | 2 | Inf |\n';

test('a table says whom a distance leaves out, and a limit that the file does not name is given', () => {
  const covering = 'maximize coverage(within(matrix(sites), radius: 3)) with k = ';
  expect(page(`${covering}1, baseline = {B}`, GAPS)).toContain('Farthest 1 (of those reached) 10 ');
  expect(said(`${covering}1..2`, GAPS)).toContain('2 (of those reached) A and C');
  expect(said('maximize facility_location(closeness(matrix(sites))) with k = 1', GAPS)).toContain(
    'With each distance counted only up to 10, the mean is 7.',
  );
});

test('a pick is in every plan of a sweep only if it is in those of plain greedy too', () => {
  let shown = 0;
  for (const seed of [1, 2, 3, 4, 5, 6]) {
    const text = `${TOWNS}maximize facility_location(closeness(d), weight: towns.people) with k = 2..3, seed = ${seed}`;
    const { problems } = job('run', text);
    const sets = problems.flatMap(({ outcome }) => [
      outcome.selected,
      ...(outcome.greedy ? [outcome.greedy.selected] : []),
    ]);
    const named = /\. ([A-E, and]+) (?:is|are) in every/.exec(said('', text, 'run'))?.[1].match(/[A-E]/g) ?? [];
    expect(named.toSorted()).toEqual(sets[0].filter((id) => sets.every((set) => set.includes(id))).toSorted());
    shown += Number(sets.length > 2);
  }
  expect(shown).toBeGreaterThan(0);
});

test('the page owns up to rows that a table with no name leaves out, and to standardised columns', () => {
  const folder = folderWith({ 'h.csv': 'a,b,price\n1,5,3\n2,3,5\n3,,7\n4,9,9\n5,1,11\n' });
  const head = 'let h = load("h.csv") ground g = columns(standardize(drop_missing(h)[a, b]))\n';
  const words = page('maximize r_squared(g, target: drop_missing(h).price) with k = 1', head, folder);
  expect(words).toContain('drop_missing(h) has 4 of 5 rows. It leaves out the id 3. Run ');
  expect(words).toMatch(/\(intercept\) 7 standardised a 3\.162/);
});

test('a standardised column is called so, and has lost its unit', () => {
  const folder = folderWith({ 'h.csv': 'id,area,rent\na,1,$10\nb,3,$10\nc,1,$30\nd,3,$30\n' });
  const head = 'ground h = load("h.csv", id: "id") let z = standardize(h[area, rent])\n';
  const words = page('maximize total(z.rent) with k = 2, mean(z.area) >= 0', head, folder);
  expect(words).toContain('Total standardised rent: 2.');
  expect(words).toContain('The mean standardised area of the picks is at least 0.');
  expect(words).not.toContain('$2');
  const apart = page('maximize min_distance(euclidean(z)) with k = 2', head, folder);
  expect(apart).toContain('straight lines, by standardised area and standardised rent.');
  expect(apart).toContain('Across is standardised area');
  const fewer = 'let z = standardize(load("h.csv", id: "id")) ground h = filter(z, z.area > 0)\n';
  expect(page('maximize mean(h.rent) with k = 1', fewer, folder)).toContain('Mean standardised rent: 1.');
});

test('random sets are said to hold what is included', () => {
  expect(page('maximize total(towns.people) with k = 2, include = {A}')).toContain(
    'for sets of 2 that hold the 1 that must be picked.',
  );
});
