import { Budget } from '../../engine/constraints/budget';
import type { Constraint } from '../../engine/constraints/constraint';
import { FixedItems } from '../../engine/constraints/fixed-items';
import { FunctionFloor } from '../../engine/constraints/function-floor';
import { Quota } from '../../engine/constraints/quota';
import { Separation } from '../../engine/constraints/separation';
import { SizeLimit } from '../../engine/constraints/size-limit';
import { TargetFloors } from '../../engine/constraints/target-floors';
import { TotalFloor } from '../../engine/constraints/total-floor';
import type { Line, Matrix } from '../../engine/matrices/matrix';
import { linearForm, type Objective } from '../../engine/objective';
import { ROUNDING } from '../../engine/rounding';
import type { Structure } from '../../engine/set-function';
import type { Instance } from '../problem';
import { ConflictGraph } from './conflicts';
import { IntegerProgram, LinearSum, TooLarge } from './integer-program';
import { sideRowsOf } from './side-rows';

/** Writes objectives and constraints as sums of variables between 0 and 1. */

/** A cut's relaxation is so loose that only small ones are ever closed. */
const MOST_EDGES = 2000;
const MOST_DENSE_PAIRS = 4_000_000;

const itemAt = ({ indices }: Line, at: number): number => (indices ? indices[at] : at);

function requireReadable(matrix: Matrix): void {
  if (matrix.rows * matrix.columns > MOST_DENSE_PAIRS && !matrix.isSparse) throw new TooLarge();
}

function sumAlong(program: IntegerProgram, line: Line): LinearSum {
  const sum = new LinearSum();
  for (const [at, value] of line.values.entries()) program.addItem(sum, itemAt(line, at), value);
  return sum;
}

/**
 * A target goes down its distinct similarities. A variable for each step says that no pick above it is taken. Past the
 * program's depth it loses no more, which only loosens.
 */
function addBestOf(
  program: IntegerProgram,
  sum: LinearSum,
  { matrix, weights, floors }: Structure & { kind: 'best-of' },
  factor: number,
): void {
  if (!matrix.isSparse) program.reserve(0, 3 * Math.min(matrix.rows, program.depth) * matrix.columns);
  for (const [target, weight] of weights.entries()) {
    if (weight === 0) continue;
    const column = matrix.column(target);
    const { values } = column;
    const places = [...values.keys()].filter(
      (at) => values[at] > floors[target] && program.isAllowed(itemAt(column, at)),
    );
    places.sort((a, b) => values[b] - values[a]);
    sum.shift(factor * weight * (values[places[0]] ?? floors[target]));
    let unserved = new LinearSum(1);
    program.isShallow ||= places.length > program.depth;
    for (const [rank, at] of places.slice(0, program.depth).entries()) {
      program.addItem(unserved, itemAt(column, at), -1);
      const drop = values[at] - (values[places[rank + 1]] ?? floors[target]);
      if (drop === 0) continue;
      const variable = program.addVariable(false, [unserved]);
      sum.add(variable, -factor * weight * drop);
      unserved = new LinearSum().add(variable, 1);
    }
  }
}

/** Each edge gets the two of its four inequalities that face the way in which it is pushed. */
function addCut(program: IntegerProgram, sum: LinearSum, matrix: Matrix, factor: number): void {
  let edges = 0;
  matrix.someEntry((value, u, v) => {
    if (u >= v || value === 0) return false;
    if (++edges > MOST_EDGES) throw new TooLarge();
    const side = (constant: number, a: number, b: number): LinearSum =>
      program.addItem(program.addItem(new LinearSum(constant), u, a), v, b);
    const isRising = factor * value > 0;
    const limits = isRising ? [side(0, 1, 1), side(2, -1, -1)] : [side(0, 1, -1), side(0, -1, 1)];
    sum.add(program.addVariable(isRising, limits), factor * value);
    return false;
  });
}

/** Whether a sum can stand for the function wherever more is better. */
function isLinearFunction(root: Objective, n: number): boolean {
  return linearForm(root).terms.every(([term, factor]) => {
    const structure = term.kind === 'atom' ? term.load(n).structure : undefined;
    if (structure?.kind === 'linear' || structure?.kind === 'cut') return true;
    return (
      factor > 0 &&
      (structure?.kind === 'best-of' || (structure?.kind === 'coverage' && structure.matrix.traits.binary))
    );
  });
}

/** A sum whose largest value at a set is the function's. */
export function sumOf(program: IntegerProgram, root: Objective, n: number): LinearSum {
  const { constant, terms } = linearForm(root);
  const sum = new LinearSum(constant);
  for (const [term, factor] of terms) {
    const structure = (term.kind === 'atom' && term.load(n).structure) as Structure;
    if ('matrix' in structure) requireReadable(structure.matrix);
    if (structure.kind === 'linear')
      for (const [item, amount] of structure.amounts.entries()) program.addItem(sum, item, factor * amount);
    if (structure.kind === 'best-of') addBestOf(program, sum, structure, factor);
    if (structure.kind === 'cut') addCut(program, sum, structure.matrix, factor);
    if (structure.kind !== 'coverage') continue;
    for (const [target, weight] of structure.weights.entries())
      if (weight > 0)
        sum.add(program.addVariable(true, [sumAlong(program, structure.matrix.column(target))]), factor * weight);
  }
  return sum;
}

export function requireAtMost(program: IntegerProgram, items: Iterable<number>, most: number): void {
  const sum = new LinearSum();
  for (const item of items) program.addItem(sum, item, -1);
  program.require(sum, -most);
}

function addConstraint(program: IntegerProgram, limit: Constraint, { region, n }: Instance): void {
  const allowed = [...region.included, ...program.candidates];
  if (limit instanceof SizeLimit) requireAtMost(program, allowed, limit.most);
  if (limit instanceof TargetFloors) requireReadable(limit.matrix);
  for (const { items, amounts, least } of sideRowsOf(limit) ?? [])
    program.require(sumAlong(program, { values: amounts, indices: items }), least);
  if (limit instanceof FunctionFloor) {
    const sum = sumOf(program, limit.formula, n);
    const magnitude = [...sum.terms.values()].reduce((total, value) => total + Math.abs(value), sum.magnitude);
    program.require(
      sum,
      limit.least - (limit.isWhole && Number.isSafeInteger(magnitude) ? 0 : 2 * ROUNDING * magnitude),
    );
  }
  if (limit instanceof Separation)
    for (const clique of new ConflictGraph(limit, program.candidates).coveringCliques())
      requireAtMost(program, clique, 1);
}

const ALWAYS_LINEAR = [FixedItems, SizeLimit, Budget, TotalFloor, Quota, TargetFloors, Separation];

export const hasLinearConstraints = ({ region, n }: Instance): boolean =>
  region.constraints.every(
    (limit) =>
      ALWAYS_LINEAR.some((kind) => limit instanceof kind) ||
      (limit instanceof FunctionFloor && isLinearFunction(limit.formula, n)),
  );

export const isLinearProblem = (instance: Instance): boolean =>
  isLinearFunction(instance.objective, instance.n) && hasLinearConstraints(instance);

/** The rows of the problem's constraints, which must be linear. It throws `TooLarge` where HiGHS would not help. */
export function programOf(instance: Instance, depth = Number.POSITIVE_INFINITY): IntegerProgram {
  const program = new IntegerProgram(instance.region, depth);
  for (const limit of instance.region.constraints) addConstraint(program, limit, instance);
  return program;
}
