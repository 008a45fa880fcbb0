import { blame } from '../../base/diagnostic';
import { LIMITS } from '../../base/limits';
import { count, formatNumber, quoted, setOfIds } from '../../base/wording';
import { cellFault } from '../../data/table';
import * as engine from '../../engine/functions/tabulated';
import { reject } from '../call';
import { defineBuiltin } from '../define';
import { itemIndex } from '../matrices/id-index';
import type { ColumnValue, Items, NumberColumn } from '../values';
import { atom } from './atom';

/** The value of each set, by its bits; NaN for a set with no row. */
function readValues(items: Items, setColumn: ColumnValue, valueColumn: NumberColumn): Float64Array {
  const positions = itemIndex(items);
  const sets = setColumn.column();
  const values = new Float64Array(2 ** items.ids().count).fill(Number.NaN);
  valueColumn.numbers().forEach((value, row) => {
    const ids = sets
      .text(row)
      .replace(/^\{(.*)\}$/s, '$1')
      .split(/\s+/)
      .filter(Boolean);
    const set = ids.reduce((bits, id) => bits | (1 << positions.of(id, sets, row)), 0);
    if (!Number.isNaN(values[set]))
      throw cellFault('repeated-set', sets, row, `the set ${quoted(sets.text(row))} already has a row.`);
    values[set] = value;
  });
  return values;
}

export const tabulated = defineBuiltin({
  name: 'tabulated',
  returns: 'function',
  summary: `Any function of up to ${LIMITS.tabulatedItems} items, with a row for each subset.`,
  formula: 'the value in the row for S',
  facts: 'Non-negative where the table is. Anything more must be assumed.',
  parameters: [
    { name: 'g', type: 'table', doc: 'The items.' },
    { name: 'set', type: 'labels', doc: 'Ids separated by spaces, or {} for the empty set.' },
    { name: 'value', type: 'numbers', doc: "Each set's value." },
  ],
  make({ g, set: sets, value }, call) {
    call.requireSameRows(sets, value);
    const { items } = g.value;
    return atom(call, { items }, () => {
      const ids = items.ids();
      if (ids.count > LIMITS.tabulatedItems) {
        reject(
          g,
          'too-large',
          `tabulated takes at most ${LIMITS.tabulatedItems} items, and this has ${count(ids.count)}.`,
          'Build the function from the other built-ins.',
        );
      }
      const values = blame(sets.span, () => readValues(items, sets.value, value.value));
      const named = (set: number): string =>
        setOfIds(Array.from({ length: ids.count }, (_, item) => ids.at(item)).filter((_, item) => set & (1 << item)));
      const absent = values.findIndex(Number.isNaN);
      if (absent >= 0)
        reject(
          sets,
          'missing-set',
          `There is no row for ${named(absent)}.`,
          `All ${count(values.length)} subsets need one.`,
        );
      const negative = values.findIndex((value) => value < 0);
      const message =
        negative < 0
          ? 'a table of values has no known ratio until one is assumed.'
          : `every theorem needs values ≥ 0; ${named(negative)} has ${formatNumber(values[negative])}.`;
      return {
        setFunction: engine.tabulated(values),
        state: () => ({
          rule: 'a table of values',
          nonnegative: negative < 0,
          atEmpty: values[0],
          failedPremise: { message },
        }),
      };
    });
  },
});
