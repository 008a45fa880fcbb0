import { expect, test } from 'vitest';
import { colours } from '../../server/src/ide/colours';
import { complete } from '../../server/src/ide/completion';
import { hoverAt } from '../../server/src/ide/hover';
import { outline, referencesAt, rename } from '../../server/src/ide/navigation';
import { signatureAt } from '../../server/src/ide/signature';
import { analyze } from '../../server/src/model/analyze';
import { EXAMPLES, examples } from '../support/files';
import { applyEdits, job, TABLE, tablesIn } from '../support/product';

/** A text with ‸ for the cursor, checked. */
function at(marked, folder = EXAMPLES) {
  const text = marked.replace('‸', '');
  const view = {
    analysis: analyze(text, tablesIn(folder)),
    checked: job('check', text, folder, { document: 'test' }),
  };
  return { text, view, analysis: view.analysis, offset: marked.indexOf('‸') };
}

const LISTING = [{ name: 'a.csv' }, { name: 'notes.md' }, { name: 'sub', isFolder: true }];

function offers(marked) {
  const { view, offset, text } = at(TABLE + marked);
  return complete(view, offset, () => LISTING).map((offer) => ({
    ...offer,
    result: applyEdits(text, [offer]).slice(TABLE.length),
  }));
}

test.each([
  ['ma‸', ['maximize', 'minimize', 'ground'], ['d', 'cut']],
  ['maximize ‸', ['facility_location', 'size', 'sqrt'], ['euclidean', 'd', 'let']],
  ['maximize facility_location(‸\nlet later = s', ['s', 'gaussian', 'links'], ['d', 'euclidean', 'later']],
  ['let a = gaussian(‸)', ['d', 'haversine'], ['s', 'cosine']],
  ['let a = gaussian(d, ‸', ['width'], ['d']],
  ['let a = total(‸', ['g'], ['d']],
  ['let a = total(g.‸\nmaximize a', ['x', 'topics'], ['g']],
  ['let a = standardize(g[x, v]).‸', ['x', 'v'], ['y']],
  ['let a = euclidean(g[x, ‸', ['y'], ['g']],
  ['let a = load("data/towns.csv", id: "‸")', ['town', 'rent'], []],
  ['let a = load("‸', ['a.csv', 'sub/'], ['notes.md']],
  ['let a = feature_based(g, concave: ‸', ['log1p'], ['d']],
  ['let f = cut(s) assume ‸', ['f'], ['d']],
  ['let f = cut(s) assume f is monotone, ‸', ['weakly_submodular'], ['f']],
  ['maximize cut(s) ‸', ['with'], ['let']],
  ['maximize cut(s) with k = 2, ‸', ['seed', 'include', 'budget', 'per_group'], ['k']],
  ['let f = cut(s) minimize f with ‸', ['k', 'f', 'size', 'total'], ['d', 'g', 'euclidean', '<=']],
  ['minimize size with\n  k = 2,\n  min‸\n  size >= 1', ['seed', 'total'], ['k', 'let']],
  ['minimize size with total(g.‸', ['x'], ['k']],
  ['minimize size with total(g.x) ‸', ['<=', '>=', '=='], ['and', 'k']],
  ['let most = 3 minimize size with total(g.x) <= ‸', ['most'], ['k', '<=']],
  ['maximize cut(s) with algorithm = ‸', ['greedy'], []],
  ['maximize p: cut(s) with k = 2, include = {a, ‸', ['b', 'd'], ['a', 's']],
  ['let today = {a, ‸', ['b'], ['a']],
  ['minimize size with picked({‸}) >= 1', ['a'], ['s']],
  ['let f = coverage(s) minimize size with each(mean(f), ‸', ['by', 'of'], []],
  ['minimize size with each(g.zone, ‸', ['of'], ['by']],
  ['let a = g # g.‸', [], ['x', 'let']],
  ['maximize cut(s) with show = size, ‸', ['baseline', 'show', 'why', 'set', 'step'], []],
  ['let r = 2 maximize r * cut(s) with k = 2, set ‸', ['r'], ['d', 'k', 'size']],
  ['maximize cut(s) with k = 2, why = {‸', ['a'], ['s']],
  ['maximize cut(s) with k = 2, baseline = {a, ‸', ['b'], ['a']],
  ['let f = cut(s) maximize f with k = 2, show = ‸', ['f', 'total'], ['d']],
])('completion at %j', (marked, wanted, unwanted) => {
  const labels = offers(marked).map(({ label }) => label);
  expect(labels).toEqual(expect.arrayContaining(wanted));
  expect(labels.filter((label) => unwanted.includes(label))).toEqual([]);
});

