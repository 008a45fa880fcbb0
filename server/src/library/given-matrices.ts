import { blame } from '../base/diagnostic';
import { figure, quoted } from '../base/wording';
import { spend } from '../base/work';
import { type Ids, idHint } from '../data/ids';
import { type Column, cellFault, isMissing } from '../data/table';
import { DenseMatrix } from '../engine/matrices/dense';
import { matrixOfPairs } from '../engine/matrices/pairs';
import type { Builtin, Parameter } from './builtin';
import { type Call, numbersOf } from './call';
import type { Geometry, Items, MatrixData, MatrixValue } from './values';

/** Turns a cell into the position of an item or a target. */
interface Positions {
  key: string | undefined;
  count(): number;
  nameOf(position: number): string;
  of(id: string, column: Column, row: number): number;
}

export function knownPositions(items: Items): Positions {
  const ids: Ids = items.ids();
  ids.requireUnique();
  return {
    key: items.key,
    count: () => ids.count,
    nameOf: ids.at,
    of(id, column, row) {
      const position = ids.indexOf(id);
      if (position < 0)
        throw cellFault(
          'unknown-id',
          column,
          row,
          `${quoted(id)} is not an id of ${items.name ?? 'that table'}.`,
          idHint(id, ids),
        );
      return position;
    },
  };
}

/** The rows of the table `of:`, or else labels, numbered as they first appear. */
function targetPositions(call: Call): Positions {
  if (call.has('of')) return blame(call.span('of'), () => knownPositions(call.table('of').items));
  const positions = new Map<string, number>();
  const labels: string[] = [];
  return {
    key: undefined,
    count: () => labels.length,
    nameOf: (position) => labels[position],
    of(label, column, row) {
      if (label === '')
        throw cellFault('missing-id', column, row, 'the cell is empty.', 'Leave such rows out with drop_missing(…).');
      let position = positions.get(label);
      if (position === undefined) {
        position = labels.push(label) - 1;
        positions.set(label, position);
      }
      return position;
    },
  };
}

function given(call: Call, kind: MatrixValue['kind'], items: Items, compute: () => MatrixData): MatrixValue {
  const data = call.defer(compute);
  const geometry: Geometry = { matrix: () => data().matrix };
  return { type: 'matrix', key: call.key, kind, items, data, geometry };
}

function positionsIn(column: Column, rowCount: number, known: Positions): Int32Array {
  const positions = new Int32Array(rowCount);
  // A small whole number is looked up by its text only the first time. Entries are one more than the position.
  const numbers = column.isBinary ? column.numbers() : undefined;
  const byNumber = new Int32Array(numbers ? rowCount : 0);
  for (let row = 0; row < rowCount; row++) {
    const number = numbers ? numbers.values[numbers.offset + row * numbers.stride] : -1;
    const isSmall = Number.isInteger(number) && number >= 0 && number < byNumber.length;
    positions[row] = isSmall && byNumber[number] > 0 ? byNumber[number] - 1 : known.of(column.text(row), column, row);
    if (isSmall) byNumber[number] = positions[row] + 1;
    spend(50);
  }
  return positions;
}

function fromPairs(call: Call, [from, to]: [string, string], isGraph: boolean): MatrixValue {
  call.requireSameRows(from, to, 'weight');
  const { items } = call.table('g');
  return given(call, 'either', items, () => {
    const own = blame(call.span('g'), () => knownPositions(items));
    const targets = isGraph ? own : targetPositions(call);
    const rowCount = call.column(from).table.items.ids().count;
    const positions = (name: string, known: Positions): Int32Array =>
      blame(call.span(name), () => positionsIn(call.column(name).column(), rowCount, known));
    const [first, second] = [positions(from, own), positions(to, targets)];
    const weights = call.has('weight') ? call.numbers('weight') : undefined;
    const refuse = (earlier: number, later: number): never => {
      const column = call.column('weight').column();
      const pair = `${quoted(own.nameOf(first[later]))} and ${quoted(targets.nameOf(second[later]))}`;
      const what = `${pair} have the weight ${column.text(later)}, but ${figure((weights as Float64Array)[earlier])} at ${column.place(earlier).words}.`;
      throw cellFault('conflicting-pair', column, later, what, 'List each pair once.');
    };
    const matrix = blame(call.span('weight'), () =>
      matrixOfPairs({ first, second, weights }, own.count(), targets.count(), isGraph, refuse),
    );
    return { matrix, targets: targets.key, targetName: targets.nameOf };
  });
}

