import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { folderWith, ROOT } from '../support/files';
import { complaints, TABLE } from '../support/product';

const PARAMETERS = `[
  { name: 'width', type: 'number', doc: '' },
  { name: 'limit', type: 'number', optional: true, doc: '' },
  { name: 'shape', type: 'text', default: 'flat', choices: ['flat', 'round'], doc: '' },
  { name: 'weight', type: 'numbers', doc: '' },
  { name: 'ids', type: 'labels', repeats: true, doc: '' },
]`.replaceAll('\n', '');

const declaration = (result, parameters = PARAMETERS) =>
  `defineBuiltin({ name: 'f', returns: 'number', summary: '', parameters: ${parameters}, make: (args) => ${result} });`;
const using = (number, parameters?) => declaration(`numberValue(${number})`, parameters);

const RIGHT = [
  using('args.width.value + args.width.span.start'),
  using('args.limit?.value ?? 0'),
  using('({ flat: 1, round: 2 })[args.shape.value]'),
  using('args.weight.value.numbers()[0]'),
  using('args.ids[0].value.column().text(0).length'),
];
const WRONG = [
  using('args.widht.value'),
  using('args.limit.value'),
  using('args.shape.value'),
  using("Number(args.shape.value === 'square')"),
  using('args.ids.value'),
  using('args.ids[0].value.numbers()[0]'),
  declaration("textValue('')"),
  using('1', "[{ name: 'a', type: 'number', optinal: true, doc: '' }]"),
  using('1', "[{ name: 'a', type: 'number', default: 'one', doc: '' }]"),
  using('args.b.value', "[{ name: 'a' as string, type: 'number', doc: '' }]"),
];

test('the compiler holds make to the declared parameters', () => {
  const library = join(ROOT, 'server', 'src', 'library');
  const lines = [
    `import { defineBuiltin } from ${JSON.stringify(join(library, 'define'))};`,
    `import { numberValue, textValue } from ${JSON.stringify(join(library, 'values'))};`,
    ...RIGHT,
    ...WRONG,
  ];
  const folder = folderWith({
    'declarations.ts': lines.join('\n'),
    'tsconfig.json': JSON.stringify({
      extends: join(ROOT, 'tsconfig.json'),
      compilerOptions: { typeRoots: [join(ROOT, 'node_modules', '@types')], noUnusedParameters: false },
      include: ['declarations.ts'],
    }),
  });
  const tsc = join(ROOT, 'node_modules', 'typescript', 'bin', 'tsc');
  const { stdout } = spawnSync(process.execPath, [tsc, '--pretty', 'false'], { cwd: folder, encoding: 'utf8' });
  const refused = [...stdout.matchAll(/^declarations\.ts\((\d+),/gm)].map(([, line]) => lines[line - 1]);
  expect([...new Set(refused)]).toEqual(WRONG);
}, 60_000);

test('arguments are read in the order of the parameters, and a table given twice is warned of once', () => {
  const text = 'let t =\n| x | y |\n| 1 | 5 |\n| 2 | 7 |\nlet d = euclidean(Y: t, X: t)';
  const found = complaints(text).map(({ code, span }) => [code, span.start]);
  expect(found).toEqual([['numeric-ids', text.lastIndexOf('t')]]);
});

test('a column of labels and a column of numbers are both "a column" to users', () => {
  const messages = ['tags(1)', 'total(1)'].map((call) => complaints(`${TABLE}let f = ${call}`)[0].message);
  expect(messages).toEqual(
    ['tags', 'total'].map((name) => `${name} needs a column, but this is a number. Write a column as table.name.`),
  );
});
