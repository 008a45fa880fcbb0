import type { Row } from '../../engine/constraints/rows';
import { linearForm, type Objective } from '../../engine/objective';
import { ROUNDING } from '../../engine/rounding';
import type { Structure } from '../../engine/set-function';
import type { Instance } from '../problem';
import { IntegerProgram, LinearSum } from './integer-program';
import { LINEAR_FORMS, type LinearForm } from './linear-forms';

/** Composes the linear forms of functions, and the rows of constraints, into an integer program. */

const structureOf = (term: Objective, n: number): Structure | undefined =>
  term.kind === 'atom' ? term.load(n).structure : undefined;

const formOf = ({ kind }: Structure): LinearForm<Structure> | undefined => LINEAR_FORMS[kind];

/** Whether a sum can stand for the function wherever more is better. */
export const isLinearFunction = (root: Objective, n: number): boolean =>
  linearForm(root).terms.every(([term, factor]) => {
    const structure = structureOf(term, n);
    return structure && formOf(structure)?.holds(structure, factor > 0);
  });

/** A sum whose largest value at a set is the function's, which must be linear. */
export function sumOf(program: IntegerProgram, root: Objective, n: number): LinearSum {
  const { constant, terms } = linearForm(root);
  const sum = new LinearSum(constant);
  for (const [term, factor] of terms) {
    const structure = structureOf(term, n) as Structure;
    formOf(structure)?.add(program, sum, structure, factor);
  }
  return sum;
}

export function requireRow(program: IntegerProgram, row: Row, n: number): void {
  if ('items' in row) {
    program.require(program.sumAlong({ values: row.amounts, indices: row.items }), row.least);
    return;
  }
  const sum = sumOf(program, row.formula, n);
  const magnitude = [...sum.terms.values()].reduce((total, value) => total + Math.abs(value), sum.magnitude);
  program.require(sum, row.least - (row.isWhole && Number.isSafeInteger(magnitude) ? 0 : 2 * ROUNDING * magnitude));
}

export const hasLinearConstraints = ({ region, n }: Instance): boolean =>
  region.constraints.every((limit) => limit.rows && (!limit.formula || isLinearFunction(limit.formula, n)));

export const isLinearProblem = (instance: Instance): boolean =>
  isLinearFunction(instance.objective, instance.n) && hasLinearConstraints(instance);

/** The rows of the problem's constraints, which must be linear. It throws `TooLarge` where HiGHS would not help. */
export function programOf({ region, n }: Instance, depth = Number.POSITIVE_INFINITY): IntegerProgram {
  const program = new IntegerProgram(region, depth);
  const scope = { included: region.included, candidates: program.candidates };
  for (const limit of region.constraints) for (const row of limit.rows?.(scope) ?? []) requireRow(program, row, n);
  return program;
}
