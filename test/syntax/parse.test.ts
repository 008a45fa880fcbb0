import fc from 'fast-check';
import { expect, test } from 'vitest';
import { format } from '../../server/src/syntax/format';
import { parse } from '../../server/src/syntax/parse';
import { EXAMPLES, examples } from '../support/files';
import { complaints, job, solved, TABLE } from '../support/product';

test.each([
  ['2 + 3 * 4', 14],
  ['2 ^ 3 ^ 2', 512],
  ['-2 ^ 2', -4],
  ['2 ^ -1', 0.5],
  ['10 - 4 - 3', 3],
  ['12 / 2 / 3', 2],
  ['.5 + 1e-1 * (2 + 3)', 1],
  ['max(1, sqrt(\n  16, # why not\n),)', 4],
])('%s is %d', (expression, value) => {
  expect(solved('run', `${TABLE}maximize 0 * total(g.x) + (${expression}) with k = 1,`).outcome.value).toBe(value);
});

test('names may be Unicode, columns may be keywords, and ids are text as written', () => {
  const text = `ground größe =
    | id | with | a "b" |
    |----|:-----|------:|
    | 007 | 1 | 5 |
    # a comment between rows
    | 7 | 2 | 0
    | "x | #y" | 3 | 1 |
  let 重量 = total(größe.with) + total(größe."a ""b""")
  maximize 重量 with k = 2, exclude = {7}, algorithm = "greedy"`;
  expect(solved('run', text).outcome).toMatchObject({ selected: ['007', 'x | #y'], value: 10 });
});

test.each([
  ['let f = total(g.x', 'x', 'Expected ")" after "x"'],
  ['let f = 2 * * size', '*', 'power is written with ^'],
  ['let f = gaussian(d, width = 3)', '=', 'width: …'],
  ['let f = load(“a.csv”)', '“', 'straight double quotes: "a.csv"'],
  ["let f = load('a.csv')", "'", 'straight double quotes'],
  ['let f = load("a.csv)', '"a.csv)', 'no closing quote'],
  ['let f = {00M}', 'M', 'put it in double quotes'],
  ['let f = {a, ground}', 'ground', 'reserved word'],
  ['let f = size − 1', '−', 'Type - instead'],
  ['lett f = size', 'lett', 'Did you mean let?'],
  ['f = size', 'f', 'write let f ='],
  ['let f =\n| a | b |\n| 1 |', '| 1 |', 'has 1 cell, but the header has 2'],
  ['let f =\n| a |\n\n| 1 |', '| 1 |', 'empty line'],
  [`let f = ${'('.repeat(5000)}1`, '(', 'nested more than 100'],
  [`let f = ${'-'.repeat(5000)}1`, '-', 'nested more than 100'],
  [`let f = 1${' + 1'.repeat(50_000)}`, '1', 'more than 1,000 operators'],
])('one mistake gives one error, and the rest still runs: %#', (line, at, words) => {
  const text = `${TABLE}${line}\nlet h = 2 * f\nmaximize total(g.x) with k = 1`;
  const found = complaints(text);
  expect(found).toMatchObject([{ severity: 'error', message: expect.stringContaining(words) }]);
  expect(found[0].at.startsWith(at), found[0].at).toBe(true);
  expect(job('run', text).problems[0].outcome.selected).toEqual(['c']);
});

function expectSound(text) {
  const tree = parse(text);
  for (const { span } of tree.diagnostics)
    expect(span.start >= 0 && span.start < span.end && span.end <= text.length, text).toBe(true);
  const formatted = format(tree);
  const again = parse(formatted);
  const words = ({ statements, comments }) =>
    [...statements.flatMap(({ tokens }) => tokens), ...comments].map(({ kind, image }) =>
      image.replace(kind === 'row' ? /[\s|:-]/g : /\s+$/, ''),
    );
  expect(format(again), text).toBe(formatted);
  expect(words(again), text).toEqual(words(tree));
}

test('the parser and the formatter take every prefix of every example', () => {
  for (const { text } of examples)
    for (let length = 0; length <= text.length; length++) expectSound(text.slice(0, length));
});

test('no mutation of an example throws, in the parser, the formatter or the check', () => {
  const piece = fc.constantFrom(
    ...'()[]{}|"#.,:=-^\n\r \t😀é0'.split(/(?:)/u),
    '',
    '..',
    'let ',
    ' with ',
    '\nminimize ',
    ', size >= 1',
    'size',
    ' 1e999',
    '__proto__',
    'constructor',
  );
  const edit = fc.tuple(fc.nat(900), fc.nat(8), piece);
  const mutations = fc.property(
    fc.constantFrom(...examples),
    fc.array(edit, { minLength: 1, maxLength: 4 }),
    ({ text }, edits) => {
      const mutated = edits.reduce(
        (old, [at, cut, added]) => old.slice(0, at % old.length) + added + old.slice((at % old.length) + cut),
        text,
      );
      expectSound(mutated);
      for (const { message, hint = '' } of job('check', mutated, EXAMPLES).diagnostics)
        expect(message + hint).not.toMatch(/undefined|NaN|\[object/);
    },
  );
  fc.assert(mutations, { seed: 1, numRuns: 600 * Number(process.env.PROPERTY_RUNS ?? 1) });
});
