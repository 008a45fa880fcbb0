import { Fault } from '../../base/diagnostic';
import { formatNumber, listed, quoted } from '../../base/wording';
import { type Operator, operate } from '../../engine/objective';
import type { Environment } from '../environment';
import type { Origin } from '../origins';
import type { ColumnValue, Spanned } from '../values';
import { reviewNumbers } from '../warnings/numbers';
import { derivedColumn, isColumn, numbersWithGaps, requireNumeric } from './derived';

/** What applies only to columns and numbers. */
export const COLUMN_MAPS = { log: Math.log, exp: Math.exp };

function apply(operator: Operator | keyof typeof COLUMN_MAPS, a: number, b: number): number {
  if (operator === 'log' || operator === 'exp') return COLUMN_MAPS[operator](a);
  // Only a set function may be divided by 0.
  return operator === '/' ? a / b : operate(operator, a, b);
}

/** Applies an operator row by row. A missing cell stays missing. */
export function combineColumns(
  operator: Operator | keyof typeof COLUMN_MAPS,
  operands: Spanned[],
  origin: Origin,
  environment: Environment,
): ColumnValue {
  operands.forEach(requireNumeric);
  const sources = operands.filter(isColumn);
  for (const source of sources) reviewNumbers(environment, source);
  return derivedColumn(operator, operands, origin, environment, (rowCount, { items }) => {
    const [left, right = left] = operands.map((operand) => numbersWithGaps(operand, rowCount));
    return left.map((a, row) => {
      const b = right[row];
      if (Number.isNaN(a) || Number.isNaN(b)) return Number.NaN;
      const result = apply(operator, a, b);
      if (Number.isFinite(result)) return result + 0;
      const cells = sources.map(({ value }) => `${value.name} is ${formatNumber(value === operands[0].value ? a : b)}`);
      const { words } = sources[sources.length - 1].value.column().place(row);
      throw new Fault(
        'not-finite',
        `${origin.text} is not a finite number for ${quoted(items.ids().at(row))} (${words}), where ${listed(cells)}.`,
        { hint: 'Leave such rows out with filter(…), or keep them in range with max(…).' },
      );
    });
  });
}
