import { join } from 'node:path';
import { expect, test } from 'vitest';
import { fullMessage } from '../../server/src/base/diagnostic';
import { applyEdits, awaitedJob } from '../support/product';

const FOLDER = join(__dirname, 'workbooks');
const textFor = (args) => `ground g = load("ranges.xlsx"${args})\nmaximize total(g.cost) with total(g.cost) <= 99`;
const solving = (text) => awaitedJob('solve', text, FOLDER);

test.each([
  [', range: "B3:C6"', 3, 13],
  [', range: "$c$6:$b$3"', 3, 13],
  [', range: "B3:C5"', 2, 11],
  [', range: "B4:C6", header: "none"', 3, undefined],
  [', range: "offers"', 2, 14],
  [', range: "Vans"', 2, 11],
  [`, range: "'Ann''s offers'!B9:C11"`, 2, 11],
  [', sheet: "Spaced", range: "A:B"', 4, 14],
  [', sheet: "Spaced"', 4, 14],
])('load(…%s) reads just those cells', async (args, n, value) => {
  const { diagnostics, problems } = await solving(textFor(args).replaceAll('cost', value ? 'cost' : 'c2'));
  expect([diagnostics, problems[0].n, problems[0].outcome.value]).toEqual([[], n, value ?? 13]);
});

test.each([
  [', range: "K40:M60"', 'no rows of data in "K40:M60". Its cells are in A1:E8.'],
  [', range: "Offer"', 'Its names are "Vans" and "Offers".'],
  [', sheet: "Plan", range: "Vans"', `"Vans" is on "Ann's offers". Leave out sheet:.`],
])('load(…%s) is an error at the range', async (args, words) => {
  const [error] = (await solving(textFor(args))).diagnostics;
  expect(fullMessage(error)).toContain(words);
  expect(textFor(args).slice(error.span.start, error.span.end)).toBe(args.split('range: ')[1]);
});

test.each([
  ['', 'cells-around-table', 13],
  [`, sheet: "Ann's offers"`, 'totals-row', 14],
])('load(…%s) gets the warning %s, whose fix reads the table alone', async (args, code, value) => {
  const warning = (await solving(textFor(args))).diagnostics.find((one) => one.code === code);
  const { diagnostics, problems } = await solving(applyEdits(textFor(args), warning.fixes[0].edits));
  expect([diagnostics, problems[0].outcome.value]).toEqual([[], value]);
});
