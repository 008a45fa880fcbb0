// What is said of today's plan, of why, and of sweeps. The figures are worked out by hand.
import { expect, test } from 'vitest';
import { exportOf } from '../../server/src/report/exports';
import { problemTexts } from '../../server/src/report/text';
import { whySentence } from '../../server/src/report/today';
import { job, solved } from '../support/product';

const HEAD = `ground sites =
  | id      | x  | people | rent |
  | Annex   | 0  | 10     | 1    |
  | Central | 4  | 20     | 2    |
  | Harbour | 10 | 30     | 5    |
  | Mill    | 12 | 40     | 3    |
let d = manhattan(sites[x])
let money = 5
let travel = total_distance(d, weight: sites.people)
minimize mean(travel) with total(sites.rent) <= money`;

const textOf = (options, mode = 'solve') => problemTexts(job(mode, `${HEAD}, ${options}`).problems)[0];

test("today's plan leads, with what changes, who gains and loses, and the rules that it breaks", () => {
  const lead = textOf('baseline = {Annex, Harbour}').split('\n').slice(1, 5).join();
  expect(lead).toContain('0.6 less than today (38%, from 1.6)');
  expect(lead).toMatch(/adds (Mill and Central|Central and Mill), and drops Annex and Harbour/);
  expect(lead).toContain('40 travel farther and 60 travel less far');
  expect(lead).toContain("Today's plan breaks total(sites.rent) <= money.");
  expect(textOf('baseline = {Central, Mill}')).toContain("These are today's picks.");
});

test('a shown figure stands beside that of today', () => {
  expect(textOf('baseline = {Harbour}, show = size', 'run')).toMatch(/Shown +size: \d, and today 1/);
});

test('why says the loss and the swap, or the rule that is in the way', () => {
  expect(textOf('why = {Annex}')).toContain(
    'With Annex, the best plan is 0.4 worse (mean distance: 1.4). It drops Central.',
  );
  expect(textOf('why = {Harbour}, set money = 4')).toContain(
    'No plan can have Harbour: that clashes with total(sites.rent) <= money.',
  );
  expect(textOf('why = {Mill}, exclude = {Mill}')).toMatch(
    /With Mill \(though it is excluded\), the best plan is .* better/,
  );
});

test('an unproven search claims only what was found', () => {
  const { outcome } = solved('solve', `${HEAD}, why = {Annex}`);
  const [why] = outcome.why;
  expect(whySentence(outcome, { ...why, status: 'feasible' })).toMatch(/^The best plan that was found with Annex/);
  expect(whySentence(outcome, { ...why, status: 'unknown', other: undefined })).toContain('there may be one');
});

test('a sweep marks the values with no answer, and says what changes and what stays', () => {
  const text = textOf('set money = {0, 3, 4, 5}, show = total(sites.rent)');
  expect(text).toContain('Mill is in every one of these plans.');
  expect(text).toMatch(/money +Mean distance .* total\(sites.rent\) +Picks\n +0 +infeasible\n/);
  expect(text).toMatch(/\n +4 +1.4 +optimal .* 4 +Mill and Annex\n/);
  expect(text).toMatch(/3 to 4 +adds Annex\n +4 to 5 +adds Central and drops Annex\n/);
});

test('a sweep does not pass the limit of one entry off as that of all', () => {
  expect(textOf('k = money, set money = {3, 2}')).toContain('for each money of 3 and 2; at 2: up to 2 of the 4');
});

test("a sweep's export has a column for what was swept", () => {
  const text = `${HEAD}, set money = {3, 4}`;
  const result = job('solve', text, undefined, { wantsDetails: true });
  const rows = exportOf('csv', { file: 'a.wsm', text, result }, result.problems).trim().split(/\r?\n/);
  const column = rows[0].replace('\ufeff', '').split(',').indexOf('money');
  expect(rows.slice(1).map((row) => row.split(',')[column])).toEqual(['3', '4', '4']);
});
