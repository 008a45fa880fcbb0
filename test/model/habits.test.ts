// What people bring from spreadsheets and other languages. `complaints` also holds each fix to a file that checks.
import { expect, test } from 'vitest';
import { EXAMPLES } from '../support/files';
import { applyEdits, awaitedJob, complaints } from '../support/product';

const HEAD = `ground towns = load("data/towns.csv", id: "town")
let km = haversine(towns[latitude, longitude])
let near = coverage(within(km, radius: 30), weight: towns.people)
let rent = total(towns.rent)
`;

test.each([
  ['maximize near with k = 5 and rent <= 100', 'by commas', 'maximize near with k = 5, rent <= 100'],
  [
    'maximize near with rent <= 100 and k = 4 and seed = 1',
    'by commas',
    'maximize near with rent <= 100, k = 4, seed = 1',
  ],
  [
    'maximize near with rent <= 100 # a\n and size <= 4',
    'by commas',
    'maximize near with rent <= 100 # a\n , size <= 4',
  ],
  ['maximize near with k = 5, rent <= 1,000', 'not one number', 'maximize near with k = 5, rent <= 1000'],
  ['maximize near with rent <= 1,500,000, k = 3', 'Write 1500000.', 'maximize near with rent <= 1500000, k = 3'],
  ['let m = 1,500', 'Write 1500 or 1.500.', 'let m = 1500'],
  ['let s = within(km, radius: 2,5)', 'Write 2.5.', 'let s = within(km, radius: 2.5)'],
  ['minimize size with share(near) >= 90%', 'Write 0.9.', 'minimize size with share(near) >= 0.9'],
  ['minimize size with near >= 57.1%', 'Compare a share', 'minimize size with mean(near) >= 0.571'],
  ['let m = 7% * rent', 'Write 0.07.', 'let m = 0.07 * rent'],
  ['maximize near with k = 10%', 'not a share', undefined],
  ['maximize near with rent <= 10%', 'Compare a share', undefined],
  ['// maximize 1,000 and 5%\nlet m = 1', 'starts with #', '# maximize 1,000 and 5%\nlet m = 1'],
  ['maximize near with k = 3 // more, here', 'starts with #', 'maximize near with k = 3 # more, here'],

  ['let f = coverage(km)', 'near enough', 'let f = coverage(within(km, radius: 10))'],
  ['let f = coverage(s: km)', 'near enough', 'let f = coverage(s: within(km, radius: 10))'],
  ['let f = log_det(km)', 'exponential', 'let f = log_det(exponential(km, scale: 1))'],
  ['let f = facility_location(km)', 'closeness', 'let f = facility_location(closeness(km))'],
])('%j is one error that says "%s"', (line, words, mended) => {
  const errors = complaints(HEAD + line, EXAMPLES);
  expect(errors).toMatchObject([{ severity: 'error', message: expect.stringContaining(words) }]);
  const [fix] = errors[0].fixes ?? [];
  expect(fix && applyEdits(HEAD + line, fix.edits)).toBe(mended && HEAD + mended);
});

test.each([
  ['data/town.csv', true],
  ['data/towns', true],
  ['towns.csv', true],
  ['date/towns.csv', true],
  ['data/unheard.csv', false],
])('for the path %s, the near file is offered: %s', async (path, isOffered) => {
  const text = `let t = load("${path}")`;
  const [{ fixes = [] }] = (await awaitedJob('check', text, EXAMPLES)).diagnostics;
  expect(fixes.map(({ edits }) => applyEdits(text, edits))).toEqual(
    isOffered ? ['let t = load("data/towns.csv")'] : [],
  );
});

test.each([
  ['maximize total_distance(km) with k = 3', 'maximizes-distance'],
  ['let far = mean(total_distance(km)) maximize far with size == 3', 'maximizes-distance'],
  ['let m = min(1,000)', 'comma-in-number'],
  ['let r = 1 maximize r * near with k = 2, set r = {2,000, 3}', 'comma-in-number'],
  ['minimize -total_distance(km) with size == 3', undefined],
  ['let m = min(1,5) ground z = {1,200,300}', undefined],
  ['maximize near with k = 3, group = towns.rent > 5 and towns.people > 5, per_group = 2', undefined],
])('%s still runs, with the warning %s', (line, code) => {
  expect(complaints(HEAD + line, EXAMPLES)).toMatchObject(code ? [{ severity: 'warning', code }] : []);
});
