import type { FileMetaData } from 'hyparquet';
import { parquetMetadata, parquetSchema } from 'hyparquet';
import { Fault } from '../../base/diagnostic';
import { lazy } from '../../base/lazy';
import { LIMITS, limitColumns, limitItems } from '../../base/limits';
import { leafPaths, parquetColumn, placeIn } from '../parquet/columns';
import { COPY_AGAIN, DECRYPT, type ParquetFile } from '../parquet/leaves';
import { requireSound } from '../parquet/pages';
import { type Column, cleanCell, plainNumbers, type Sheet } from '../table';
import { type DataFile, type Format, PARQUET_START, startsWith } from './format';

const ENCRYPTED_START = 'PARE';
const EXTENSION = /\.(parquet|pq)$/i;

/** The name of a stored column, or a range of numbers that is stored only as this. */
type PandasIndex = string | { name: string | null; start: number; step: number };

/** The mark follows the footer's length, whose last byte no text has. */
const endsWith = (bytes: Uint8Array, mark: string): boolean =>
  bytes[bytes.length - 5] < 9 && startsWith(bytes.subarray(-4), mark);

function pandasIndex({ key_value_metadata: notes }: FileMetaData): PandasIndex[] {
  try {
    return [...JSON.parse(notes?.find(({ key }) => key === 'pandas')?.value ?? '').index_columns];
  } catch {
    return [];
  }
}

/** pandas makes up names for the levels of an index that has none. */
const nameOf = (stored: string): string =>
  cleanCell(stored).replace(/^__index_level_(\d+)__$/, (_, level) => (level === '0' ? '' : `Unnamed: 0.${level}`));

function rangeColumn(file: ParquetFile, name: string, start: number, step: number): Column {
  return {
    name,
    isBinary: true,
    text: (row) => String(start + row * step),
    numbers: lazy(() => plainNumbers(new Float64Array(file.rowCount).map((_, row) => start + row * step))),
    place: (row) => placeIn(file, row),
  };
}

function readFooter(data: DataFile): Sheet {
  const metadata = parquetMetadata(data.bytes, { geoparquet: false });
  const groups = metadata.row_groups.filter(({ num_rows: rows }) => rows > 0);
  const file: ParquetFile = { ...data, groups, rowCount: 0, starts: [], texts: [] };
  for (const { num_rows: rows } of groups) {
    file.starts.push(file.rowCount);
    file.rowCount += Number(rows);
  }
  requireSound(file.rowCount === Number(metadata.num_rows));
  limitItems(file.rowCount, file.name);
  const root = parquetSchema(metadata);
  limitColumns(root.children.length, file.name);
  const levels = pandasIndex(metadata);
  const index: number[] = [];
  let leaves = 0;
  const columns = root.children.map((field, position) => {
    const paths = leafPaths([root, field]);
    leaves += paths.length;
    if (levels.includes(field.element.name)) index.push(position);
    return parquetColumn(file, nameOf(field.element.name), paths, leaves - paths.length);
  });
  requireSound(groups.every((group) => group.columns.length === leaves));
  for (const level of levels) {
    if (typeof level === 'string' || !level.name || columns.some(({ name }) => name === level.name)) continue;
    // JSON has rounded a larger one.
    if (!Number.isSafeInteger(Math.abs(level.start) + file.rowCount * Math.abs(level.step))) continue;
    index.push(columns.push(rangeColumn(file, cleanCell(String(level.name)), level.start, level.step)) - 1);
  }
  return { rowCount: file.rowCount, columns, index, reading: ['Parquet'] };
}

export const parquet: Format = {
  // A table of text may start with these letters too.
  recognises: ({ bytes, name }) =>
    startsWith(bytes, `${PARQUET_START}\x15`) ||
    [PARQUET_START, ENCRYPTED_START].some((mark) =>
      EXTENSION.test(name)
        ? startsWith(bytes, mark) || endsWith(bytes, mark)
        : startsWith(bytes, mark) && endsWith(bytes, mark),
    ),
  read(file) {
    const { bytes, name } = file;
    if (startsWith(bytes, ENCRYPTED_START)) throw new Fault('bad-data', `${name} is encrypted.`, { hint: DECRYPT });
    if (!endsWith(bytes, PARQUET_START)) {
      throw new Fault('bad-data', `${name} is cut short: the end of the Parquet file is missing.`, {
        hint: COPY_AGAIN,
      });
    }
    try {
      requireSound(startsWith(bytes, PARQUET_START));
      return readFooter(file);
    } catch (error) {
      if (error instanceof Fault) throw error;
      throw new Fault('bad-data', `${name} is damaged, and cannot be read as Parquet.`, { hint: COPY_AGAIN });
    }
  },
  sizeLimit: { extension: EXTENSION, bytes: LIMITS.arrayBytes },
};