test('a completion is quoted where it must be, and replaces the word that was begun', () => {
  const table = 'let t =\n| id | Petal Width |\n| a | 1 |\n';
  for (const typed of ['Pe‸t', '"Pe‸"', '"Pe‸'])
    expect(offers(`${table}let a = t.${typed}`)[1].result).toBe(`${table}let a = t."Petal Width"`);
  expect(offers('let a = load("sub/x‸y")')[0].result).toBe('let a = load("sub/a.csv")');
});

test('signature help follows the argument, by place or by name', () => {
  const active = (marked) => {
    const { analysis, offset } = at(marked);
    const { label, parameters, activeParameter } = signatureAt(analysis.tree, offset);
    return label.slice(...parameters[activeParameter].label);
  };
  expect(
    [
      'let a = links(g, ‸',
      'let a = links(g, of: ‸',
      'let a = cut(euclidean(g[x, ‸',
      'let a = log_det(euclidean(g), (1 + ‸',
    ].map(active),
  ).toEqual(['item', 'of?: …', 'X', 'ridge: 1']);
});

test('rename changes a name everywhere, also in a broken statement, and nothing that only looks like it', () => {
  const { analysis, offset, text } = at('let k‸ = 2\nlet a = f(t.k, t[k], {k}, k: k\nmaximize k: k with k = k # k');
  expect(applyEdits(text, rename(analysis, offset, 'n'))).toBe(
    'let n = 2\nlet a = f(t.k, t[k], {k}, k: n\nmaximize k: n with k = n # k',
  );
  for (const name of ['a', 'with', '2x', 'f']) expect(() => rename(analysis, offset, name)).toThrow(name);
});

test('a minimize is outlined, and the names in its constraints are coloured and renamed', () => {
  const { analysis, offset, text } = at('let f‸ = size\nminimize p: f with k = 2, f - 1 <= 2');
  expect(outline(analysis).at(-1)).toMatchObject({ kind: 'problem', name: 'p' });
  expect(colours(analysis).at(-1)).toMatchObject({ kind: 'function', span: { start: text.lastIndexOf('f') } });
  expect(applyEdits(text, rename(analysis, offset, 'h'))).toBe(text.replaceAll('f', 'h'));
  expect(() => rename(analysis, offset, 'minimize')).toThrow('would start a new problem');
});

test('a name is renamed where it is set, and the word set is not', () => {
  const { analysis, offset, text } = at('let set‸ = 2\nminimize set * size with set set = set..9, step = set');
  expect(applyEdits(text, rename(analysis, offset, 'r'))).toBe(
    'let r = 2\nminimize r * size with set r = r..9, step = r',
  );
});

function hover(marked, folder?) {
  const { view, offset } = at(marked, folder);
  return hoverAt(view, offset).markdown;
}

test.each([
  [
    '‸maximize facility_location(s) with k = 2',
    [
      '**Guarantee 0.750:** on average at least 75.0% of the best possible',
      'Theorem 2.3:** 1 − (1 − 1/2)^2',
      'Theorem 1.10',
      '0.632',
    ],
  ],
  [
    'maximize diversity(d) with ‸k = 2, algorithm = "greedy"',
    [
      'always at least 25.0%',
      'step by step: 0, 0.500',
      '| a = 1&emsp; | 0.500',
      '**γ** is',
      'Santiago and Yoshida',
      'a metric',
    ],
  ],
  [
    '‸maximize facility_location(s) * diversity(d) with k = 2',
    ['Theorem 3.2', 'tends to 0.058', 'warm start of 1 greedy step on facility'],
  ],
  [
    '‸maximize size * cut(s) with k = 2',
    ['Theorem 2.7', 'Proposition 3.3', 'if every possible run picks at least 1 real item'],
  ],
  ['‸maximize facility_location(s) - total(g.x) with k = 2', ['**No guarantee:**', 'distorted greedy', '63.2%']],
  ['‸maximize facility_location(s) with cost = g.x, budget = 5', ['budgeted greedy', 'Khuller']],
  ['let f = diversity(d) let h = ‸f', ['a set function', 'Σ d_uv', 'γ(a, b) = a / (a + b − 1)', 'Example 1.2']],
  ['let f = size ‸* cut(s)', ['f(S) · g(S)', '(a + 1) / (a + b)', 'Example 1.6a']],
  ['let a = ‸g', ['a ground set', '4 items', '| zone&emsp; | topics&emsp; |']],
  ['let ‸t = load("data/towns.csv")', ['240 rows', 'UTF-8 text, separated by commas']],
  ['let f = cut(s) assume f is ‸submodular', ['Proven']],
  ['let f = diversity(d) assume f is ‸local_ratio', ['Verified', '| γ(a, b)&emsp; | b = 2']],
  ['let b = 2 let f = diversity(d) assume f is local_ratio(a / (a + ‸b))', ['How many more']],
  ['‸maximize facility_location(s) * diversity(d) with k = 4', ['**α** is', '**ρ** the']],
  ['let r = 2 maximize r * cut(s) with k = 2, ‸set r = 3', ['another value']],
  ['let r = 2 maximize r * cut(s) with k = 2, set ‸r = 3', ['number']],
  ['maximize cut(s) with k = 2, ‸baseline = {a}', ["Today's plan"]],
  ['let r = 0 ‸maximize facility_location(s) - r * size with k = 2, set r = {0, 9}', ['each r from 0 to 9', 'r = 9']],
])('hover at %j', (marked, words) => {
  const markdown = hover(TABLE + marked);
  for (const word of words) expect(markdown).toContain(word);
});

