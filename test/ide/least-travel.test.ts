import { expect, test } from 'vitest';
import { leastTravelRewrites } from '../../server/src/ide/least-travel';
import { analyze } from '../../server/src/model/analyze';
import { EXAMPLES } from '../support/files';
import { applyEdits, job, TABLE, tablesIn } from '../support/product';

const HEAD = `${TABLE}ground roads =
| id | a | b | c | d |
| a  | 0 | 4 | 7 | 2 |
| b  | 4 | 0 | 3 | 5 |
| c  | 7 | 3 | 0 | 6 |
| d  | 2 | 5 | 6 | 0 |
let m = matrix(roads)
`;

/** What each rewrite at ‸ makes of the text, and the code of the warning that it answers. */
function rewritten(marked) {
  const text = HEAD + marked.replace('‸', '');
  const offset = HEAD.length + marked.indexOf('‸');
  const { diagnostics } = job('check', text);
  const rewrites = leastTravelRewrites(analyze(text, tablesIn(EXAMPLES)), diagnostics, { start: offset, end: offset });
  return rewrites.map(({ edits, diagnostic }) => [applyEdits(text, edits).slice(HEAD.length), diagnostic?.code]);
}

test.each([
  ['‸maximize facility_location(closeness(d)) with k = 2', 'minimize total_distance(d) with k = 2'],
  ['maximize(facility_location(closeness(d))) with k = 2‸', 'minimize total_distance(d) with k = 2'],
  [
    'maximize p: ‸facility_location(weight: g.x, s: closeness(limit: 2 + 1, d: euclidean(g.x))) with k = 2',
    'minimize p: total_distance(euclidean(g.x), weight: g.x, limit: 2 + 1) with k = 2',
  ],
  [
    'let c = closeness(d, limit: 3) let f = facility_location(c) let h = f\nmaximize f: ‸h with k = 2\nmaximize f with k = 1',
    'let c = closeness(d, limit: 3) let f = facility_location(c) let h = f\nminimize f: total_distance(d, limit: 3) with k = 2\nmaximize f with k = 1',
  ],
  ['‸maximize facility_location( # why\ncloseness(d)) with k = 2', '# why\nminimize total_distance(d) with k = 2'],
])('%j becomes a total distance', (marked, expected) => {
  expect(rewritten(marked)).toEqual([[expected, undefined]]);
});

test.each([
  [
    'maximize facility_location(‸m, weight: roads.a) with k = 2',
    'minimize total_distance(m, weight: roads.a) with k = 2',
  ],
  [
    'let f = facility_location(‸m) maximize f with k = 1 maximize f with k = 2',
    'let f = facility_location(m) minimize total_distance(m) with k = 1 minimize total_distance(m) with k = 2',
  ],
])('%j answers its warning', (marked, expected) => {
  expect(rewritten(marked)).toEqual([[expected, 'looks-like-distance']]);
});

test.each([
  '‸maximize facility_location(closeness(d)) - size with k = 2',
  '‸maximize facility_location(2 * closeness(d)) with k = 2',
  '‸maximize facility_location(s) with k = 2',
  '‸maximize facility_location(closeness()) with k = 2',
  '‸minimize facility_location(closeness(d)) with k = 2',
  'let f = facility_location(closeness(d)) assume f is monotone ‸maximize f with k = 2',
  'let f = f ‸maximize f with k = 2',
  'let ‸a = 1 maximize facility_location(closeness(d)) with k = 2',
])('%j is left alone', (marked) => {
  expect(rewritten(marked)).toEqual([]);
});
