import { expect, test } from 'vitest';
import { parse } from '../../server/src/syntax/parse';
import { isProblem } from '../../server/src/syntax/tree';

const kinds = (text) =>
  parse(text)
    .statements.map(({ kind, sense }) => sense ?? kind)
    .join(' ');

test.each([
  ['# note\nminimize f', 'minimize'],
  ['let a = b minimize (a + 1) minimize -a minimize 2 * a', 'let minimize minimize minimize'],
  ['ground g =\n| id |\n| a |\nminimize size', 'ground minimize'],
  ['maximize f with k = 2,\nminimize f', 'maximize minimize'],
  ['assume f is monotone,\nminimize f', 'assume minimize'],
  ['minimize minimize: minimize with minimize <= 2, minimize >= 1', 'minimize'],
  ['let minimize = t.minimize + t[a, minimize] assume minimize is monotone', 'let assume'],
  ['let a =\nminimize\nlet b = a +\nminimize and\nminimize or c', 'let let'],
  ['let a =\nminimize minimize a', 'let minimize'],
  ['maximize\nminimize with k =\nminimize, include = {a,\nminimize\n}', 'maximize'],
  ['let a = f(1,\nminimize p: a\nminimize (a)', 'broken minimize minimize'],
  ['let a =\nminimize total(a)', 'broken minimize'],
])('%j is: %s', (text, expected) => {
  expect(kinds(text)).toBe(expected);
});

test('a problem with a mistake is still a problem, and defines nothing', () => {
  const [statement] = parse('minimize cost with k =').statements;
  expect([statement.kind, statement.name, isProblem(statement)]).toEqual(['broken', undefined, true]);
});

test('the with list is options, and any other expressions in their order', () => {
  const others = ['each(g.a) >= 1', '3 < size', 'a <= 1 and b != 2', '1 <= f <= 2', 'f', '-f <= 2', 'k == 2'];
  const text = `minimize p: f with k = 2, ${others.join(', ')}, size = 3,`;
  const [{ name, options, constraints }] = parse(text).statements;
  expect(name.text).toBe('p');
  expect(options.map((option) => option.name.text)).toEqual(['k', 'size']);
  expect(constraints.map(({ start, end }) => text.slice(start, end))).toEqual(others);
});

test.each([
  ['minimize f with k = 2, total(g.a) ‹=|==› 3'],
  ['minimize f with 2 * size ‹=|==› 4'],
  ['minimize f with size ‹=<|<=› 3'],
  ['minimize f with total(g.a) ‹=>|>=› 3'],
  ['minimize f with size ‹≤|<=› 3'],
  ['minimize f with f(a) ‹≥|>=› 3'],
  ['‹minimise|minimize› f'],
  ['let a = 1\n‹Minimize|minimize› p: f'],
  ['let a = 1\n‹minimze|minimize› 2 * f'],
  ['maximize f with k = 2,\n‹min|minimize› f'],
  ['‹max|maximize› f with k = 2'],
  ['minimize f\n  ‹subject to|with› size >= 2'],
  ['minimize f ‹s.t.|with› size >= 2'],
  ['maximize f ‹such that|with› size <= 2'],
  ['maximize f\n‹where|with› k = 2'],
])('%j has one error, which its fix mends', (marked) => {
  const [text, mended] = ['$1', '$2'].map((side) => marked.replace(/‹(.*)\|(.*)›/, side));
  const { diagnostics } = parse(text);
  expect(diagnostics).toMatchObject([{ code: 'syntax' }]);
  const [{ span, text: written }] = diagnostics[0].fixes[0].edits;
  expect(text.slice(0, span.start) + written + text.slice(span.end)).toBe(mended);
  expect(parse(mended).diagnostics).toEqual([]);
});

test.each([
  ['maximize f with k 5', 'Expected "=", but found "5"'],
  ['maximize f with k: 5', 'An option takes an equals sign'],
  ['maximize f with', 'Expected an option or a constraint'],
  ['maximize f with k = 2 = 3', 'Unexpected "="'],
  ['minimize = 3', 'write let minimize ='],
  ['min = 3', 'write let min ='],
])('%j is told: %s', (text, words) => {
  const [{ message, hint, fixes }] = parse(text).diagnostics;
  expect(`${message} ${hint}`).toContain(words);
  expect(fixes).toBeUndefined();
});
