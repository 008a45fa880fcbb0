import { contentKey } from '../base/cache';
import { Fault } from '../base/diagnostic';
import { type Lazy, lazy } from '../base/lazy';
import { count, formatNumber, listed, quoted } from '../base/wording';
import { countWork } from '../base/work';
import { countedIds, type Ids, idsFrom, listedIds } from '../data/ids';
import {
  type Column,
  cellFault,
  isIndexName,
  isMissing,
  pickRows,
  plainNumbers,
  type ReadOptions,
} from '../data/table';
import { standardized } from '../data/vectors';
import { asString } from '../syntax/words';
import type { Builtin } from './builtin';
import { type Call, eachColumnOf, type Finding } from './call';
import { findColumn } from './columns';
import type { ColumnValue, TableValue } from './values';

export function itemsAlone(key: string, origin: TableValue['origin'], ids: Lazy<Ids>, count?: number): TableValue {
  return {
    type: 'table',
    key,
    items: { key, ids, count },
    names: [],
    columns: () => [],
    original: () => [],
    omitted: [],
    origin,
  };
}

function readOptions(call: Call): ReadOptions {
  const written = call.text('separator');
  const separator = written === '\\t' || written === 'tab' ? '\t' : written;
  if (separator !== undefined && (separator.length !== 1 || separator === '"')) {
    call.fail(
      'separator',
      'bad-argument',
      'A separator is one character, other than a quote.',
      'For a tab, write "tab".',
    );
  }
  return {
    separator,
    decimal: call.text('decimal'),
    encoding: call.text('encoding'),
    header: call.text('header'),
  } as ReadOptions;
}

const load: Builtin = {
  name: 'load',
  returns: 'table',
  summary: 'A table from a CSV, TSV, JSON, JSON Lines or .npy file.',
  parameters: [
    { name: 'file', type: 'text', doc: 'A path, relative to the .wsm file.' },
    {
      name: 'id',
      type: 'text',
      named: true,
      optional: true,
      doc: "The column of ids. Without it, ids are the rows' numbers, from 1.",
    },
    {
      name: 'separator',
      type: 'text',
      named: true,
      optional: true,
      doc: 'One character, or "tab". By default it is detected.',
    },
    {
      name: 'decimal',
      type: 'text',
      named: true,
      optional: true,
      choices: ['.', ','],
      doc: 'The decimal mark. By default it is detected for each column.',
    },
    {
      name: 'encoding',
      type: 'text',
      named: true,
      optional: true,
      doc: 'Such as "windows-1250". By default it is detected.',
    },
    {
      name: 'header',
      type: 'text',
      named: true,
      optional: true,
      choices: ['none', 'first', 'skip'],
      doc: '"none": every row is data, in columns c1, c2, …. "first": the first row is the header. "skip": ignore the header, and use c1, c2, ….',
    },
  ],
  make(call) {
    const { source, loads } = call.environment;
    const request = { path: call.text('file') as string, options: readOptions(call) };
    const outline = source.outline(request);
    loads.push({ request, outline, span: call.span('file') });
    if (outline && 'fault' in outline)
      return call.fail('file', outline.fault.code, outline.fault.message, outline.fault.hint);
    if (outline?.totalsRow) {
      const message = `${outline.totalsRow} looks like a row of totals, but it is read as data.`;
      call.warnAtOnce({
        code: 'totals-row',
        message,
        hint: 'If it is one, remove it from the file.',
        span: call.span('file'),
      });
    }
    const id = call.text('id');
    const names = outline?.columns;
    const idPosition = names && id !== undefined ? findColumn(names, id, call.span('id'), asString) : undefined;
    const rows = contentKey(outline?.file, outline?.stamp, ...Object.values(request.options));
    const columns = (): Column[] => source.sheet(request).columns;
    const ids = call.defer((): Ids => {
      const { rowCount } = source.sheet(request);
      return idPosition === undefined ? countedIds(1, rowCount) : idsFrom(columns()[idPosition], rowCount);
    }, rows);
    return {
      type: 'table',
      key: contentKey(rows, idPosition),
      items: { key: rows, ids, count: outline?.rowCount },
      names,
      columns,
      original: columns,
      idPosition,
      omitted:
        names?.flatMap((name, position) => (position === idPosition || isIndexName(name) ? [position] : [])) ?? [],
      origin: call.origin.span,
      reading: outline?.reading,
      numbered: id === undefined ? { rows, argumentsEnd: call.argumentsEnd } : undefined,
    };
  },
};

