import { blame } from '../../base/diagnostic';
import { reserve } from '../../base/limits';
import { quoted } from '../../base/wording';
import { countWork, inStage } from '../../base/work';
import { firstIds } from '../../data/ids';
import { cellFault } from '../../data/table';
import { pathMatrix } from '../../engine/matrices/kinds/paths';
import { gatherLines } from '../../engine/matrices/kinds/sparse';
import { reject } from '../call';
import { defineBuiltin } from '../define';
import type { WarningText } from '../environment';
import { isColumn, numbersWithGaps } from '../tables/derived';
import type { ColumnValue, MatrixData, Spanned, TableValue, ValueOfType } from '../values';
import { OF } from './explicit';
import { itemIndex, positionsIn, targetIndex } from './id-index';
import { chartable } from './readings';
import { unitOfColumn } from './unit-names';

const loosely = (id: string): string => id.toLowerCase().replace(/^0*(\d+)(\.0+)?$/, '$1');

/** An end of an edge that is no id, and so a junction, though it differs from one only in case or as 2.0 does from 2. */
function respeltNode(ends: ColumnValue[], tables: TableValue[]): WarningText | undefined {
  const ids = new Set(tables.flatMap(({ items }) => firstIds(items.ids(), Number.POSITIVE_INFINITY)));
  const spellings = new Map([...ids].map((id) => [loosely(id), id]));
  for (const { column, table } of ends) {
    const [{ text, place }, { count }] = [column(), table.items.ids()];
    for (let row = 0; row < count; row++) {
      const meant = ids.has(text(row)) ? undefined : spellings.get(loosely(text(row)));
      countWork(100);
      if (meant === undefined) continue;
      return {
        message: `${place(row).words}: ${quoted(text(row))} is taken for a junction, and not for ${quoted(meant)}.`,
        hint: 'Ids are compared as text, so write both in the same way.',
      };
    }
  }
  return undefined;
}

/** 1 for each edge that leads one way only. */
function oneWayEdges(given: Spanned<ValueOfType['limit']> | undefined, edgeCount: number): Float64Array {
  if (!given) return new Float64Array(edgeCount);
  const { value, span } = given;
  const flags = numbersWithGaps(given, edgeCount);
  const odd = flags.findIndex((flag) => flag !== 0 && flag !== 1 && !Number.isNaN(flag));
  if (odd < 0 || value.type !== 'column') return flags;
  return blame(span, () => {
    const what = `one_way is 1 or 0, but this is ${quoted(value.column().text(odd))}.`;
    throw cellFault('bad-argument', value.column(), odd, what, 'For an edge that leads from b to a, swap its ends.');
  });
}

export const shortestPaths = defineBuiltin({
  name: 'shortest_paths',
  returns: 'distance',
  summary: 'Distance along edges, through any nodes. A pair with no path is unreachable.',
  formula: 'the least total length of a path',
  parameters: [
    { name: 'g', type: 'table', doc: 'The items. Their ids name nodes.' },
    { name: 'a', type: 'labels', doc: "Each edge's one end." },
    { name: 'b', type: 'labels', doc: "Each edge's other end." },
    { name: 'weight', type: 'numbers', named: true, optional: true, doc: "Each edge's length, 1 by default." },
    OF,
    {
      name: 'one_way',
      type: 'limit',
      named: true,
      optional: true,
      range: { words: '1 or 0', allows: (value: number) => value === 0 || value === 1 },
      doc: 'A column, or 1 for all edges. Where it is 1, the edge leads only from a to b. Paths run from the item to the target.',
    },
  ],
  make({ g, a, b, weight, of = g, one_way: oneWay }, call) {
    call.requireSameRows(a, b, weight, oneWay && isColumn(oneWay) ? oneWay : undefined);
    const data = call.defer((): MatrixData => {
      const nodes = targetIndex(undefined);
      const edgeCount = a.value.table.items.ids().count;
      const [first, second] = [a, b].map(({ value, span }) =>
        blame(span, () => positionsIn(value.column(), edgeCount, nodes)),
      );
      const lengths = weight?.value.numbers('an edge needs a length ≥ 0');
      const onEdges = nodes.count();
      const nodesOf = (table: Spanned<TableValue>): Int32Array => {
        const ids = blame(table.span, () => itemIndex(table.value.items));
        const found = new Int32Array(ids.count()).map((_, at) => nodes.of(ids.nameOf(at), a.value.column(), 0));
        if (onEdges > 0 && found.length > 0 && found.every((node) => node >= onEdges))
          reject(
            table,
            'unknown-id',
            'No id of this table is the end of an edge.',
            'Name the column of nodes with id: in load.',
          );
        return found;
      };
      const [items, targets] = [nodesOf(g), nodesOf(of)];
      reserve(16 * items.length * targets.length, 'These shortest paths', 'Use fewer items or targets.');
      const isOneWay = oneWayEdges(oneWay, edgeCount);
      const edges = gatherLines(nodes.count(), lengths !== undefined, (visit) => {
        for (let edge = 0; edge < edgeCount; edge++) {
          visit(first[edge], second[edge], lengths?.[edge] ?? 1);
          if (isOneWay[edge] !== 1) visit(second[edge], first[edge], lengths?.[edge] ?? 1);
        }
      });
      const matrix = inStage('Finding shortest paths', () => pathMatrix(edges, items, targets, !isOneWay.includes(1)));
      return {
        matrix,
        targets: of.value.items.key,
        targetName: of.value.items.ids().at,
        unit: unitOfColumn(weight?.value),
      };
    });
    call.warn({
      code: 'respelt-node',
      span: call.origin.span,
      find: () => respeltNode([a.value, b.value], [g.value, of.value]),
    });
    return {
      type: 'matrix',
      key: call.key,
      kind: 'distance',
      items: g.value.items,
      data,
      geometry: { matrix: () => chartable(data().matrix) },
    };
  },
});
