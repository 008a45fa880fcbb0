import { linearFunctionOf } from '../engine/objective';
import { type Environment, warn } from '../library/environment';
import type { AmountsValue, FunctionValue } from '../library/values';
import { knowledgeFrom } from '../theory/rules';
import type { WrittenConstraint } from './comparisons';

/** No set has less. A pass over a matrix is worth making only for a limit of 0 or below. */
function leastOf(value: FunctionValue | AmountsValue, n: number, isWorthMeasuring: boolean): number {
  if (value.type === 'amounts') {
    if (!isWorthMeasuring) return Number.NEGATIVE_INFINITY;
    if (value.functions) return 0;
    const { matrix } = value.data();
    const sums = new Float64Array(matrix.columns);
    if (!matrix.traits.binary)
      matrix.someEntry((entry, _item, target) => {
        sums[target] += Math.min(0, entry);
        return false;
      });
    return sums.reduce((least, sum) => Math.min(least, sum), 0);
  }
  const linear = linearFunctionOf(value.formula, n);
  if (linear) return linear.amounts.reduce((sum, amount) => sum + Math.min(0, amount), linear.constant);
  return isWorthMeasuring && knowledgeFrom([])(value.formula).nonnegative ? 0 : Number.NEGATIVE_INFINITY;
}

/** `each(g.region) >= 0` is a slip for `>= 1`. Limits from a column may well be 0. */
export function warnIfAlwaysHolds(environment: Environment, written: WrittenConstraint, n: () => number): void {
  const { limited, limit, relation, span } = written;
  if (relation !== '>=' || limit.value.type !== 'number') return;
  const least = limit.value.value;
  warn(environment, [limited.value.key, limit.value.key], span, {
    code: 'always-holds',
    span,
    find: () =>
      leastOf(limited.value, n(), least <= 0) >= least
        ? {
            message: 'Every set meets this lower limit, so it asks for nothing.',
            hint: 'The limit itself is allowed: for at least one, write >= 1.',
          }
        : undefined,
  });
}
