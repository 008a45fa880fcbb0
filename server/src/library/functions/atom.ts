import { lazy } from '../../base/lazy';
import { LIMITS } from '../../base/limits';
import { count, formatNumber, shortened } from '../../base/wording';
import { inStage } from '../../base/work';
import { ComputedMatrix } from '../../engine/matrices/computed';
import type { Matrix } from '../../engine/matrices/matrix';
import { asymmetricEntry, type Entry } from '../../engine/matrices/measures';
import type { SetFunction } from '../../engine/set-function';
import type { StatedFacts } from '../../theory/facts';
import type { Parameter } from '../builtin';
import type { Call } from '../call';
import { writtenAt } from '../origins';
import type { FunctionValue, Geometry, Items } from '../values';

/** What the set functions' declarations share. */

/** A set function on data that has passed its checks. Making one is cheap: the work waits for a run. */
export interface Prepared {
  setFunction: SetFunction;
  /** Its facts, measured on the data where they depend on it. */
  state(): StatedFacts;
}

export function atom(call: Call, on: { items: Items; geometry?: Geometry }, prepare: () => Prepared): FunctionValue {
  const prepared = call.defer((): Prepared => {
    const { setFunction, state } = prepare();
    return { setFunction, state: lazy(() => inStage('Measuring the data', state)) };
  });
  return {
    type: 'function',
    key: call.key,
    formula: writtenAt(call.origin, {
      kind: 'atom',
      load: () => prepared().setFunction,
      state: () => prepared().state(),
    }),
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

export const SIMILARITY: Parameter = { name: 's', type: 'similarity', doc: 'How well each item serves each target.' };
export const BETWEEN_ITEMS: Parameter = {
  name: 's',
  type: 'similarity',
  doc: 'A square, symmetric matrix between the items.',
};
export const EDGE_WEIGHTS: Parameter = { ...BETWEEN_ITEMS, sumsPairs: true };

/** An entry in the user's ids: "3–7 has −1". */
export function entryText(call: Call, name: string, { item, target, value }: Entry): string {
  const { items, data } = call.matrix(name);
  return `${shortened(items.ids().at(item))}–${shortened(data().targetName(target))} has ${formatNumber(value)}`;
}

/** The matrix of a function that visits every pair. */
export function wholeMatrix(call: Call, name = 's'): Matrix {
  const { matrix } = call.matrix(name).data();
  if (matrix instanceof ComputedMatrix && matrix.rows * matrix.columns > LIMITS.pairs) {
    const message = `${call.builtin.name} would compare ${count(matrix.rows * matrix.columns)} pairs; the limit is ${count(LIMITS.pairs)}.`;
    call.fail(name, 'too-large', message, 'Use within(…) or nearest(…), or a sample of the rows as targets.');
  }
  return matrix;
}

export function requireSymmetric(call: Call, name: string): Matrix {
  const { matrix, targets, isPositional } = call.matrix(name).data();
  const needs = `${call.builtin.name} needs a square, symmetric matrix`;
  if (matrix.rows !== matrix.columns || (targets === undefined && !isPositional)) {
    const has =
      matrix.rows === matrix.columns
        ? 'its targets are labels'
        : `this has ${count(matrix.rows)} items and ${count(matrix.columns)} targets`;
    call.fail(
      name,
      'not-symmetric',
      `${needs} between the items, and ${has}.`,
      'For a list of pairs of items, use graph(…).',
    );
  }
  const entry = asymmetricEntry(matrix);
  if (entry) {
    const mirror = { item: entry.target, target: entry.item, value: matrix.entry(entry.target, entry.item) };
    call.fail(
      name,
      'not-symmetric',
      `${needs}, but ${entryText(call, name, entry)} and ${entryText(call, name, mirror)}.`,
    );
  }
  return matrix;
}

export const SHIFT_HINT = 'gaussian(…), exponential(…) and closeness(…) of a distance are never negative.';
