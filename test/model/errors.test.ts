import { expect, test } from 'vitest';
import { folderWith } from '../support/files';
import { upTo } from '../support/instances';
import { applyEdits, complaints, solved, TABLE } from '../support/product';

const FILES = {
  'people.csv': 'name,age,note\nann,31,x\nbob,,y\ncy,old,z\nann,5,w\n',
  'gaps.csv': 'name,age\nann,31\nbob,NA\ncy,4\n',
  'pairs.csv': 'a,b,w\na,b,1\nb,a,2\nc,zz,1\n',
};

test.each([
  ['maximize diversity(dd) with k = 2', 'unknown-name', 'dd', 'dd is not defined'],
  ['maximize facilty_location(s) with k = 2', 'unknown-name', 'facilty_location', 'Did you mean facility_location?'],
  ['let a = b let b = 1', 'unknown-name', 'b', 'before it is defined'],
  ['maximize total(zone) with k = 2', 'unknown-name', 'zone', 'write g.zone'],
  ['let d = 1', 'repeated-name', 'd', 'already defined'],
  ['let a = gaussian(d, widht: 1)', 'unknown-argument', 'widht', 'Did you mean width?'],
  ['let a = gaussian(d)', 'missing-argument', 'gaussian(d)', 'needs width'],
  ['let a = gaussian(d, width: 1 - 1)', 'bad-argument', '1 - 1', 'must be above 0'],
  ['let a = g.topic', 'unknown-column', 'topic', 'Did you mean "topics"?'],
  ['let a = g[y..x]', 'bad-argument', 'y..x', 'comes before'],
  ['maximize facility_location(d) with k = 2', 'wrong-type', 'd', 'needs a similarity matrix, but this is a distance'],
  ['maximize diversity(s) with k = 2', 'wrong-type', 's', 'needs a distance'],
  ['maximize total(g.x) with k = 0', 'bad-argument', '0', 'at least 1'],
  ['maximize total(g.x) with k = 1.5', 'bad-argument', '1.5', 'whole number'],
  ['maximize total(g.x)', 'missing-option', 'maximize', 'how many'],
  ['maximize total(g.x) with k = 1, trails = 2', 'unknown-option', 'trails', 'Did you mean trials?'],
  ['maximize total(g.x) with k = 1, trials = 1e9', 'bad-argument', '1e9', '100,000'],
  ['maximize total(g.x) / (2 - 2) with k = 1', 'not-finite', '(2 - 2)', 'divides by 0'],
  ['let a = 10 ^ 400', 'not-finite', '10 ^ 400', 'not a finite number'],
  ['maximize size with k = 1', 'not-ground', 'size', 'ground'],
  [
    'let t = load("gaps.csv")[name] maximize coverage(tags(t.name)) with k = 1',
    'not-ground',
    'coverage(tags(t.name))',
    'Write ground t',
  ],
  ['ground h = g maximize total(g.x) + total(h.x) with k = 1', 'mixed-grounds', 'total(h.x)', 'picks from h'],
  ['let t = load("peple.csv")', 'missing-file', '"peple.csv"', 'Did you mean people.csv?'],
  ['let t = load(".")', 'unreadable-file', '"."', 'not a regular file'],
  ['let t = load("people.csv") let a = euclidean(t.age)', 'missing-cell', 't.age', 'people.csv line 3, column "age"'],
  [
    'let t = load("people.csv") let a = euclidean(drop_missing(t)[age])',
    'not-a-number',
    'drop_missing(t)[age]',
    'line 4, column "age": "old" is not a number',
  ],
  [
    'ground t = load("people.csv", id: "name")',
    'repeated-id',
    'load("people.csv", id: "name")',
    'line 5, column "name": the id "ann" is repeated. It is first at people.csv line 2',
  ],
  ['ground t = {a, b, "a"}', 'repeated-id', '"a"', 'repeated'],
  [
    'let t = load("pairs.csv") let a = graph(g, t.a, t.b)',
    'unknown-id',
    't.b',
    'line 4, column "b": "zz" is not an id of g',
  ],
  [
    'let t = load("pairs.csv") let a = graph(distinct(t.a, t.b), t.a, t.b, weight: t.w)',
    'conflicting-pair',
    't.w',
    'the weight 2, but 1 at pairs.csv line 2',
  ],
  ['let a = facility_location(s, weight: g.v)', 'negative-number', '-1', 'weights must be ≥ 0'],
  ['let a = coverage(tags(g.topics), weight: g.x)', 'wrong-table', 'g.x', 'of:'],
  ['let a = coverage(closeness(d))', 'bad-entry', 'closeness(d)', 'from 0 to 1'],
  ['let a = cut(nearest(s, 2))', 'not-symmetric', 'nearest(s, 2)', 'symmetric'],
  ['let a = cut(tags(g.topics))', 'not-symmetric', 'tags(g.topics)', 'labels'],
  ['let a = cosine(g[x, y])', 'zero-vector', '0', 'no direction'],
  ['let a = haversine(g[x, y, v])', 'bad-argument', 'g[x, y, v]', 'two columns'],
  ['ground h = 1..1e12', 'too-large', '1..1e12', '10,000,000'],
  ['let f = total(g.x) assume f is monotonic', 'unknown-property', 'monotonic', 'Did you mean monotone?'],
  ['let f = total(g.x) assume f is weakly_submodular(1.5)', 'bad-argument', '1.5', 'at most 1'],
  ['maximize total(g.x) with k = 2, exclude = {a, zz}', 'unknown-id', 'zz', '"zz" is not an id of g'],
  [
    'maximize total(g.x) with k = 2, include = {a}, exclude = {b, a}',
    'infeasible',
    '{b, a}',
    'both included and excluded',
  ],
  ['maximize total(g.x) with k = 1, include = {a, b}', 'infeasible', '{a, b}', 'k is 1'],
  [
    'maximize total(g.x) with cost = g.x, budget = 8, include = {b, c}',
    'infeasible',
    '{b, c}',
    'cost 9, but the budget is 8',
  ],
  [
    'maximize total(g.x) with k = 3, group = g.zone, per_group = 1, include = {a, b}',
    'infeasible',
    '{a, b}',
    '"north"',
  ],
  ['maximize total(g.x) with cost = g.v, budget = 8', 'negative-number', 'g.v', 'costs must be ≥ 0'],
  [
    'ground t = load("gaps.csv") maximize coverage(tags(t.name)) with cost = t.age, budget = 8',
    'missing-cell',
    't.age',
    'line 3',
  ],
  ['maximize total(g.x) with k = 2, cost = g.x', 'missing-option', 'cost = g.x', 'needs budget'],
])('%s', (line, code, at, words) => {
  const [first, ...others] = complaints(TABLE + line, folderWith(FILES));
  expect(first).toMatchObject({ severity: 'error', code, at, message: expect.stringContaining(words) });
  expect(others).toEqual([]);
});

