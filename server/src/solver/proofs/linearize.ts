import type { Row } from '../../engine/constraints/rows';
import { isAbsolute, linearForm, linearFunctionOf, type Objective } from '../../engine/objective';
import { ROUNDING } from '../../engine/rounding';
import type { Structure } from '../../engine/set-function';
import type { Instance } from '../problem';
import type { FeasibleRegion } from '../region';
import { addLeast } from './forms/least';
import { IntegerProgram, LinearSum } from './integer-program';
import { ANY_FORM } from './linear-forms';

/** Composes the linear forms of functions, and the rows of constraints, into an integer program. */

/** The number of picks, where every feasible set has the same. */
export const fixedSizeOf = (region: FeasibleRegion): number | undefined =>
  region.leastSize() > 0 && region.leastSize() >= region.largestSize() ? region.leastSize() : undefined;

/** What one pick adds to the divisor of a quotient, if it divides by a multiple of the size. */
function divisorPerPick(term: Objective, n: number): number | undefined {
  const divisor =
    term.kind === 'operation' && term.operator === '/' ? linearFunctionOf(term.operands[1], n) : undefined;
  const step = divisor?.amounts[0] ?? 0;
  return step > 0 && divisor?.constant === 0 && divisor.amounts.every((amount) => amount === step) ? step : undefined;
}

/** Whether a sum can stand for `sign` times the function wherever more is better. */
export const isLinearFunction = (root: Objective, n: number, isSizeFixed = false, sign = 1): boolean =>
  linearForm(root).terms.every(([term, factor]) => {
    const isRaised = sign * factor > 0;
    const isLinear = (part: Objective): boolean => isLinearFunction(part, n, isSizeFixed, isRaised ? 1 : -1);
    if (term.kind === 'operation' && term.operator === (isRaised ? 'min' : 'max')) return term.operands.every(isLinear);
    if (term.kind === 'operation')
      return isSizeFixed && divisorPerPick(term, n) !== undefined && isLinear(term.operands[0]);
    const structure = term.kind === 'atom' && term.load(n).structure;
    return structure && ANY_FORM.holds(structure, isRaised, ANY_FORM);
  });

/** Adds terms whose largest value at a set is `scale` times the function's, which must be linear. */
export function sumOf(
  program: IntegerProgram,
  root: Objective,
  n: number,
  scale = 1,
  sum = new LinearSum(),
): LinearSum {
  const { constant, terms } = linearForm(root);
  sum.shift(scale * constant);
  for (const [term, coefficient] of terms) {
    const factor = scale * coefficient;
    if (term.kind === 'atom') ANY_FORM.add(program, sum, term.load(n).structure as Structure, factor, ANY_FORM);
    else if (term.kind === 'operation' && term.operator === '/') {
      const divisor = (divisorPerPick(term, n) as number) * program.region.leastSize();
      sumOf(program, term.operands[0], n, factor / divisor, sum);
    } else if (term.kind === 'operation') {
      const parts = term.operands.map((operand) => sumOf(program, operand, n, Math.sign(factor)));
      addLeast(program, sum, parts, Math.abs(factor), isAbsolute(term) ? 0 : Infinity);
    }
  }
  return sum;
}

export function requireRow(program: IntegerProgram, row: Row, n: number): void {
  if ('items' in row) {
    program.require(program.sumAlong({ values: row.amounts, indices: row.items }), row.least);
    return;
  }
  const sum = sumOf(program, row.formula, n);
  // It was only there for its variables and their own rows.
  if (row.least === Number.NEGATIVE_INFINITY) return;
  const { low, high } = program.rangeOf(sum);
  const magnitude = sum.magnitude + (high - low);
  program.require(sum, row.least - (row.isWhole && Number.isSafeInteger(magnitude) ? 0 : 2 * ROUNDING * magnitude));
}

export const hasLinearConstraints = (
  { region, n }: Instance,
  isSizeFixed = fixedSizeOf(region) !== undefined,
): boolean =>
  region.constraints.every(
    (limit) => limit.rows && (!limit.formula || isLinearFunction(limit.formula, n, isSizeFixed)),
  );

export const isLinearProblem = (
  instance: Instance,
  isSizeFixed = fixedSizeOf(instance.region) !== undefined,
): boolean =>
  isLinearFunction(instance.objective, instance.n, isSizeFixed) && hasLinearConstraints(instance, isSizeFixed);

/** The rows of the problem's constraints, which must be linear. It throws `TooLarge` where HiGHS would not help. */
export function programOf({ region, n }: Instance, depth = Number.POSITIVE_INFINITY): IntegerProgram {
  const program = new IntegerProgram(region, depth);
  const scope = { included: region.included, candidates: program.candidates };
  for (const limit of region.constraints) for (const row of limit.rows?.(scope) ?? []) requireRow(program, row, n);
  return program;
}
