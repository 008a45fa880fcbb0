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
import { TARGET_SUMS } from './atom';
import { functionByGroup } from './by-group';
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
    const fault = cellFault('missing-cell', column, row, 'the group is empty.', 'Give every row a group.');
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
    'For a constraint, min or max: the picks in each group of a column, the sum of a similarity for each target, or a function for each group of its targets.',
  formula: 'for each t, Σ_{j∈S} s_jt; or for each group, f on its targets alone',
  parameters: [
    {
      name: 'by',
      type: 'grouping',
      doc: "A column of the items' groups, or a similarity such as within(…) or tags(…). After a function, a column of its targets' groups.",
    },
    { ...OF, doc: 'A table whose rows are the groups, so that its columns can be their limits.' },
    {
      name: 'f',
      type: 'function',
      optional: true,
      leads: true,
      doc: `Written first, as in each(mean(near), by: tracts.district). One of ${TARGET_SUMS}, or its mean.`,
    },
  ],
  make({ by, of, f }, call) {
    const { value, span } = by;
    if (value.type === 'function')
      return reject(
        by,
        'missing-argument',
        'A function needs the groups of its targets.',
        'Write each(f, by: column).',
      );
    if (f) {
      if (value.type !== 'column') return reject(by, 'wrong-type', "by needs a column of the targets' table.");
      return functionByGroup(
        call,
        f,
        { value, span },
        call.defer(() => groupingOf({ value, span }, of)),
      );
    }
    if (value.type === 'column') {
      const data = call.defer(() => groupingOf({ value, span }, of));
      if (!of) call.warn({ code: 'numeric-groups', span, find: () => amountsAsGroups(value, data()) });
      return {
        type: 'amounts',
        key: call.key,
        items: value.table.items,
        data,
        isCount: true,
        noun: value.isDerived ? 'group' : value.name,
        geometry: {},
      };
    }
    if (of) reject(of, 'bad-argument', 'A matrix has its targets already.', 'Give of: to tags(…) or links(…) instead.');
    const data = call.defer(() => ({ ...value.data(), matrix: matrixWithinPairLimit(call, { value, span }) }));
    const { items, isBinary: isCount, geometry } = value;
    return {
      type: 'amounts',
      key: call.key,
      items,
      data,
      isCount,
      service: serviceBy(call, value),
      noun: 'target',
      geometry,
    };
  },
});
