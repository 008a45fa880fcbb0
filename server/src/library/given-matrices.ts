import { blame, type Span, unlessFault } from '../base/diagnostic';
import { quoted, wordsOf } from '../base/wording';
import { countWork } from '../base/work';
import { type Ids, idHint } from '../data/ids';
import { type Column, cellFault } from '../data/table';
import { DenseMatrix } from '../engine/matrices/dense';
import { matrixOfPairs } from '../engine/matrices/pairs';
import { asString } from '../syntax/words';
import type { Builtin, Parameter } from './builtin';
import { type Call, vectorsOf } from './call';
import { closeGaps, mirrorTriangle, numbersWithGaps } from './gaps';
import { labelReader, otherSeparator } from './labels';
import type { Geometry, Items, MatrixData, MatrixValue, TableValue, Vectors, Written } from './values';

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

function given(call: Call, items: Items, written: Written | undefined, compute: () => MatrixData): MatrixValue {
  const data = call.defer(compute);
  const geometry: Geometry = { matrix: () => data().matrix };
  return { type: 'matrix', key: call.key, kind: written ? 'either' : 'similarity', items, data, written, geometry };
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
    countWork(50);
  }
  return positions;
}

/** One file that is loaded with two different ids has one key, but two kinds of thing. */
function areSame(items: Positions, targets: Positions): boolean {
  if (items.key !== targets.key) return false;
  for (let at = 0; at < items.count(); at++) if (items.nameOf(at) !== targets.nameOf(at)) return false;
  return true;
}

