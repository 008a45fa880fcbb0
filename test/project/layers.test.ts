import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join, sep } from 'node:path';
import { expect, test } from 'vitest';
import { ROOT } from '../support/files';

const LAYERS = 'cli lsp ide jobs report pipeline answer model library solver theory engine syntax data base'.split(' ');

test('imports point down the list of layers, and the engine knows nothing of the language or of files', () => {
  const source = join(ROOT, 'server', 'src');
  const files = readdirSync(source, { recursive: true }).filter((file) => file.endsWith('.ts'));
  const imports = files.flatMap((file) =>
    [...readFileSync(join(source, file), 'utf8').matchAll(/from '(\.[^']*)'/g)].map(([, target]) => [
      file,
      join(dirname(file), target),
    ]),
  );
  const isWrong = (pair) => {
    const [from, to] = pair.map((path) => path.split(sep)[0]);
    return (
      to !== '..' &&
      (LAYERS.indexOf(to) < LAYERS.indexOf(from) || (from === 'engine' && to !== 'engine' && to !== 'base'))
    );
  };
  expect(imports.length).toBeGreaterThan(100);
  expect(imports.filter(isWrong)).toEqual([]);
});
