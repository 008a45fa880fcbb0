import { formatNumber, shortened } from '../../base/wording';
import { type Column, DAYS } from '../../data/table';
import { modular } from '../../engine/functions/modular';
import { defineBuiltin } from '../define';
import { quantityOf } from '../vectors';
import { atom } from './atom';

/** Percentages, and yes and no, are plain numbers once they are read. */
export function unitOfSum(column: Column): string | undefined {
  const unit = column.unit?.() ?? '';
  return unit === DAYS || /\p{Sc}/u.test(unit) ? unit : undefined;
}

export const total = defineBuiltin({
  name: 'total',
  returns: 'function',
  summary: "A column's sum over the picks.",
  formula: 'Σ_{j∈S} column_j',
  facts: 'Modular. Monotone and non-negative if no entry is negative.',
  parameters: [{ name: 'column', type: 'numbers', doc: 'A number for each item.' }],
  make({ column }, call) {
    const { table } = column.value;
    return atom(
      call,
      table,
      () => {
        const amounts = column.value.numbers();
        return {
          setFunction: modular(amounts),
          state() {
            const negative = amounts.findIndex((amount) => amount < 0);
            if (negative < 0) return { rule: 'a sum of entries ≥ 0', modular: true, monotone: true };
            const message = `total needs entries ≥ 0; ${shortened(table.items.ids().at(negative))} has ${formatNumber(amounts[negative])}.`;
            return {
              rule: 'a sum of entries, some of them negative',
              modular: true,
              failedPremise: {
                message,
                hint: 'Solve needs no guarantee. Only where exactly k are picked does shifting the column leave the problem as it is.',
              },
            };
          },
        };
      },
      {
        column: column.value.key,
        subject: () => quantityOf(column.value),
        unit: () => unitOfSum(column.value.column()),
      },
    );
  },
});
