import { listedIds } from '../../data/ids';
import { defineBuiltin } from '../define';
import { tableOfIds } from '../values';

export const columns = defineBuiltin({
  name: 'columns',
  returns: 'table',
  summary:
    "A table's columns as items, for feature selection. A text column is one item, whatever its number of levels.",
  parameters: [{ name: 'X', type: 'vectors', doc: 'The candidate columns, of numbers or categories, as in t[a..z].' }],
  make({ X }, call) {
    const features = X.value;
    const ids = call.defer(() =>
      listedIds(
        features.columns().map(({ name }) => name),
        (row) => ({ words: `Column ${row + 1}` }),
      ),
    );
    // A column of lists is many items, so only the data can count them.
    return { ...tableOfIds(call.key, call.origin.span, ids), features };
  },
});
