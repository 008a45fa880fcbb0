import { expect, test } from 'vitest';
import { TABLE } from '../support/product';
import { startServer } from '../support/server';

test('a completion right after a key offers what it does once the file is checked', async () => {
  const { connection, open } = await startServer({ 'b.csv': 'p,q\n1,2\n' });
  const typed = 'let t = load("b.csv")\nlet u = t.p\nmaximize total(g.x) with k = 2,\n  include = {a}\nminimize size';
  const file = await open(`${TABLE}\nlet last = 1\n`);
  const lines = TABLE.split('\n').length - 1;
  let position = { line: lines, character: 0 };
  for (const [at, key] of [...typed].entries()) {
    connection.sendNotification('textDocument/didChange', {
      textDocument: { uri: file.uri, version: at + 2 },
      contentChanges: [{ range: { start: position, end: position }, text: key }],
    });
    position =
      key === '\n' ? { line: position.line + 1, character: 0 } : { ...position, character: position.character + 1 };
    const atOnce = await file.ask('completion', { position });
    await file.checked();
    expect(atOnce, typed.slice(0, at + 1)).toEqual(await file.ask('completion', { position }));
  }
});
