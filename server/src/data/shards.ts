import { boundary } from '../base/boundary';
import { Fault } from '../base/diagnostic';
import { lazy } from '../base/lazy';
import { limitItems, reserve } from '../base/limits';
import { count, plural, quoted } from '../base/wording';
import { countWork } from '../base/work';
import { unpackLists } from './cells/list-columns';
import type { DecimalMark } from './cells/numbers';
import type { Column, Numbers, Sheet } from './table';
import { plainNumbers } from './table';
/** Files with the same columns, as one table. */

export interface Shard {
  name: string;
  sheet: Sheet;
}

/** `ends` has each shard's last row plus 1. */
const shardAt = (ends: number[], row: number): number => boundary(ends.length - 1, (shard) => ends[shard] <= row);

/** All the shards' numbers in one array, where in each the columns are a whole array of one kind of floats. */
function joinedBlock(parts: Column[][], ends: number[]): Numbers[] | undefined {
  const width = parts[0].length;
  if (!parts.every((columns) => columns.every(({ isBinary }) => isBinary))) return undefined;
  const [{ values: first, isSingle }] = parts[0].slice(0, 1).map((column) => column.numbers());
  const Floats = first instanceof Float32Array ? Float32Array : Float64Array;
  const blocks = parts.map(([column]) => column.numbers().values);
  const isInPlace = (column: Column, at: number, block: ArrayLike<number>): boolean => {
    const { values, offset, stride, rounded } = column.numbers();
    return values === block && values instanceof Floats && offset === at && stride === width && !rounded;
  };
  if (!parts.every((columns, shard) => columns.every((column, at) => isInPlace(column, at, blocks[shard]))))
    return undefined;
  const length = (ends.at(-1) as number) * width;
  reserve(Floats.BYTES_PER_ELEMENT * length, 'The numbers of these files', 'Use fewer files.');
  const values = new Floats(length);
  blocks.forEach((block, shard) => {
    const start = (ends[shard - 1] ?? 0) * width;
    values.set((block as Float64Array).subarray(0, ends[shard] * width - start), start);
  });
  return parts[0].map((_, offset) => ({ values, offset, stride: width, isSingle }));
}

function joinedNumbers(parts: Column[], ends: number[], markOf: () => DecimalMark | undefined): Numbers {
  const sources = parts.map((part) => part.numbers(markOf));
  const values = new Float64Array(ends.at(-1) as number);
  const rounded = sources.some((one) => one.rounded) ? new Uint8Array(values.length) : undefined;
  sources.forEach((source, shard) => {
    const start = ends[shard - 1] ?? 0;
    for (let row = 0; start + row < ends[shard]; row++)
      values[start + row] = source.values[source.offset + row * source.stride];
    if (source.rounded) rounded?.set(source.rounded, start);
  });
  countWork(values.length);
  const doubt = sources.find((one) => one.doubt)?.doubt;
  return { ...plainNumbers(values), rounded, doubt, isSingle: sources.every(({ isSingle }) => isSingle) };
}

/** `parts` has the columns of each shard. */
function joinedColumns(parts: Column[][], ends: number[], names: string[]): Column[] {
  const block = lazy(() => joinedBlock(parts, ends));
  return parts[0].map(({ name, isEntry }, position): Column => {
    const own = parts.map((columns) => columns[position]);
    const at =
      <T>(read: (column: Column, row: number) => T) =>
      (row: number): T => {
        const shard = shardAt(ends, row);
        return read(own[shard], row - (ends[shard - 1] ?? 0));
      };
    const shownMark = lazy(() => own.map((column) => column.shownMark?.()).find(Boolean));
    return {
      name,
      isEntry,
      isBinary: own.every(({ isBinary }) => isBinary),
      text: at((column, row) => column.text(row)),
      place: at((column, row) => column.place(row)),
      list: own.some(({ list }) => list) ? at((column, row) => column.list?.(row)) : undefined,
      shape: own.every(({ shape }) => shape) ? at((column, row) => column.shape?.(row) as string) : undefined,
      unit: () => own.map((column) => column.unit?.()).find(Boolean),
      shownMark,
      numbers: (markOfCompanions) =>
        block()?.[position] ?? joinedNumbers(own, ends, () => shownMark() ?? markOfCompanions?.()),
      entries() {
        const entries = own.map((column, shard) => unpackLists(column, ends[shard] - (ends[shard - 1] ?? 0)));
        if (entries.some(([first], shard) => first === own[shard])) return undefined;
        const odd = entries.findIndex(({ length }) => length !== entries[0].length);
        if (odd < 0) return joinedColumns(entries, ends, names);
        const message = `The lists in column ${quoted(name)} have ${plural(entries[odd].length, 'number')} in ${names[odd]}, but ${count(entries[0].length)} in ${names[0]}.`;
        throw new Fault('vector-lengths', message);
      },
    };
  });
}

/** A shard's columns, in the order of the first one's. */
function alignedColumns({ name, sheet: { columns } }: Shard, first: Shard): Column[] {
  const wanted = first.sheet.columns;
  const left = [...columns];
  const aligned = wanted.map((column) => {
    const at = left.findIndex((other) => other.name === column.name);
    return at < 0 ? undefined : left.splice(at, 1)[0];
  });
  const missing = wanted[aligned.indexOf(undefined)];
  if (!missing && left.length === 0) return aligned as Column[];
  const message = missing
    ? `${name} has no column ${quoted(missing.name)}, which ${first.name} has.`
    : `${name} has a column ${quoted(left[0].name)}, which ${first.name} has not.`;
  throw new Fault('shard-columns', message, { hint: 'The files that a * stands for must have the same columns.' });
}

export function joinShards(shards: Shard[], pattern: string): Sheet {
  const [first] = shards;
  const parts = shards.map((shard) => alignedColumns(shard, first));
  let rowCount = 0;
  const ends = shards.map(({ sheet }) => {
    rowCount += sheet.rowCount;
    return rowCount;
  });
  limitItems(rowCount, pattern);
  const names = shards.map(({ name }) => name);
  return {
    ...first.sheet,
    rowCount,
    columns: joinedColumns(parts, ends, names),
    reading: [plural(shards.length, 'file'), ...first.sheet.reading],
    totalsRow: shards.find(({ sheet }) => sheet.totalsRow)?.sheet.totalsRow,
    doubts: Object.assign(
      {},
      ...shards.map(({ sheet }) => Object.fromEntries(Object.entries(sheet.doubts ?? {}).filter(([, doubt]) => doubt))),
    ),
  };
}
