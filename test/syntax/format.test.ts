import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import oniguruma from 'vscode-oniguruma';
import textmate from 'vscode-textmate';
import { format } from '../../server/src/syntax/format';
import { parse } from '../../server/src/syntax/parse';
import { ROOT } from '../support/files';

const formatted = (text) => format(parse(text));

test('spaces and indents are set, and comments and line breaks are kept', () => {
  const text =
    '\n\n   # Title\nlet  a=f( t [ x , p .. q ] ,w:-1 )-2 ^ 3   # why\n\n\n\nlet b = g(\nh(\n1),\n# inner\n2,\n) maximize n : a\nwith k=2';
  expect(formatted(text)).toBe(
    '# Title\nlet a = f(t[x, p..q], w: -1) - 2^3 # why\n\nlet b = g(\n  h(\n    1),\n  # inner\n  2,\n)\nmaximize n: a\n  with k = 2\n',
  );
});

test('tables are aligned by the width that cells take on screen', () => {
  expect(formatted('ground g = |id|x|\r\n|-|-|\r\n# note\r\n|東京|"a|b"\r\n|é||')).toBe(
    'ground g =\r\n  | id   | x     |\r\n  |------|-------|\r\n  # note\r\n  | 東京 | "a|b" |\r\n  | é    |       |\r\n',
  );
});

test('a statement with a mistake stays as it is, and the others are formatted', () => {
  expect(formatted('let a=f( 1 ,\nlet b=2')).toBe('let a=f( 1 ,\nlet b = 2\n');
});

const WIDE = `total(g.${'a'.repeat(70)}) <= 3`;

test.each([
  ['minimize(a+b)with k=2,-f<=-1', 'minimize (a + b) with k = 2, -f <= -1'],
  ['minimize f with set  r=-1 .. 2,step=1', 'minimize f with set r = -1..2, step = 1'],
  ['minimize f with set r={1,-2.5},why={a}', 'minimize f with set r = {1, -2.5}, why = {a}'],
  ['minimize f\nwith k=2,size>=1', 'minimize f\n  with k = 2, size >= 1'],
  [`minimize f with include={a,b},${WIDE},`, `minimize f with\n  include = {a, b},\n  ${WIDE},`],
  [
    'minimize f with k=2, # why\n# more\nh(a,\nb)>=1,seed=1 # last',
    'minimize f with\n  k = 2, # why\n  # more\n  h(a,\n    b) >= 1,\n  seed = 1 # last',
  ],
  ['minimize f with\nk=2\n,size>=1', 'minimize f with\n  k = 2\n  , size >= 1'],
  ['maximize f with k=2,\nseed=1,trials=2', 'maximize f with k = 2,\n  seed = 1, trials = 2'],
])('a long or broken list with a constraint gets a line for each entry: %j', (text, expected) => {
  expect(formatted(text)).toBe(`${expected}\n`);
  expect(formatted(expected)).toBe(`${expected}\n`);
});

test('the TextMate grammar colours as the lexer reads', async () => {
  await oniguruma.loadWASM(readFileSync(join(ROOT, 'node_modules/vscode-oniguruma/release/onig.wasm')));
  const registry = new textmate.Registry({
    onigLib: Promise.resolve(oniguruma),
    loadGrammar: async () => JSON.parse(readFileSync(join(ROOT, 'syntaxes/wsm.tmLanguage.json'), 'utf8')),
  });
  const grammar = await registry.loadGrammar('source.wsm');
  const scopes = (line) =>
    Object.fromEntries(
      grammar
        .tokenizeLine(line, null)
        .tokens.map((token) => [
          line.slice(token.startIndex, token.endIndex).trim(),
          token.scopes.at(-1).split('.')[0],
        ]),
    );
  expect(scopes('let x1 = f("a\\", t.with, 1..34) # c')).toMatchObject({
    let: 'storage',
    x1: 'variable',
    f: 'support',
    '"a\\"': 'string',
    with: 'variable',
    34: 'constant',
    '# c': 'comment',
  });
  for (const line of ['minimize f', 'minimize (f)', '  minimize or: f', 'let a = f(b) minimize a'])
    expect(scopes(line).minimize, line).toBe('keyword');
  for (const line of ['let minimize = 1', 'maximize minimize', '  minimize + 1', '  minimize with k = 1', 't.minimize'])
    expect(scopes(line).minimize, line).toBe('variable');
  expect(scopes('maximize f with set r = 2').set).toBe(scopes('maximize f with k = 2').k);
  expect(scopes('  | let # a | 2.5 |')).toMatchObject({ 'let # a': 'string', 2.5: 'constant' });
});
