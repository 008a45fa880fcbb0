import { unlessFault } from '../../base/diagnostic';
import { matrixOfPairs } from '../../engine/matrices/kinds/pairs';
import { asString } from '../../syntax/words';
import { reject } from '../call';
import { defineBuiltin } from '../define';
import { explicitMatrix, OF } from './explicit';
import { targetIndex } from './id-index';
import { labelReader, otherSeparator } from './labels';

export const tags = defineBuiltin({
  name: 'tags',
  returns: 'similarity',
  summary:
    'Which labels each item lists in a cell such as "ml; theory", or a list in brackets such as ["ml", "theory"].',
  formula: "1 where the item's cell lists the label",
  parameters: [
    { name: 'column', type: 'labels', doc: "The items' lists of labels." },
    { name: 'separator', type: 'text', default: ';', doc: 'What stands between labels.' },
    OF,
  ],
  make({ column: lists, separator, of }, call) {
    const { table, column: cells } = lists.value;
    if (separator.value === '') reject(separator, 'bad-argument', 'The separator cannot be empty.');
    const value = explicitMatrix(call, table.items, undefined, () => {
      const [column, targets, { count }] = [cells(), targetIndex(of), table.items.ids()];
      const labelsOf = labelReader(column, count, separator.value);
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
      span: lists.span,
      // Cells that are all ids of the table `of:` are whole labels.
      find: () =>
        of && unlessFault(value.data) ? undefined : otherSeparator(cells(), table.items.ids().count, separator.value),
      fixes: (mark) => (mark === undefined ? [] : [call.fixArgument(separator, asString(mark))]),
    });
    return { ...value, isBinary: true };
  },
});
