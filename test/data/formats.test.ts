import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { sheetOf, tableOf } from './support';

test('gzip is unpacked, or named as cut short or too large', async () => {
  const packed = gzipSync('id,x\na,1\nb,2\n');
  expect((await sheetOf(packed)).columns[1].text(1)).toBe('2');
  await expect(sheetOf(packed.subarray(0, -6))).rejects.toThrow('a.txt is cut short');
  const vast = Buffer.concat(Array(501).fill(gzipSync(Buffer.alloc(2 ** 20))));
  await expect(sheetOf(vast)).rejects.toThrow('expands to more than 500 MiB');
}, 30_000);

test.each([
  '{"n":{"7":9007199254740993,"2":null}}',
  '{"columns":["n"],"index":[7,2],"data":[[9007199254740993],[null]]}',
  '{"schema":{"fields":[],"primaryKey":["index"]},"data":[{"index":7,"n":9007199254740993},{"index":2,"n":null}]}',
])('pandas JSON keeps its order and digits: %s', (text) => {
  expect(tableOf(text)).toBe('|n / 7|9007199254740993 / 2|');
});

test('a line is centred by its length', () => {
  const geometry = '{"type":"LineString","coordinates":[[0,2],[1,2],[8,2]]}';
  expect(tableOf(`{"type":"Feature","properties":{"a":"b"},"geometry":${geometry}}`)).toBe(
    'a|longitude|latitude / b|4|2',
  );
});

test('a stored number keeps its point beside text with a decimal comma', async () => {
  const { columns } = await sheetOf('[{"x": 1.125}, {"x": "2,5"}]', {}, 'a.json');
  expect(Array.from(columns[0].numbers().values)).toEqual([1.125, 2.5]);
});

test('a shape that the 180° meridian splits is centred there, and its id is an index', async () => {
  const square = (x, side) => [
    [
      [x, 0],
      [x + side, 0],
      [x + side, 1],
      [x, 1],
      [x, 0],
    ],
  ];
  const geometry = { type: 'MultiPolygon', coordinates: [square(179, 1), square(-180, 3)] };
  const { columns, index } = await sheetOf(
    JSON.stringify({ type: 'Feature', id: '0', properties: {}, geometry }),
    {},
    'a.geojson',
  );
  expect(columns.map((column) => Number(column.text(0)))).toEqual([0, expect.closeTo(-179), expect.closeTo(0.5)]);
  expect(index).toEqual([0]);
});