test.each([
  'maximize facilty_location(s) with k = 2',
  'maximize coverage(tags(g.zzone)) with k = 2',
  'maximize facility_location(d) with k = 2',
  'maximize total(g.x)',
  'maximize total(g.x) with k = 2, algorithm = greedy',
  'ground t = load("gaps.csv") maximize total(t.age) with k = 1',
  'ground t = load("gaps.csv", id: "nmae")',
  'let t = load("gaps.csv") maximize coverage(tags(t.name)) with k = 1',
  'maximize min(facility_location(s), 2 * facility_location(s)) with k = 2',
])('the quick fix mends: %s', (line) => {
  const [text, folder] = [TABLE + line, folderWith(FILES)];
  expect(complaints(applyEdits(text, complaints(text, folder)[0].fixes[0].edits), folder)).toEqual([]);
});

test('k above n and numbers taken as ids are warnings', () => {
  const text = 'ground g =\n| x | y |\n| 1 | 2 |\n| 3 | 5 |\nmaximize diversity(euclidean(g)) with k = 9';
  expect(complaints(text).map(({ severity, code }) => [severity, code])).toEqual([
    ['warning', 'numeric-ids'],
    ['warning', 'k-too-large'],
  ]);
});

test('a name that doubles sixty times is refused once, and the deepest nest that is allowed runs', () => {
  const chain = (length, next) =>
    `${TABLE}let f0 = total(g.x)\n${upTo(length)
      .map((at) => `let f${at + 1} = ${next(`f${at}`)}`)
      .join('\n')}\nmaximize f${length} with k = 2`;
  expect(complaints(chain(60, (f) => `${f} + ${f}`))).toMatchObject([{ code: 'too-large' }]);
  expect(
    complaints(
      `${TABLE}let t0 = g\n${upTo(5000)
        .map((at) => `let t${at + 1} = drop_missing(t${at})`)
        .join('\n')}`,
    ),
  ).toMatchObject([{ code: 'too-large' }]);
  expect(
    solved(
      'run',
      chain(499, (f) => `sqrt(${f} + 1)`),
    ).outcome.value,
  ).toBeCloseTo((1 + Math.sqrt(5)) / 2);
});

test('of:, links, and a matrix whose headers are its ids in another order', () => {
  const value = (text) => solved('solve', `${TABLE}${text}`).outcome.value;
  const labels = 'let labels =\n| label | worth |\n| s | 1 |\n| r | 10 |\n| q | 100 |\n| p | 1000 |\n';
  expect(value(`${labels}maximize coverage(tags(g.topics, of: labels), weight: labels.worth) with k = 1`)).toBe(1100);
  expect(
    value(
      `${labels}let t =\n| i | t |\n| b | r |\n| b | r |\n| d | s |\nmaximize coverage(links(g, t.i, t.t, of: labels), weight: labels.worth) with k = 2`,
    ),
  ).toBe(11);
  expect(
    value(
      'ground m =\n| id | z | x | y |\n| x | 7 | 0 | 1 |\n| y | 2 | 1 | 0 |\n| z | 0 | 7 | 2 |\nmaximize diversity(matrix(m)) with k = 2',
    ),
  ).toBe(7);
});
