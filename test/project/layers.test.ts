import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join, sep } from 'node:path';
import { expect, test } from 'vitest';
import { ROOT } from '../support/files';

const LAYERS = 'cli api lsp ide jobs report pipeline answer model library solver theory engine syntax data base'.split(
  ' ',
);

const SOURCE = join(ROOT, 'server', 'src');
const FILES = readdirSync(SOURCE, { recursive: true }).filter((file) => file.endsWith('.ts'));

/** What each file imports or re-exports: values or types, at once or on demand. */
const IMPORTS = new Map(
  FILES.map((file) => [
    file,
    [...readFileSync(join(SOURCE, file), 'utf8').matchAll(/\b(?:from |import[ (])'(\.[^']*)'/g)].map(([, target]) => {
      const path = join(dirname(file), target);
      return [`${path}.ts`, `${path}.d.ts`, join(path, 'index.ts')].find((one) => FILES.includes(one)) ?? path;
    }),
  ]),
);
const PAIRS = [...IMPORTS].flatMap(([file, targets]) => targets.map((target) => [file, target]));
const layerOf = (path) => path.split(sep)[0];

test('imports point down the list of layers, and the engine knows nothing of the language or of files', () => {
  const isWrong = (pair) => {
    const [from, to] = pair.map(layerOf);
    return (
      to !== '..' &&
      (LAYERS.indexOf(to) < LAYERS.indexOf(from) || (from === 'engine' && to !== 'engine' && to !== 'base'))
    );
  };
  expect(PAIRS.length).toBeGreaterThan(100);
  expect(PAIRS.filter(isWrong)).toEqual([]);
});

test('no files import each other in a circle, not even for types', () => {
  const circles = [];
  const finished = new Set();
  const visit = (file, path) => {
    if (path.includes(file)) circles.push([...path.slice(path.indexOf(file)), file].join(' → '));
    else if (!finished.has(file)) {
      for (const target of IMPORTS.get(file) ?? []) visit(target, [...path, file]);
      finished.add(file);
    }
  };
  for (const file of FILES) visit(file, []);
  // An import that leads to no file could hide a circle.
  expect(PAIRS.filter(([, target]) => layerOf(target) !== '..' && !IMPORTS.has(target))).toEqual([]);
  expect(circles).toEqual([]);
});