const distinct: Builtin = {
  name: 'distinct',
  returns: 'table',
  summary: 'The values of these columns as items, in order of first appearance, row by row.',
  parameters: [{ name: 'column', type: 'column', isText: true, repeats: true, doc: 'A column of ids.' }],
  make(call) {
    const given = call.all('column').map(({ value }) => value as ColumnValue);
    const ids = call.defer(() => {
      const sources = given.map(({ column, table }) => ({ column: column(), rowCount: table.items.ids().count }));
      const seen = new Set<string>();
      for (let row = 0; sources.some(({ rowCount }) => row < rowCount); row++) {
        for (const { column, rowCount } of sources) {
          if (row >= rowCount) continue;
          if (column.text(row) === '')
            throw cellFault(
              'missing-id',
              column,
              row,
              'the cell is empty.',
              'Leave such rows out with drop_missing(…).',
            );
          seen.add(column.text(row));
        }
        countWork(100);
      }
      return listedIds([...seen]);
    });
    return itemsAlone(call.key, call.origin.span, ids);
  },
};

const columns: Builtin = {
  name: 'columns',
  returns: 'table',
  summary: "A table's columns as items, for feature selection.",
  parameters: [{ name: 'X', type: 'vectors', doc: 'The candidate columns, as in t[a..z].' }],
  make(call) {
    const features = call.vectors('X');
    const ids = call.defer(() =>
      listedIds(
        features.columns().map(({ name }) => name),
        (row) => ({ words: `Column ${row + 1}` }),
      ),
    );
    return { ...itemsAlone(call.key, call.origin.span, ids, features.width), features };
  },
};

const CUT_FIRST = 'Cut the table to the columns that you use first: drop_missing(t[a, b]).';

// "NA" is a fine id: it is Namibia's.
const lacks = ({ idPosition }: TableValue, position: number, cell: string): boolean =>
  position === idPosition ? cell === '' : isMissing(cell);

function heavyLoss(table: TableValue, keptCount: number): Finding | undefined {
  const rowCount = table.items.ids().count;
  if (2 * keptCount >= rowCount) return undefined;
  const atFault = table
    .columns()
    .map((column, position) => {
      let missing = 0;
      for (let row = 0; row < rowCount; row++) if (lacks(table, position, column.text(row))) missing++;
      countWork(50 * rowCount);
      return { name: column.name, missing };
    })
    .filter(({ missing }) => missing > 0)
    .sort((a, b) => b.missing - a.missing)
    .map(({ name, missing }) => `${quoted(name)} (${count(missing)})`);
  return {
    message: `drop_missing drops ${count(rowCount - keptCount)} of the ${count(rowCount)} rows, for missing cells in ${listed(atFault, 'and', 6)}.`,
    hint: CUT_FIRST,
  };
}

const dropMissing: Builtin = {
  name: 'drop_missing',
  returns: 'table',
  summary: 'The rows that have no missing cell (empty, NA, N/A, NaN or null), with their ids.',
  parameters: [{ name: 't', type: 'table', doc: 'A table, often cut to the columns that matter.' }],
  make(call) {
    const table = call.table('t');
    const kept = call.defer(() => {
      const [all, ids] = [table.columns(), table.items.ids()];
      const isWhole = (row: number): boolean => all.every((column, at) => !lacks(table, at, column.text(row)));
      const rows = Int32Array.from({ length: ids.count }, (_, row) => row).filter((row) => {
        countWork(50 * all.length);
        return isWhole(row);
      });
      if (rows.length === 0) throw new Fault('empty-table', 'Every row has a missing cell.', { hint: CUT_FIRST });
      return { rows, ids: ids.on(rows) };
    });
    call.warn({ code: 'rows-dropped', span: call.origin.span, find: () => heavyLoss(table, kept().rows.length) });
    const onKept = (source: Lazy<Column[]>): Lazy<Column[]> =>
      lazy(() => source().map((column) => pickRows(column, kept().rows)));
    return {
      ...table,
      key: call.key,
      items: { key: call.key, ids: () => kept().ids },
      columns: onKept(table.columns),
      original: onKept(table.original),
      features: undefined,
    };
  },
};

const standardize: Builtin = {
  name: 'standardize',
  returns: 'table',
  summary: 'Each column at mean 0 and population standard deviation 1. A constant column becomes 0.',
  parameters: [{ name: 'X', type: 'vectors', doc: 'Columns of numbers.' }],
  make(call) {
    const vectors = call.vectors('X');
    const { table } = vectors;
    const [{ value: given }] = call.all('X');
    const names =
      given.type === 'column' ? [given.name] : table.names?.filter((_, position) => !table.omitted.includes(position));
    const scaled = call.defer(() =>
      eachColumnOf(vectors, call.span('X'), (numbers, column): Column => {
        const values = standardized(numbers);
        return { ...column, text: (row) => formatNumber(values[row]), numbers: () => plainNumbers(values) };
      }),
    );
    return {
      ...table,
      key: call.key,
      names,
      columns: scaled,
      idPosition: undefined,
      omitted: [],
      hasNumericIds: false,
    };
  },
};

export const TABLES = [load, distinct, columns, dropMissing, standardize];
