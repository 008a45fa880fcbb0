import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { format } from '../../server/src/syntax/format';
import { parse } from '../../server/src/syntax/parse';
import { EXAMPLES, ROOT } from '../support/files';
import { awaitedJob } from '../support/product';

const PAGE = readFileSync(join(ROOT, 'docs/recipes.md'), 'utf8');
const RECIPES = [...PAGE.matchAll(/^### (.*)\n\n```wsm\n([^`]*)```/gm)].map(([, question, text]) => [question, text]);

test('every question has a recipe, and every piece of WSM is one', () => {
  expect(RECIPES.map(([question]) => `### ${question}`)).toEqual(PAGE.match(/^### .*\?$/gm));
  expect(RECIPES.length).toBe(PAGE.match(/```wsm/g).length);
});

test.each(RECIPES)('%s', async (_, text) => {
  expect(format(parse(text))).toBe(text);
  const { diagnostics, problems } = await awaitedJob('run', text, EXAMPLES);
  expect(diagnostics.map(({ message }) => message)).toEqual([]);
  const asked = text.split(/^(?:maximize|minimize) /m).slice(1);
  expect(problems.length).toBe(asked.length);
  for (const [at, { outcome }] of problems.entries()) {
    const count = asked[at].match(/(?:k =|size ==) (\d+)/)?.[1];
    if (count) expect(outcome.selected.length).toBe(Number(count));
    else expect(outcome.selected.length).toBeGreaterThan(0);
  }
});
