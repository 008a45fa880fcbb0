import { lazy } from '../../base/lazy';
import { inStage } from '../../base/work';
import { someColumns } from '../../engine/matrices/kinds/some-columns';
import { type Matrix, sumOf } from '../../engine/matrices/matrix';
import type { SetFunction } from '../../engine/set-function';
import type { Formula, StatedFacts } from '../../theory/facts';
import type { Call } from '../call';
import type { DeclaredParameter } from '../define';
import { madeFrom, originOf, type Source, sourceOf, type TargetSum, writtenAt } from '../origins';
import type { FunctionValue, Geometry, Items, MatrixValue, Service } from '../values';

/** What the set functions' declarations share. */

/** A set function on data that has passed its checks. Making one is cheap: the work waits for a run. */
export interface Prepared {
  setFunction: SetFunction;
  /** Its facts, measured on the data where they depend on it. */
  state(): StatedFacts;
}

export function atom(
  call: Call,
  on: MatrixValue | { items: Items; geometry?: Geometry },
  prepare: () => Prepared,
  about: Omit<Source, 'key' | 'matrix'> = {},
): FunctionValue {
  const prepared = call.defer((): Prepared => {
    const { setFunction, state } = prepare();
    return { setFunction, state: lazy(() => inStage('Measuring the data', state)) };
  });
  const formula: Formula = { kind: 'atom', load: () => prepared().setFunction, state: () => prepared().state() };
  return {
    type: 'function',
    key: call.key,
    formula: madeFrom(
      { ...about, key: call.key, matrix: 'data' in on ? on : undefined },
      writtenAt(call.origin, formula),
    ),
    items: on.items,
    parts: 1,
    geometry: on.geometry ?? {},
  };
}

/** A function of a matrix's targets, their weights, and perhaps a number for each. */
export type OverTargets = (
  matrix: Matrix,
  weights: Float64Array,
  amounts?: Float64Array,
) => Prepared & Partial<TargetSum>;

/**
 * An atom that is a sum over targets, so that it has a mean and can be taken group by group. `read` checks the data, and
 * gives the matrix and any further number for each target.
 */
export function targetSum(
  call: Call,
  on: MatrixValue,
  service: Service,
  read: () => [matrix: Matrix, amounts?: Float64Array],
  make: OverTargets,
): FunctionValue {
  const data = call.defer(() => ({ read: read(), weights: service.weights() }), 'data');
  const onTargets = (targets?: Int32Array): TargetSum => {
    const {
      read: [matrix, amounts],
      weights: all,
    } = data();
    const some = (values: Float64Array): Float64Array =>
      targets ? Float64Array.from(targets, (at) => values[at]) : values;
    const weights = some(all);
    const made = make(targets ? someColumns(matrix, targets) : matrix, weights, amounts && some(amounts));
    return { wholeWeight: () => sumOf(weights), ...made };
  };
  const whole = call.defer(() => onTargets(), 'whole');
  return atom(call, on, whole, { service, onTargets: (targets) => (targets ? onTargets(targets) : whole()) });
}

/** The atom of a sum over targets, if the formula is one. A cost is written as one function, but is an atom's negative. */
export function targetSumIn(
  formula: Formula,
): { source: Required<Pick<Source, 'onTargets' | 'service' | 'matrix'>>; isCost: boolean } | undefined {
  const inner = formula.kind === 'operation' && formula.operator === 'negate' ? formula.operands[0] : formula;
  const isCost = inner !== formula;
  const { onTargets, service, matrix } = sourceOf(inner) ?? {};
  const isWritten = isCost === (originOf(inner)?.isNegated === true);
  return onTargets && service && matrix && isWritten ? { source: { onTargets, service, matrix }, isCost } : undefined;
}

export const TARGET_SUMS = 'total_distance, facility_location, coverage, saturated_coverage or goals_met';

export const ALWAYS_SUBMODULAR = 'Monotone, submodular and non-negative.';

export const alwaysSubmodular = (setFunction: SetFunction): Prepared => ({
  setFunction,
  state: () => ({ rule: 'monotone and submodular by construction', monotone: true, submodular: true }),
});

export const SIMILARITY = {
  name: 's',
  type: 'similarity',
  doc: 'How well each item serves each target.',
} as const satisfies DeclaredParameter;
export const BETWEEN_ITEMS = {
  name: 's',
  type: 'similarity',
  doc: 'A square, symmetric matrix between the items.',
} as const satisfies DeclaredParameter;
export const EDGE_WEIGHTS = { ...BETWEEN_ITEMS, type: 'edgeWeights' } as const satisfies DeclaredParameter;

export const SHIFT_HINT = 'gaussian(…), exponential(…) and closeness(…) of a distance are never negative.';
