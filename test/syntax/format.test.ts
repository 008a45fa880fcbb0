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
  expect(scopes('  | let # a | 2.5 |')).toMatchObject({ 'let # a': 'string', 2.5: 'constant' });
});
