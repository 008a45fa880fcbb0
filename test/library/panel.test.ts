import { expect, test } from 'vitest';
import { startServer } from '../support/server';

test("the output panel has the warnings about a problem's own data, once each", async () => {
  const { open } = await startServer({ 't.csv': 'id,v,note,uses\na,1,,p|q\nb,2,,q|r\nc,3,x,r|s\n' });
  const file = await open(`let t = load("t.csv", id: "id")
let unused = tags(t.uses)
ground g = drop_missing(t)
‸maximize total(g.v) with k = 1`);
  const { text } = await file.run('run');
  expect(text.match(/\[[a-z-]+\]/g)).toEqual(['[rows-dropped]']);
  expect(text).toMatch(/Warning +Line 3: drop_missing drops 2 of the 3 rows/);
});
