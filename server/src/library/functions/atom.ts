import { lazy } from '../../base/lazy';
import { inStage } from '../../base/work';
import type { SetFunction } from '../../engine/set-function';
import type { Formula, StatedFacts } from '../../theory/facts';
import type { Call } from '../call';
import type { DeclaredParameter } from '../define';
import { madeFrom, type Source, writtenAt } from '../origins';
import type { FunctionValue, Geometry, Items, MatrixValue } from '../values';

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
