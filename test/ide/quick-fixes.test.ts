// A quick fix mends the mistake, and leaves the problem as it was meant.
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { folderWith, ROOT } from '../support/files';
import { applyEdits, complaints, solved, TABLE } from '../support/product';

const fixesOf = (text, folder?) => complaints(text, folder).find(({ severity }) => severity === 'error').fixes ?? [];
const fixed = (text, folder?) => applyEdits(text, fixesOf(text, folder)[0].edits);

test('dropping rows for a missing cell keeps those that lack only an unused one', () => {
  const folder = join(ROOT, 'node_modules/vega-datasets/data');
  const text = 'ground g = load("penguins.json") minimize total(g."Body Mass (g)") with size == 12';
  // The twelve lightest, by sorting the column. One of them has no recorded sex.
  expect(solved('solve', fixed(text, folder), folder).outcome).toMatchObject({ value: 34_950, optimal: true });
});

const GAPS = 'id,x,y,note\na,1,1,\nb,,2,n\nc,3,,n\nd,4,4,n\n';

test.each([
  ['total(g.x)', 3],
  ['total(2 * g.y + 1)', 3],
  ['diversity(euclidean(g[x, y]))', 2],
  ['diversity(euclidean(standardize(g[x, y])))', 2],
])('the fix for a missing cell in %s keeps %i rows, loaded or inline', (objective, n) => {
  const inline = GAPS.trim().replace(/^|$|,/gm, '|');
  const folder = folderWith({ 'a.csv': GAPS });
  for (const table of ['load("a.csv", id: "id")', `\n${inline}`])
    expect(solved('run', fixed(`ground g = ${table}\nmaximize ${objective} with k = 1`, folder), folder).n).toBe(n);
});

test.each([
  ['each(g.zone) > 0', 'each(g.zone) >= 1'],
  ['2 > each(g.zone)', '1 >= each(g.zone)'],
  ['each(within(d, radius: 3)) > 1', 'each(within(d, radius: 3)) >= 2'],
  ['0 < each(tags(g.topics))', '1 <= each(tags(g.topics))'],
  ['each(s) > 0', undefined],
  ['total(g.x) > 0', undefined],
  ['each(g.zone, of: g) > g.x', undefined],
])('%s is fixed as %s', (written, meant) => {
  const head = `${TABLE}maximize total(g.v) with k = 2, `;
  expect(fixesOf(head + written).map(({ edits }) => applyEdits(head + written, edits))).toEqual(
    meant ? [head + meant] : [],
  );
});

test('"Pick exactly k" is not offered for a range of k', () => {
  expect(complaints(`${TABLE}minimize total(g.x) with k = 1..3`)).toMatchObject([
    { code: 'picks-nothing', fixes: undefined },
  ]);
});
