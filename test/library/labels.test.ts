import { expect, test } from 'vitest';
import { labelReader, otherSeparator } from '../../server/src/library/matrices/labels';
import { solved } from '../support/product';

const columnOf = (cells) => ({ text: (row) => cells[row] });
const read = (...cells) => cells.map((_, row) => labelReader(columnOf(cells), cells.length, ';')(row));

test.each([
  [`['a', 'b']`, ['a', 'b']],
  [`["a","b",]`, ['a', 'b']],
  [`['a' 'b'\n 'c']`, ['a', 'b', 'c']],
  [`[ ]`, []],
  [`['a, b', 'c; d', ' e ', '', '[f]']`, ['a, b', 'c; d', 'e', '[f]']],
  [String.raw`["it's", 'it\'s', "\"x\"", 'a\\']`, ["it's", "it's", '"x"', 'a\\']],
  [String.raw`['caf\xe9', "cafe\u0301", "\ud83d\ude00", '\U0001f600']`, ['café', 'café', '😀', '😀']],
  [`[np.str_('a'), None, u'b', nan]`, ['a', 'b']],
  [`{'a', 'b'}`, ['a', 'b']],
  [`('a',)`, ['a']],
])('%s', (cell, labels) => {
  expect(read(cell, 'NA')).toEqual([labels, []]);
});

test('brackets are plain text unless every filled cell is a list', () => {
  expect(read(`['a']`, '[draft]; b')).toEqual([[`['a']`], ['[draft]', 'b']]);
});

test('lists in an inline table', () => {
  const text = `ground g =\n| id | t |\n| a | ["x","y"] |\n| b | ['y' 'z'] |\n| c | [] |\nmaximize coverage(tags(g.t)) with k = 2`;
  expect(solved('solve', text).outcome.value).toBe(3);
});

test.each([
  [['a, b', 'c,d', 'e'], ','],
  [['a, x|b', 'c|a, x', 'e'], '|'],
  [['a', 'b', 'c', 'd', 'e', 'f', 'g', 'h', 'a, b', 'c, z'], ','],
  [['[a, b]', '[c, d]'], undefined],
  [[`['a', 'b']`, `['c', 'd']`, 'none'], undefined],
])('%j are lists under another separator', (cells, mark) => {
  expect(otherSeparator(columnOf(cells), cells.length, ';')).toMatchObject({ suggestion: mark });
});

test.each([
  [['a, b', 'c, d', 'e; f']],
  [['Chad', 'Peru', 'Korea, Republic of', 'Mali', 'Cuba', 'Moldova, Republic of', 'Fiji']],
  [['(0, 10]', '(10, 20]']],
  [[`['a', 'b']`, `['c', 'd']`, '']],
  [['', 'NA']],
])('%j raise no doubt', (cells) => {
  expect(otherSeparator(columnOf(cells), cells.length, ';')).toBeUndefined();
});
