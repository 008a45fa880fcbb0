import { expect, test } from 'vitest';
import { answerIn, check, errorsIn, run } from '../support/api';
import { folderWith, npy } from '../support/files';
import { forSeedsAwaited, upTo } from '../support/instances';

/** Places are worded differently for a file, and the two first lines differ in length. */
const gist = ({ diagnostics, problems }) => ({
  problems,
  diagnostics: diagnostics.map(({ code, message, line }) => [
    code,
    line,
    message.replace(/rows(\.json)? (line \d+ \(record (\d+)\)|row (\d+))/g, 'row $3$4'),
  ]),
});

const CELLS = {
  number: ({ between }) => between(0, 50) / 4,
  wild: ({ pick }) => pick([0, 1e-9, 3, 1e21, 0.1]),
  money: ({ between }) => `$${between(1, 9)},${between(100, 999)}.50`,
  label: ({ pick }) => pick(['u', ' v ', 'e\u0301', 'é', '1']),
  flag: ({ pick }) => pick([true, false]),
  vector: ({ between }) => upTo(3).map(() => between(1, 9) / 2),
  numberTags: ({ between }) => upTo(between(0, 3)).map(() => between(1, 5)),
  tags: ({ random }) => ['a', 'b', 'c'].filter(() => random() < 0.6),
};
const ODD_CELLS = [null, undefined, 'n/a', 'oops', -1, [1, 2], [1, null, 3], { deep: 1 }, 'a\0b'];
const USES = [
  'maximize total(g.x) with k = 2',
  'maximize facility_location(gaussian(euclidean(g.x), width: 3)) with k = 2',
  'maximize coverage(tags(g.x)) with k = 2',
  'maximize size with k = 3, group = g.x, per_group = 1',
  'ground h = filter(g, g.y > 1) maximize diversity(euclidean(h[x, y])) with k = 2',
  'ground h = drop_missing(g) maximize diversity(euclidean(standardize(h[x, y]))) with k = 2',
  'maximize diversity(gower(g)) with k = 2',
];

test('records and columns give the answers and the errors of the same JSON file', () =>
  forSeedsAwaited(300, async (roll) => {
    const [cell, isFlawed] = [roll.pick(Object.values(CELLS)), roll.random() < 0.4];
    const records = upTo(roll.between(2, 7)).map((row) => ({
      name: isFlawed && roll.random() < 0.05 ? roll.pick(['', 'r0']) : `r${row}`,
      x: isFlawed && row > 0 && roll.random() < 0.3 ? roll.pick(ODD_CELLS) : cell(roll),
      y: row,
    }));
    const [use, id] = [roll.pick(USES), roll.pick(['name', 'name', 'y', undefined])];
    const directory = folderWith({ 'rows.json': JSON.stringify(records) });
    const loaded = gist(await run(`ground g = load("rows.json"${id ? `, id: "${id}"` : ''})\n${use}`, { directory }));
    const columns = Object.fromEntries(['name', 'x', 'y'].map((name) => [name, records.map((record) => record[name])]));
    for (const rows of [
      { id, records },
      { id, columns },
    ])
      expect(gist(await run(`ground g = rows\n${use}`, { tables: { rows } }))).toEqual(loaded);
  }));

test.each([40, 6000])(
  'a block of %d vectors, or a typed array in each record, is read as a .npy file is',
  async (n) => {
    const width = 200;
    const whole = Float32Array.from({ length: (n + 1) * width }, (_, at) => 1 + Math.sin(at * at));
    const [vectors, before] = [whole.subarray(width), whole.slice()];
    const directory = folderWith({ 'v.npy': npy('<f4', [n, width], Buffer.from(vectors.slice().buffer)) });
    const records = upTo(n).map((row) => ({ v: vectors.subarray(row * width, (row + 1) * width) }));
    const answerOn = async (table, vector, rows) =>
      answerIn(
        await run(`ground g = ${table} maximize facility_location(nearest(cosine(${vector}), 5)) with k = 6`, {
          directory,
          tables: rows && { rows },
        }),
      );
    const loaded = await answerOn('load("v.npy")', 'g');
    expect(await answerOn('rows', 'g', { vectors, width })).toEqual(loaded);
    expect(await answerOn('rows', 'g.v', { records })).toEqual({ ...loaded, parts: expect.anything() });
    expect(Buffer.from(whole.buffer).equals(Buffer.from(before.buffer))).toBe(true);
  },
);

test('cells that JSON has not are read as people mean them', async () => {
  const records = [
    { id: 9007199254740993n, day: new Date(0), tags: new Set(['a', 'b']), x: 2, act() {} },
    { id: 9007199254740992n, day: new Date(0), tags: new Set(['c']), x: 1, mark: Symbol('s') },
  ];
  records[0].self = records[0];
  const text = 'ground g = rows maximize coverage(tags(g.tags)) + total(g.x) with group = g.day, per_group = 1';
  expect(answerIn(await run(text, { tables: { rows: { id: 'id', records } } }))).toMatchObject({
    selected: ['9007199254740993'],
    value: 4,
    groups: { '1970-01-01T00:00:00.000Z': 1 },
  });
  const saved = { toJSON: () => ({ id: { toJSON: () => 'a\ud800' }, x: 3 }) };
  const fromDatabase = await run('ground g = rows maximize total(g.x) with k = 1', {
    tables: { rows: { id: 'id', records: [saved] } },
  });
  expect(answerIn(fromDatabase).selected).toEqual(['a\ud800']);
  const columns = { id: BigInt64Array.of(7n, 8n), x: Uint8Array.of(1, 200) };
  const typed = await run('ground rows = rows maximize total(rows.x) with k = 1', {
    tables: { rows: { id: 'id', columns } },
  });
  expect([typed.diagnostics, typed.problems[0].selected]).toEqual([[], ['8']]);
});

test.each([
  [{ records: [] }, 'empty-table', 'rows has no rows of data'],
  [{ columns: {} }, 'empty-table', 'rows has no rows of data'],
  [{ records: [{ x: 1 }, null] }, 'bad-data', 'rows row 2 is not a record'],
  [{ columns: { x: [1, 2], y: [1] } }, 'bad-data', 'column "y" has 1 row, but "x" has 2'],
  [{ vectors: new Float32Array(7), width: 2 }, 'bad-data', 'not a whole number of rows of 2'],
  [{ id: 'nmae', records: [{ name: 'a', x: 1 }] }, 'unknown-column', 'Did you mean "name"?'],
  [{ columns: { x: Float64Array.of(1, Number.NaN) } }, 'missing-cell', 'rows row 2, column "x"'],
  [{ columns: { x: new Uint8Array(10_000_001) } }, 'too-large', 'more than 10,000,000 items'],
  [{ records: upTo(3000).map((row) => ({ [row]: 1 })) }, 'too-large', 'share too few names'],
])('a faulty table is an error in the result: %#', async (rows, code, message) => {
  const result = await check('ground g = rows\nmaximize total(g.x) with k = 1', { tables: { rows } });
  expect(errorsIn(result)).toMatchObject([{ code, message: expect.stringContaining(message) }]);
});
