import { formatNumber } from '../../base/wording';
import { packLists } from '../../data/cells/list-columns';
import { standardized } from '../../data/cells/vectors';
import { type Column, plainNumbers } from '../../data/table';
import { defineBuiltin } from '../define';
import { mapColumns } from '../vectors';

export const standardize = defineBuiltin({
  name: 'standardize',
  returns: 'table',
  summary: 'Each column at mean 0 and population standard deviation 1. A constant column becomes 0.',
  parameters: [{ name: 'X', type: 'vectors', doc: 'Columns of numbers.' }],
  make({ X }, call) {
    const { table, names } = X.value;
    const scaled = call.defer(() => {
      const all = mapColumns(X.value, X.span, (numbers, column): Column => {
        const values = standardized(numbers);
        return {
          ...column,
          isStandardized: true,
          unit: undefined,
          text: (row) => formatNumber(values[row]),
          numbers: () => plainNumbers(values),
        };
      });
      // Columns are found by the position of their names, so a list must be one column again.
      let end = 0;
      return X.value.parts().map(({ column, entries }) => {
        end += entries.length;
        if (entries[0] === column) return all[end - 1];
        return packLists(column, all.slice(end - entries.length, end), table.items.ids().count);
      });
    });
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
});