function fromPairs(call: Call, [from, to]: [string, string], isGraph: boolean): MatrixValue {
  call.requireSameRows(from, to, 'weight');
  const { items } = call.table('g');
  const cells = call.has('weight') ? 'weight' : to;
  const written = { vectors: vectorsOf(call.column(cells)), span: call.span(cells) };
  return given(call, items, written, () => {
    const own = blame(call.span('g'), () => knownPositions(items));
    const targets = isGraph ? own : targetPositions(call);
    const rowCount = call.column(from).table.items.ids().count;
    const positions = (name: string, known: Positions): Int32Array =>
      blame(call.span(name), () => positionsIn(call.column(name).column(), rowCount, known));
    const [first, second] = [positions(from, own), positions(to, targets)];
    const isBetweenItems = areSame(own, targets);
    const column = call.column(cells).column();
    const weights = call.has('weight') ? numbersWithGaps(written.vectors, written.span) : undefined;
    const isSelf = (row: number): boolean => isBetweenItems && first[row] === second[row];
    const gaps = weights && closeGaps(weights, (row) => ({ column, row }), isSelf);
    const refuse = (earlier: number, later: number): never => {
      const weightAt = (row: number): string => column.text(row) || quoted('');
      const pair = `${quoted(own.nameOf(first[later]))} and ${quoted(targets.nameOf(second[later]))}`;
      const what = `${pair} have the weight ${weightAt(later)}, but ${weightAt(earlier)} at ${column.place(earlier).words}.`;
      throw cellFault('conflicting-pair', column, later, what, 'List each pair once.');
    };
    const matrix = blame(call.span('weight'), () =>
      matrixOfPairs({ first, second, weights }, own.count(), targets.count(), isGraph, refuse),
    );
    return { matrix, gaps, isBetweenItems, targets: targets.key, targetName: targets.nameOf };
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
  summary:
    'Which labels each item lists in a cell such as "ml; theory", or a list in brackets such as ["ml", "theory"].',
  formula: "1 where the item's cell lists the label",
  parameters: [
    { name: 'column', type: 'column', isText: true, doc: "The items' lists of labels." },
    { name: 'separator', type: 'text', default: ';', doc: 'What stands between labels.' },
    OF,
  ],
  make(call) {
    const { table, column: cells } = call.column('column');
    const separator = call.text('separator') as string;
    if (separator === '') call.fail('separator', 'bad-argument', 'The separator cannot be empty.');
    const value = given(call, table.items, undefined, () => {
      const [column, targets, { count }] = [cells(), targetPositions(call), table.items.ids()];
      const labelsOf = labelReader(column, count, separator);
      const [first, second]: number[][] = [[], []];
      for (let row = 0; row < count; row++) {
        for (const label of labelsOf(row)) {
          first.push(row);
          second.push(targets.of(label, column, row));
        }
      }
      return {
        matrix: matrixOfPairs({ first, second }, count, targets.count()),
        targets: targets.key,
        targetName: targets.nameOf,
      };
    });
    call.warn({
      code: 'label-separator',
      span: call.span('column'),
      // Cells that are all ids of the table `of:` are whole labels.
      find: () =>
        call.has('of') && unlessFault(value.data)
          ? undefined
          : otherSeparator(cells(), table.items.ids().count, separator),
      fixes: (mark) => (mark === undefined ? [] : [call.fixArgument('separator', asString(mark))]),
    });
    return value;
  },
};

const links: Builtin = {
  name: 'links',
  returns: 'matrix',
  summary: 'A sparse matrix from a list of item and target pairs.',
  formula: "the pair's weight, or, where it is not listed, 0 as a similarity and unreachable as a distance",
  parameters: [
    ITEMS,
    { name: 'item', type: 'column', isText: true, doc: "Each pair's item." },
    { name: 'target', type: 'column', isText: true, doc: "Each pair's target." },
    PAIR_WEIGHT,
    OF,
  ],
  make: (call) => fromPairs(call, ['item', 'target'], false),
};

const graph: Builtin = {
  name: 'graph',
  returns: 'matrix',
  summary: 'A sparse, symmetric matrix from a list of edges between items.',
  formula: "the edge's weight, or, where there is none, 0 as a similarity and unreachable as a distance",
  parameters: [
    ITEMS,
    { name: 'a', type: 'column', isText: true, doc: "Each edge's one end." },
    { name: 'b', type: 'column', isText: true, doc: "Each edge's other end." },
    PAIR_WEIGHT,
  ],
  make: (call) => fromPairs(call, ['a', 'b'], true),
};

/** A square with other headers than its ids is between its items if its diagonal is 0 or blank, and no name objects. */
function isBareSquare({ items, numbered }: TableValue, headers: string[], values: Float64Array): boolean {
  const [n, ids] = [headers.length, items.ids()];
  if (n !== ids.count || n < 2 || headers.some((_, at) => values[at * (n + 1)])) return false;
  // R writes New.York for New York.
  const bare = (name: string): string => wordsOf(name).join('');
  const isCounted = (first: number): boolean =>
    headers.every((header, at) => header.replace(/^[cVX]/, '') === `${first + at}`);
  return (
    numbered !== undefined ||
    isCounted(0) ||
    isCounted(1) ||
    headers.every((header, at) => bare(header) === bare(ids.at(at)))
  );
}

function fromColumns(vectors: Vectors, span: Span): MatrixData {
  const { items } = vectors.table;
  const [ids, written] = [items.ids(), vectors.columns()];
  const n = written.length;
  const positions = written.map(({ name }) => ids.indexOf(name));
  const areIds = n === ids.count && !positions.includes(-1) && new Set(positions).size === n;
  const asRows = written.map((_, at) => at);
  const asHeaders = areIds ? [...asRows].sort((a, b) => positions[a] - positions[b]) : asRows;
  const columns = asHeaders.map((at) => written[at]);
  const headers = columns.map(({ name }) => name);
  const values = numbersWithGaps({ ...vectors, columns: () => columns }, span);
  const isBetweenItems = areIds || isBareSquare(vectors.table, headers, values);
  const gaps = closeGaps(
    values,
    (at) => ({ column: columns[at % n], row: Math.floor(at / n) }),
    (at) => isBetweenItems && at % (n + 1) === 0,
    isBetweenItems ? mirrorTriangle(values, n, [asRows, asHeaders]) : undefined,
  );
  return {
    matrix: new DenseMatrix(ids.count, n, values),
    targets: areIds ? items.key : undefined,
    isPositional: !areIds,
    isBetweenItems,
    headers,
    gaps,
    targetName: (target) => headers[target],
  };
}

const matrix: Builtin = {
  name: 'matrix',
  returns: 'matrix',
  summary:
    'The columns as they stand. Where the headers are the ids, they are matched by name. As a distance, a cell that says Inf or is missing is unreachable.',
  parameters: [{ name: 'X', type: 'vectors', doc: 'A column for each target.' }],
  make(call) {
    const [vectors, span] = [call.vectors('X'), call.span('X')];
    return given(call, vectors.table.items, { vectors, span }, () => fromColumns(vectors, span));
  },
};

export const GIVEN_MATRICES = [tags, links, graph, matrix];
