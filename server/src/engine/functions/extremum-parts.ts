import { lazy } from '../../base/lazy';
import { reserve } from '../../base/limits';
import { addLine, type Line, largestMagnitude, type Matrix } from '../matrices/matrix';
import { leastOfRelaxation } from '../relaxations/least-of';
import { ROUNDING, withAllowance } from '../rounding';
import type { Multiple, SetFunction } from '../set-function';
import { largestSum, submodularCeiling } from './ceiling';

/** The values that a minimum or a maximum is taken of: a matrix's sums for its targets, or several set functions. */
export interface Parts {
  of: Matrix | Multiple[];
  itemCount: number;
  follow(): FollowedParts;
  /** Shows each prefix's values by their plain formulas. Returns the length from which all are finite. */
  along(
    order: readonly number[],
    visit: (length: number, values: Float64Array, magnitudes: Float64Array) => void,
  ): number;
  isWhole(): boolean;
  /** For each part, a limit over the sets of up to `size` items. */
  ceilings(size: number): number[];
  relaxLeast?: SetFunction['relax'];
}

/** The parts at a set that changes. A line may be overwritten by the next. */
export interface FollowedParts {
  readonly values: Float64Array;
  /** How far a value, with or without a gain, may be wrong. */
  error(): number;
  gainsOf(item: number): Line;
  lossesOf(item: number): Line;
  add(item: number): void;
  remove(item: number): void;
}

export function targetSums(matrix: Matrix): Parts {
  const error = lazy(() => {
    const magnitudes = new Float64Array(matrix.columns);
    matrix.someEntry((value, _, target) => {
      magnitudes[target] += Math.abs(value);
      return false;
    });
    const largest = largestMagnitude(magnitudes);
    return matrix.isWhole() && Number.isSafeInteger(largest) ? 0 : ROUNDING * largest;
  });
  const rowOf = (item: number): Line => matrix.row(item);
  return {
    of: matrix,
    itemCount: matrix.rows,
    follow() {
      const values = new Float64Array(matrix.columns);
      return {
        values,
        error,
        gainsOf: rowOf,
        lossesOf: rowOf,
        add: (item) => addLine(values, rowOf(item), 1),
        remove: (item) => addLine(values, rowOf(item), -1),
      };
    },
    along(order, visit) {
      const sums = new Float64Array(matrix.columns);
      const magnitudes = new Float64Array(matrix.columns);
      visit(0, sums, magnitudes);
      for (const [step, item] of order.entries()) {
        const row = rowOf(item);
        addLine(sums, row, 1);
        addLine(magnitudes, { ...row, values: row.values.map(Math.abs) }, 1);
        visit(step + 1, sums, magnitudes);
      }
      return 0;
    },
    isWhole: () => matrix.isWhole(),
    ceilings: (size) =>
      Array.from({ length: matrix.columns }, (_, target) => largestSum(matrix.column(target).values, size)),
  };
}

export function functionParts(multiples: Multiple[], n: number, areSubmodular: boolean): Parts {
  const each = (read: (part: number) => number, values = new Float64Array(multiples.length)): Float64Array => {
    for (let part = 0; part < values.length; part++) values[part] = multiples[part].factor * read(part);
    return values;
  };
  return {
    of: multiples,
    itemCount: n,
    follow() {
      reserve(24 * n * multiples.length, 'The gains of every group', 'Use fewer groups, or fewer items.');
      const oracles = multiples.map(({ setFunction }) => setFunction.oracle());
      const values = new Float64Array(oracles.length);
      const changes = { values: new Float64Array(oracles.length) };
      const move = (way: 'add' | 'remove', item: number): void => {
        for (const oracle of oracles) oracle[way](item);
        each((part) => oracles[part].value, values);
      };
      each((part) => oracles[part].value, values);
      return {
        values,
        error: () => largestMagnitude(each((part) => oracles[part].valueError + oracles[part].largestError)),
        gainsOf(item) {
          for (let part = 0; part < oracles.length; part++)
            changes.values[part] = multiples[part].factor * oracles[part].gains[item];
          return changes;
        },
        lossesOf: (item) => ({ values: each((part) => oracles[part].loss(item)) }),
        add: (item) => move('add', item),
        remove: (item) => move('remove', item),
      };
    },
    along(order, visit) {
      const all = multiples.map(({ setFunction }) => setFunction.prefixes(order));
      for (let length = 0; length <= order.length; length++)
        visit(
          length,
          each((part) => all[part].values[length]),
          each((part) => all[part].magnitudes[length]),
        );
      return Math.max(...all.map(({ finiteFrom = 0 }) => finiteFrom));
    },
    isWhole: () => multiples.every(({ setFunction, factor }) => factor === 1 && setFunction.isWhole?.()),
    ceilings: (size) =>
      multiples.map(({ setFunction, factor }) => {
        const own = setFunction.ceiling?.(size) ?? Infinity;
        return withAllowance(factor * Math.min(own, areSubmodular ? submodularCeiling(setFunction, size) : Infinity));
      }),
    relaxLeast: (start) => leastOfRelaxation(multiples, n, start),
  };
}
