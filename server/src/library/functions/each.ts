import { blame } from '../../base/diagnostic';
import { quoted } from '../../base/wording';
import { looksNumeric } from '../../data/cells/numbers';
import { cellFault } from '../../data/table';
import { SparseMatrix } from '../../engine/matrices/kinds/sparse';
import { reject } from '../call';
import { defineBuiltin } from '../define';
import type { WarningText } from '../environment';
import { matrixWithinPairLimit } from '../matrices/checks';
import { OF } from '../matrices/explicit';
import { targetIndex } from '../matrices/id-index';
import type { AmountsData, ColumnValue, Spanned, TableValue } from '../values';
import { serviceBy } from './weights';

/** Each item's group, as a number and as a matrix of 0s and 1s. */
export function groupingOf(
  { value, span }: Spanned<ColumnValue>,
  of?: Spanned<TableValue>,
): Required<Pick<AmountsData, 'groups'>> & AmountsData {
  const [column, { count }, index] = [value.column(), value.table.items.ids(), targetIndex(of)];
  const groups = new Int32Array(count).map((_, row) => {
    const name = column.text(row);
    if (name !== '') return blame(span, () => index.of(name, column, row));
    const fault = cellFault('missing-cell', column, row, 'the group is empty.', 'Give every item a group.');
    fault.details.span = span;
    throw fault;
  });
  const starts = new Int32Array(count + 1).map((_, row) => row);
  const matrix = new SparseMatrix(index.count(), { starts, ends: starts.subarray(1), indices: groups });
  return { groups, matrix, targets: index.key, targetName: index.nameOf };
}

/** `each(g.rent) <= 2` reads like a limit on every pick's rent. */
function amountsAsGroups({ name }: ColumnValue, { matrix, targetName }: AmountsData): WarningText | undefined {
  if (matrix.columns <= Math.max(3, 0.75 * matrix.rows)) return undefined;
  for (let group = 0; group < matrix.columns; group++) if (!looksNumeric(targetName(group))) return undefined;
  return {
    message: `each counts the picks that share a value of ${quoted(name)}, but these are numbers, and nearly all differ.`,
    hint: 'To limit the number of every pick, write exclude = filter(…). To limit their sum, use total(…).',
  };
}

export const each = defineBuiltin({
  name: 'each',
  returns: 'amounts',
  summary:
    'For a constraint: the picks in each group of a column, or for each target the sum of a similarity over the picks.',
  formula: 'for each t, Σ_{j∈S} s_jt',
  parameters: [
    {
      name: 'by',
      type: 'grouping',
      doc: "A column of the items' groups, or a similarity such as within(…) or tags(…).",
    },
    { ...OF, doc: 'A table whose rows are the groups, so that its columns can be their limits.' },
  ],
  make({ by, of }, call) {
    const { value, span } = by;
    if (value.type === 'column') {
      const data = call.defer(() => groupingOf({ value, span }, of));
      if (!of) call.warn({ code: 'numeric-groups', span, find: () => amountsAsGroups(value, data()) });
      return { type: 'amounts', key: call.key, items: value.table.items, data, isCount: true };
    }
    if (of) reject(of, 'bad-argument', 'A matrix has its targets already.', 'Give of: to tags(…) or links(…) instead.');
    const data = call.defer(() => ({ ...value.data(), matrix: matrixWithinPairLimit(call, { value, span }) }));
    const { items, isBinary: isCount } = value;
    return { type: 'amounts', key: call.key, items, data, isCount, service: serviceBy(call, value) };
  },
});
