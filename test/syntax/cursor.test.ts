import { expect, test } from 'vitest';
import { cursorAt } from '../../server/src/syntax/cursor';
import { grammar } from '../../server/src/syntax/grammar';
import { parse, wordsOf } from '../../server/src/syntax/parse';
import { examples } from '../support/files';

const atEnd = (text) => cursorAt(parse(text), text.length);

test.each([
  ['', 'ground let assume maximize minimize'],
  ['let ', 'definition'],
  ['let a = ', 'value'],
  ['let a = 1 ', ''],
  ['let a = 1\n', 'ground let assume maximize minimize'],
  ['let a = f(1\n', ''],
  ['let a = f(1, ', 'value argument'],
  ['let a = f(b: ', 'value'],
  ['let a = t[x..', 'column'],
  ['let a = {b, ', 'id'],
  ['assume f ', 'is'],
  ['assume f is monotone, ', 'property'],
  ['asume f is ', 'property'],
  ['maximize ', 'value problem'],
  ['maximize f + ', 'value'],
  ['maximize f g ', 'with'],
  ['maximize with ', 'value option'],
  ['maximize f with k = , ', 'value option'],
  ['maximize f with k = 2 ', ''],
  ['minimize ', 'value problem'],
  ['minimize f ', 'with'],
  ['minimize f with total(g.a == 1) ', '<= >= =='],
  ['minimize f with size >= 1, 2 * f ', '<= >= =='],
  ['minimize f with total(g.a ', ''],
  ['minimize f with size >= 1 ', ''],
  ['minimize f with size >= 1, k = 2 ', ''],
  ['minimize f with size >= ', 'value'],
  ['minimize f with\n  size >= 1,\n  ', 'value option'],
  ['maximize f: $ ', 'value'],
  ['let a = # ', ''],
])('after %j may come: %s', (text, next) => {
  const { expected, keywords } = atEnd(text);
  expect([...expected.map(({ role }) => role), ...keywords.map(({ word }) => word)].join(' ')).toBe(next);
});

test.each([
  ['let a = f(1 $ 2, , b: ', { kind: 'call', callee: 'f', args: [{}, {}, { name: 'b' }] }],
  ['let a = f(1 b: ', { kind: 'call', args: [{}, { name: 'b' }] }],
  ['let a = 1 + f(t)[x].', { kind: 'columns', table: { start: 12, end: 19 } }],
  ['let a = {b, c = t.', { kind: 'columns', table: { start: 16, end: 17 } }],
  ['let a = t[x, f(', { kind: 'call', callee: 'f' }],
  ['maximize f with k = 2 include = {a, -1, ', { ids: ['a', '-1', ''], outer: { name: 'include' } }],
])('the cursor after %j knows what it stands in', (text, construct) => {
  expect(atEnd(text).within).toMatchObject(construct);
});

test.each([
  ['let a = f(t.b c: d, , t[e "g"], {h 1}', 'definition callee value column argument value value column column id id'],
  ['maximize p: f k = n seed: n', 'problem value option value problem value'],
  ['maximize f with k: n, seed = n trials = n', 'value option value option value option value'],
  ['assume f is monotone submodular(n', 'value property property value'],
  [`let a = ${'('.repeat(5000)} b`, 'definition value'],
  [`let a = f(${','.repeat(5000)} b`, 'definition callee value'],
])('words keep their roles past a mistake: %#', (text, roles) => {
  const words = wordsOf(parse(text).statements[0]);
  expect(words.map(({ role }) => role).join(' ')).toBe(roles);
});

test('the tolerant reading of a sound statement is the strict one', () => {
  const plain = (words) => words.map(({ token, role, within }) => [token.start, role, within?.kind]);
  for (const { tokens, words } of examples.flatMap(({ text }) => parse(text).statements)) {
    const reading = grammar().readTolerantly(tokens);
    expect(plain(reading.words)).toEqual(plain(words));
    expect(reading.misfits.size).toBe(0);
  }
});
