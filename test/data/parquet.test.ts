import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { Fault } from '../../server/src/base/diagnostic';
import { Interrupted, supervised } from '../../server/src/base/work';
import { toThread } from '../../server/src/jobs/channels';
import { JobWorker } from '../../server/src/jobs/job-worker';
import { folderWith, ROOT, wsm } from '../support/files';
import { solved } from '../support/product';
import { cellsOf, sheetOf, tableOf } from './support';

const FOLDER = join(__dirname, 'parquet');
const bytesOf = (name) => readFileSync(join(FOLDER, `${name}.parquet`));
const columnsOf = (bytes) => Object.fromEntries(sheetOf(bytes, {}, 'a.parquet').columns.map((one) => [one.name, one]));
const textsOf = (column) => [0, 1, 2].map((row) => column.text(row));
const MOMENTS = ['1969-12-31T23:59:59.25', '2024-01-05', ''];

test.each(['pyarrow', 'polars', 'duckdb'])('every kind of value is read as %s wrote it', (writer) => {
  const columns = columnsOf(bytesOf(writer));
  expect(Object.fromEntries(Object.values(columns).map((column) => [column.name, textsOf(column)]))).toEqual({
    key: ['9007199254740993', '', '-7'],
    unsigned: ['18446744073709551615', '0', ''],
    small: ['4294967295', '', '3'],
    real: ['0.1', '', ''],
    price: ['12.50', '-0.05', ''],
    long: ['1000000000000000000000001', '', '-1'],
    live: ['true', '', 'false'],
    town: ['Zürich', '', '東京'],
    share: ['12%', '50%', ''],
    day: ['2024-02-29', '1969-12-31', ''],
    moment: MOMENTS,
    zoned: ['1970-01-01T00:00:00Z', '1970-01-01T00:00:01.5Z', ''],
    clock: ['09:30:00', '', '00:00:00.000005'],
    vector: ['[0.1, 0.2]', '', '[null, -3]'],
    words: ['["a", "b \\"c\\""]', '[]', ''],
    record: ['{"n": 1, "tags": ["x"]}', '', '{"n": null, "tags": []}'],
  });
  const numbers = (name) => Array.from(columns[name].numbers().values);
  expect(['price', 'live', 'share', 'day'].map(numbers)).toEqual([
    [12.5, -0.05, Number.NaN],
    [1, Number.NaN, 0],
    [0.12, 0.5, Number.NaN],
    [Number.NaN, Number.NaN, Number.NaN],
  ]);
  for (const name of ['key', 'unsigned', 'long']) expect([...columns[name].numbers().rounded]).toEqual([1, 0, 0]);
});

test("Spark's older timestamps are read", () => {
  expect(textsOf(columnsOf(bytesOf('int96')).moment)).toEqual(MOMENTS);
});

const COUNTED = Array.from({ length: 60 }, (_, row) => [
  row % 7 ? String(row * row) : '',
  `p${row % 9}`,
  `[${[0, 1, 2].slice(0, row % 4).join(', ')}]`,
]);

test.each(['lz4', 'brotli-v2', 'zstd-delta', 'checksums'])('pages and row groups join up: %s', (name) => {
  expect(cellsOf(bytesOf(name)).slice(1)).toEqual(COUNTED);
  const { n } = columnsOf(bytesOf(name));
  expect(n.text(59)).toBe('3481');
  expect([...n.numbers().values]).toEqual(COUNTED.map(([cell]) => Number.parseFloat(cell)));
});

test('Parquet is read inside gzip', async () => {
  expect((await sheetOf(gzipSync(bytesOf('lz4')))).columns[0].text(3)).toBe('9');
});

test.each([
  ['index', '', ['5', '900']],
  ['named-index', 'site', ['5', '900']],
  ['range-index', 'site', ['100', '200']],
])("pandas' %s gives ids, and is no coordinate", (name, id, ids) => {
  const folder = folderWith({ 'a.parquet': bytesOf(name) });
  const problem = (more) => `ground g = load("a.parquet"${more})\nmaximize diversity(euclidean(g)) with k = 2`;
  expect(solved('solve', problem(''), folder).outcome.value).toBeCloseTo(5);
  const withIds = folderWith({ 'a.parquet': bytesOf(name), 'a.wsm': problem(`, id: "${id}"`) });
  expect(wsm(withIds, 'solve', 'a.wsm', '--json').json.problems[0].selected.sort()).toEqual(ids);
});

test('a file that is cut short or encrypted is called so, and text with the same start is text', () => {
  for (const end of [4, 5, 700, -1])
    expect(() => columnsOf(bytesOf('lz4').subarray(0, end))).toThrow('a.parquet is cut short');
  expect(() => sheetOf(bytesOf('encrypted'))).toThrow('a.txt is encrypted');
  const { x, y } = columnsOf(bytesOf('encrypted-column'));
  expect(textsOf(y)).toEqual(['0', '4', '1']);
  expect(() => x.text(0)).toThrow('a.parquet, column "x" is encrypted');
  expect(tableOf('PARENT,x\n1,PARE')).toBe('PARENT|x / 1|PARE');
  expect(tableOf('PAR1,x\n1,PAR1')).toBe('PAR1|x / 1|PAR1');
});

test('damage is found only in the pages that are used', () => {
  const bytes = bytesOf('checksums');
  bytes.write('q', bytes.lastIndexOf('p8'));
  const { n, name } = columnsOf(bytes);
  expect([n.text(59), name.text(0)]).toEqual(['3481', 'p0']);
  expect(() => name.text(59)).toThrow('a.parquet, column "name" is damaged');
});

test.each(['pyarrow', 'polars', 'zstd-delta', 'lz4'])(
  'a changed byte gives a table or a fault that names the file: %s',
  (name) => {
    const whole = bytesOf(name);
    let faults = 0;
    for (let at = 0; at < whole.length; at += 13) {
      const bytes = Buffer.from(whole).fill(whole[at] ^ (1 + (at % 255)), at, at + 1);
      try {
        cellsOf(bytes, {}, 'a.parquet');
        for (const column of Object.values(columnsOf(bytes))) column.numbers();
      } catch (error) {
        if (!(error instanceof Fault)) throw error;
        expect(error.message).toContain('a.parquet');
        faults++;
      }
    }
    expect(faults).toBeGreaterThan(0);
  },
);

test('a column that expands past the limit is refused, and the others serve', () => {
  const { n, vast } = columnsOf(bytesOf('vast'));
  expect(() => vast.text(0)).toThrow('a.parquet, column "vast" expands to more than 500 MiB');
  expect(n.text(599)).toBe('599');
});

test('an interruption is not taken for damage', () => {
  const { vast } = columnsOf(bytesOf('vast'));
  const supervise = () => {
    throw new Interrupted();
  };
  expect(() => supervised({ supervise }, () => vast.text(0))).toThrow(Interrupted);
  expect(() => vast.text(0)).toThrow('expands');
});

test("the editor's worker reads Parquet", async () => {
  const worker = new JobWorker(toThread(join(ROOT, 'dist', 'worker.js')));
  const text = 'ground g = load("index.parquet")\nmaximize total(g.y) with k = 1';
  const { result } = await worker.start({ mode: 'run', text, access: { folder: FOLDER } }).ending;
  worker.close();
  expect(result.problems[0].outcome.value).toBe(4);
});