const ITEMS: Parameter = { name: 'g', type: 'table', doc: 'The items.' };
const PAIR_WEIGHT: Parameter = {
  name: 'weight',
  type: 'column',
  named: true,
  optional: true,
  doc: "Each pair's entry, 1 by default.",
};
const OF: Parameter = {
  name: 'of',
  type: 'table',
  named: true,
  optional: true,
  doc: 'A table whose rows are the targets, so that its columns can weigh them.',
};

const tags: Builtin = {
  name: 'tags',
  returns: 'similarity',
  summary: 'Which labels each item lists in a cell such as "ml; theory".',
  formula: "1 where the item's cell lists the label",
  parameters: [
    { name: 'column', type: 'column', doc: "The items' lists of labels." },
    { name: 'separator', type: 'text', default: ';', doc: 'What stands between labels.' },
    OF,
  ],
  make(call) {
    const { table, column: cells } = call.column('column');
    const separator = call.text('separator') as string;
    if (separator === '') call.fail('separator', 'bad-argument', 'The separator cannot be empty.');
    return given(call, 'similarity', table.items, () => {
      const [column, targets, { count }] = [cells(), targetPositions(call), table.items.ids()];
      const [first, second]: number[][] = [[], []];
      for (let row = 0; row < count; row++) {
        const cell = column.text(row);
        for (const label of isMissing(cell) ? [] : cell.split(separator)) {
          if (label.trim() === '') continue;
          first.push(row);
          second.push(targets.of(label.trim(), column, row));
        }
        spend(20 * cell.length);
      }
      return {
        matrix: matrixOfPairs({ first, second }, count, targets.count()),
        targets: targets.key,
        targetName: targets.nameOf,
      };
    });
  },
};

const links: Builtin = {
  name: 'links',
  returns: 'matrix',
  summary: 'A sparse matrix from a list of item and target pairs.',
  formula: "the pair's weight, or 0 where it is not listed",
  parameters: [
    ITEMS,
    { name: 'item', type: 'column', doc: "Each pair's item." },
    { name: 'target', type: 'column', doc: "Each pair's target." },
    PAIR_WEIGHT,
    OF,
  ],
  make: (call) => fromPairs(call, ['item', 'target'], false),
};

const graph: Builtin = {
  name: 'graph',
  returns: 'matrix',
  summary: 'A sparse, symmetric matrix from a list of edges between items.',
  formula: "the edge's weight, or 0 where there is none",
  parameters: [
    ITEMS,
    { name: 'a', type: 'column', doc: "Each edge's one end." },
    { name: 'b', type: 'column', doc: "Each edge's other end." },
    PAIR_WEIGHT,
  ],
  make: (call) => fromPairs(call, ['a', 'b'], true),
};

const matrix: Builtin = {
  name: 'matrix',
  returns: 'matrix',
  summary: 'The columns as they stand. Where the headers are the ids, they are matched by name.',
  parameters: [{ name: 'X', type: 'vectors', doc: 'A column for each target.' }],
  make(call) {
    const vectors = call.vectors('X');
    const { items } = vectors.table;
    return given(call, 'either', items, () => {
      const [ids, written] = [items.ids(), vectors.columns()];
      const positions = written.map(({ name }) => ids.indexOf(name));
      const areIds = written.length === ids.count && !positions.includes(-1) && new Set(positions).size === ids.count;
      const columns = areIds ? [...written].sort((a, b) => ids.indexOf(a.name) - ids.indexOf(b.name)) : written;
      const values = numbersOf({ ...vectors, columns: () => columns }, call.span('X'));
      return {
        matrix: new DenseMatrix(ids.count, columns.length, values),
        targets: areIds ? items.key : undefined,
        isPositional: !areIds,
        targetName: (target) => columns[target].name,
      };
    });
  },
};

export const GIVEN_MATRICES = [tags, links, graph, matrix];
