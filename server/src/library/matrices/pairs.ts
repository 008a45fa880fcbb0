import { blame } from '../../base/diagnostic';
import { quoted } from '../../base/wording';
import type { Ids } from '../../data/ids';
import { cellFault } from '../../data/table';
import { matrixOfPairs } from '../../engine/matrices/kinds/pairs';
import type { Call } from '../call';
import { type DeclaredParameter, defineBuiltin } from '../define';
import type { ColumnValue, MatrixValue, NumberColumn, Spanned, TableValue } from '../values';
import { vectorsOf } from '../vectors';
import { explicitMatrix, OF } from './explicit';
import { closeGaps, numbersWithGaps } from './gaps';
import { areSame, type IdIndex, itemIndex, positionsIn, targetIndex } from './id-index';
import { unitOfColumn } from './unit-names';

interface PairArguments {
  g: Spanned<TableValue>;
  from: Spanned<ColumnValue>;
  to: Spanned<ColumnValue>;
  weight: Spanned<NumberColumn> | undefined;
  of?: Spanned<TableValue>;
}

/** Each label's item, where the labels are exactly the items' ids. */
function itemsOfLabels(labels: IdIndex, ids: Ids): Int32Array | undefined {
  if (labels.count() !== ids.count) return undefined;
  const positions = Int32Array.from({ length: ids.count }, (_, label) => ids.indexOf(labels.nameOf(label)));
  return positions.includes(-1) ? undefined : positions;
}

function fromPairs(call: Call, { g, from, to, weight, of }: PairArguments, isGraph: boolean): MatrixValue {
  call.requireSameRows(from, to, weight);
  const { items } = g.value;
  const entries = weight ?? to;
  const cells = { value: vectorsOf(entries.value), span: entries.span };
  return explicitMatrix(call, items, cells, () => {
    const own = blame(g.span, () => itemIndex(items));
    const listed = isGraph ? own : targetIndex(of);
    const rowCount = from.value.table.items.ids().count;
    const positions = ({ value, span }: Spanned<ColumnValue>, index: IdIndex): Int32Array =>
      blame(span, () => positionsIn(value.column(), rowCount, index));
    const [first, second] = [positions(from, own), positions(to, listed)];
    // Labels that are just the items' ids take the items' order, so that each item meets itself.
    const asItems = isGraph || of ? undefined : itemsOfLabels(listed, items.ids());
    if (asItems) for (let row = 0; row < rowCount; row++) second[row] = asItems[second[row]];
    const targets = asItems ? { ...own, key: listed.key } : listed;
    const isBetweenItems = asItems !== undefined || areSame(own, targets);
    const column = entries.value.column();
    const weights = weight && numbersWithGaps(cells.value, cells.span);
    const isSelf = (row: number): boolean => isBetweenItems && first[row] === second[row];
    const gaps = weights && closeGaps(weights, (row) => ({ column, row }), isSelf);
    const refuse = (earlier: number, later: number): never => {
      const weightAt = (row: number): string => column.text(row) || quoted('');
      const pair = `${quoted(own.nameOf(first[later]))} and ${quoted(targets.nameOf(second[later]))}`;
      const what = `${pair} have the weight ${weightAt(later)}, but ${weightAt(earlier)} at ${column.place(earlier).words}.`;
      throw cellFault('conflicting-pair', column, later, what, 'List each pair once.');
    };
    const matrix = blame((weight ?? call.origin).span, () =>
      matrixOfPairs({ first, second, weights }, own.count(), targets.count(), isGraph, refuse),
    );
    return {
      matrix,
      gaps,
      isBetweenItems,
      isGraph,
      targets: targets.key,
      targetName: targets.nameOf,
      unit: unitOfColumn(weight?.value),
    };
  });
}

const ITEMS = { name: 'g', type: 'table', doc: 'The items.' } as const satisfies DeclaredParameter;
const PAIR_WEIGHT = {
  name: 'weight',
  type: 'numbers',
  named: true,
  optional: true,
  doc: "Each pair's entry, 1 by default.",
} as const satisfies DeclaredParameter;

export const links = defineBuiltin({
  name: 'links',
  returns: 'matrix',
  summary: 'A sparse matrix from a list of item and target pairs.',
  formula: "the pair's weight, or, where it is not listed, 0 as a similarity and unreachable as a distance",
  parameters: [
    ITEMS,
    { name: 'item', type: 'labels', doc: "Each pair's item." },
    { name: 'target', type: 'labels', doc: "Each pair's target." },
    PAIR_WEIGHT,
    OF,
  ],
  make: ({ g, item, target, weight, of }, call) => fromPairs(call, { g, from: item, to: target, weight, of }, false),
});

export const graph = defineBuiltin({
  name: 'graph',
  returns: 'matrix',
  summary: 'A sparse, symmetric matrix from a list of edges between items.',
  formula: "the edge's weight, or, where there is none, 0 as a similarity and unreachable as a distance",
  parameters: [
    ITEMS,
    { name: 'a', type: 'labels', doc: "Each edge's one end." },
    { name: 'b', type: 'labels', doc: "Each edge's other end." },
    PAIR_WEIGHT,
  ],
  make: ({ g, a, b, weight }, call) => fromPairs(call, { g, from: a, to: b, weight }, true),
});
