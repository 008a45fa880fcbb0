import type { SchemaTree } from 'hyparquet';
import { assembleLists, assembleNested } from 'hyparquet/src/assemble.js';
import { DEFAULT_PARSERS } from 'hyparquet/src/convert.js';
import { Fault, unlessFault } from '../../base/diagnostic';
import { lazy } from '../../base/lazy';
import { quoted } from '../../base/wording';
import { countWork } from '../../base/work';
import { Cells } from '../cells/cells';
import type { Witness } from '../cells/marks';
import { losesDigits } from '../cells/numbers';
import { textColumns, witnessesAmong } from '../cells/text-columns';
import type { DataFile } from '../formats/format';
import { type Column, type Numbers, type Place, plainNumbers } from '../table';
import { COPY_AGAIN, LeafValues, type ParquetFile } from './leaves';
import { leafAt, valueAt } from './pages';
import type { Stored, ValueType } from './types';

function numbersOf(file: ParquetFile, source: LeafValues, number: (value: Stored) => number): Numbers {
  const values = new Float64Array(file.rowCount);
  const { type } = source.leaf;
  let rounded: Uint8Array | undefined;
  let row = 0;
  file.groups.forEach(({ num_rows: rowCount }, group) => {
    for (const page of source.chunk(group, Number(rowCount) - 1).pages) {
      for (let entry = 0; entry < page.length; entry++, row++) {
        const value = valueAt(page, entry);
        values[row] = value === undefined ? Number.NaN : number(value);
        // Only long integers and decimals have more digits than a double.
        if (value === undefined || typeof value === 'number' || (type.isBinary && Math.abs(values[row]) < 2 ** 53))
          continue;
        if (!losesDigits(type.text(value), values[row])) continue;
        rounded ??= new Uint8Array(values.length);
        rounded[row] = 1;
      }
      countWork(page.length);
    }
  });
  return { ...plainNumbers(values), rounded, isSingle: type.isSingle };
}

/** A value inside a list or record. As a map's key, it is made a string. */
class Member {
  constructor(
    readonly value: Stored,
    readonly type: ValueType,
  ) {}

  toString(): string {
    return this.type.text(this.value);
  }
}

/** As JSON, with every digit. */
function written(value: unknown): string {
  if (value instanceof Member) return value.type.number ? value.toString() || 'null' : JSON.stringify(value.toString());
  if (Array.isArray(value)) return `[${value.map(written).join(', ')}]`;
  if (!value) return 'null';
  const members = Object.entries(value).map(([name, member]) => `${JSON.stringify(name)}: ${written(member)}`);
  return `{${members.join(', ')}}`;
}

function nestedText(file: ParquetFile, field: SchemaTree, sources: LeafValues[], row: number): string {
  const entries = sources.map((source) => {
    const [definitions, repetitions, members]: [number[], number[], Member[]] = [[], [], []];
    source.visit(row, (page, entry) => {
      definitions.push(page.definitions[entry] ?? 0);
      repetitions.push(page.repetitions[entry] ?? 0);
      const value = valueAt(page, entry);
      if (value !== undefined) members.push(new Member(value, source.leaf.type));
    });
    return { definitions, repetitions, members, path: source.leaf.path };
  });
  try {
    const parts = new Map<string, unknown[]>();
    for (const { definitions, repetitions, members, path } of entries) {
      const lists = assembleLists([], definitions, repetitions, members, path);
      parts.set(path[path.length - 1].path.join('.'), lists as unknown[]);
    }
    assembleNested(parts, field, DEFAULT_PARSERS);
    const cell = parts.get(field.element.name)?.[0];
    return cell ? written(cell) : '';
  } catch {
    const message = `${file.name}, column ${quoted(field.element.name)} is damaged, or nested in a way that cannot be read.`;
    throw new Fault('bad-data', message, { hint: COPY_AGAIN });
  }
}

export const placeIn = (file: DataFile, row: number): Place => ({ words: `${file.name} row ${row + 1}` });

/** Its text may hold numbers, which are read as in any other file. */
function textColumn(file: ParquetFile, name: string, text: Column['text']): Column {
  const { texts } = file;
  texts.push({ name, text });
  // Damage to a column that is not in use must stop nothing.
  const witnesses = (): Witness[] =>
    texts.flatMap((one) => unlessFault(() => witnessesAmong([one], file.rowCount)) ?? []);
  const place = (row: number): Place => placeIn(file, row);
  const parsed = lazy(() => {
    const cells = new Cells();
    for (let row = 0; row < file.rowCount; row++) {
      cells.push(text(row).replaceAll('\0', '\ufffd'));
      countWork(50);
    }
    return textColumns({ names: [name], cells: [cells], place, decimal: file.options.decimal, witnesses })[0];
  });
  return { name, text, place, shownMark: () => parsed().shownMark?.(), numbers: (mark) => parsed().numbers(mark) };
}

/** The paths to the leaves under the end of `path`, in the order in which they are stored. */
export function leafPaths(path: SchemaTree[]): SchemaTree[][] {
  const { children } = path[path.length - 1];
  return children.length === 0 ? [path] : children.flatMap((child) => leafPaths([...path, child]));
}

/** Nothing of it is decoded until a cell is asked for. Its leaves are stored from position `first` on. */
export function parquetColumn(file: ParquetFile, name: string, paths: SchemaTree[][], first: number): Column {
  const sources = paths.map((path, at) => new LeafValues(file, leafAt(path), first + at));
  const [source] = sources;
  const { type, depth, path } = source.leaf;
  const place = (row: number): Place => placeIn(file, row);
  if (depth > 0 || path.length > 2) {
    const numbers = lazy(() => plainNumbers(new Float64Array(file.rowCount).fill(Number.NaN)));
    return { name, place, numbers, text: (row) => nestedText(file, path[1], sources, row) };
  }
  const text = (row: number): string => {
    let cell = '';
    source.visit(row, (page, entry) => {
      const value = valueAt(page, entry);
      if (value !== undefined) cell = type.text(value);
    });
    return cell;
  };
  const { number, isBinary } = type;
  if (!number) return textColumn(file, name, text);
  return { name, text, place, isBinary, numbers: lazy(() => numbersOf(file, source, number)) };
}