test.each([
  ['‸maximize cut(s) with k = 2', 'Picks up to 2 of the 4 items in g to make `cut(s)` as large as possible.'],
  [
    '‸minimize size with max_distance(d) <= 4',
    'Picks any of the 4 items in g to make `size` as small as possible, within the constraints.',
  ],
  ['let ‸f = (diversity(d))', 'How far apart the picks are.'],
  ['let f = ‸total(g.x)', "A column's sum over the picks."],
  ['let ‸e = squared_euclidean(g[x, y])', 'Squared straight-line distance.'],
  ['let f = size ‸- cut(s)', 'One score of the picks, less another.'],
  ['let a = ‸g', 'The items to pick from.'],
])('the hover at %j opens with a plain sentence', (marked, sentence) => {
  expect(hover(TABLE + marked).split('\n')[0]).toBe(sentence);
});

test("a sweep's hover has the figures of its weakest k, and names each k that has no answer", () => {
  const problem = (rest) => hover(`${TABLE}‸maximize facility_location(s) with ${rest}`);
  const [sweep, last] = [problem('k = 1..3'), problem('k = 3')];
  expect(sweep).toMatch(/^For each k from 1 to 3, .*\n\nWhat follows is for k = 3, .*\n\n\*\*Guarantee 0\.703/);
  expect(sweep).toContain(last.slice(last.indexOf('**Guarantee')));
  const partly = problem('k = 1..3, each(g.zone) >= 1');
  expect(partly).toContain('No picks meet the constraints for k = 1.');
  expect(partly).not.toContain('Infeasible');
});

test('an assumed guarantee says so in every hover', () => {
  const head = 'ground g = load("data/towns.csv") let f = max(total(g.rent), size)\nassume f is submodular\n';
  expect(hover(`${head}‸maximize f with k = 2`)).toContain('(assumed)');
  expect(hover(`${head}maximize ‸f with k = 2`)).toContain('submodular (assumed)');
});

test("users' text stays text in a hover", () => {
  const text = 'ground ‸g =\n| id | `[x](command:a)` |\n| <img src=x> [y](command:b) | -1 |\n';
  expect(hover(text)).toContain('\\`\\[x\\](command:a)\\`&emsp; |\n| :-- | :-- |\n| \\<img src=x\\>');
  expect(hover(`${text.replace('‸', '')}‸maximize total(g."\`[x](command:a)\`") with k = 1`)).toContain(
    '\\<img src=x\\> \\[y\\](command:b)',
  );
});

test('no feature throws at any place of a half-written example', () => {
  let answers = 0;
  for (const { text } of examples) {
    const source = tablesIn(EXAMPLES);
    for (let offset = 0; offset <= text.length; offset += 3) {
      for (const analysis of [analyze(text.slice(0, offset), source), analyze(text, source)]) {
        answers +=
          complete({ analysis }, offset, () => []).length +
          referencesAt(analysis, offset).length +
          outline(analysis).length +
          colours(analysis).length;
        answers += Number(Boolean(hoverAt({ analysis }, offset - 1) ?? signatureAt(analysis.tree, offset)));
      }
    }
  }
  expect(answers).toBeGreaterThan(1000);
});

test("after == come the column's own values, and after a comparison come and and or", () => {
  const labels = (marked) => offers(marked).map(({ label }) => label);
  expect(offers('let a = filter(g, g.zone == ‸')[0].result).toBe('let a = filter(g, g.zone == "north"');
  expect(labels('let a = filter(g, g.x > 1 and g.zone != "s‸")')).toEqual(['north', 'south']);
  expect(labels('let a = filter(g, g.x > 1 ‸')).toEqual(['and', 'or']);
  expect(labels('let a = total(g.x * ‸')).toContain('g');
  expect(labels('let a = total(g.x ‸')).toEqual([]);
});

test("a table's hover shows its first rows as text, and how many a filter kept", () => {
  const { view, offset } = at(
    'let t =\n| id | note |\n| a | "*x* | <b>" |\n| b | y |\nlet ‸u = filter(t, t.note != "y")',
  );
  expect(hoverAt(view, offset).markdown).toContain(
    '1 row kept of 2, with ids from `id`.\n\n| id&emsp; | note&emsp; |\n| :-- | :-- |\n| a&emsp; | \\*x\\* \\| \\<b\\>&emsp; |',
  );
});
