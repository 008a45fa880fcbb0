import { requireReadable } from '../../../engine/constraints/rows';
import { leastToMeet } from '../../../engine/functions/goals-met';
import type { Line, Matrix } from '../../../engine/matrices/matrix';
import { type IntegerProgram, LinearSum } from '../integer-program';
import type { FormOf } from './form';
import { addLeast } from './least';

/** The functions that are sums over targets. Each is linear only where more of it is better. */

const itemAt = ({ indices }: Line, at: number): number => (indices ? indices[at] : at);

function* weightedColumns(program: IntegerProgram, matrix: Matrix, weights: Float64Array): Generator<[number, Line]> {
  requireReadable(matrix);
  if (!matrix.isSparse && !matrix.traits.binary) program.reserve(0, matrix.rows * matrix.columns);
  for (const [target, weight] of weights.entries()) if (weight > 0) yield [target, matrix.column(target)];
}

const mapped = ({ values, indices }: Line, map: (value: number) => number): Line => ({
  values: values.map(map),
  indices,
});

/** A concave function that starts at 0, as pieces of falling slope. */
type Pieces = { length: number; slope: number }[];

/** A miss that is less likely than this counts as none. */
const NEGLIGIBLE_MISS = 1e-7;
const MOST_PIECES = 60;

/** 1 − (1 − chance)^count, up to `most`. */
function piecesByCount(chance: number, most: number): Pieces {
  const pieces: Pieces = [];
  for (let miss = 1; pieces.length < most && miss > 0; miss *= 1 - chance) {
    const isLast = miss * (1 - chance) < NEGLIGIBLE_MISS || pieces.length === MOST_PIECES;
    pieces.push({ length: isLast ? 1 / chance : 1, slope: miss * chance });
    if (isLast) break;
  }
  return pieces;
}

const TANGENTS = 16;

/** Tangents of 1 − exp(−z), spaced so that each is at most 0.002 above it, up to where the last reaches 1. */
const TANGENT_PIECES: Pieces = Array.from({ length: TANGENTS }, (_, at) => (1 - at / TANGENTS) ** 2).map(
  (slope, at, slopes) => {
    const heightAt0 = (own: number): number => (own === 0 ? 1 : 1 - own + own * Math.log(own));
    const crossing = (one: number, next = 0): number => (heightAt0(next) - heightAt0(one)) / (one - next);
    return { slope, length: crossing(slope, slopes[at + 1]) - (at === 0 ? 0 : crossing(slopes[at - 1], slope)) };
  },
);

const TANGENTS_END = TANGENT_PIECES.reduce((sum, { length }) => sum + length, 0);

/** With one chance for all its items, a target's worth is concave in their count. With several, tangents lie above it. */
export const coverage: FormOf<'coverage'> = {
  holds: (_, isRaised) => isRaised,
  add(program, sum, { matrix, weights }, factor) {
    for (const [target, column] of weightedColumns(program, matrix, weights)) {
      const worth = factor * weights[target];
      const chances = column.values.filter((chance) => chance > 0);
      if (chances.every((chance) => chance === 1)) {
        sum.add(program.addVariable(true, [program.sumAlong(column)]), worth);
        continue;
      }
      const isEven = chances.every((chance) => chance === chances[0]);
      const pieces = isEven
        ? piecesByCount(chances[0], Math.min(chances.length, program.region.largestSize()))
        : TANGENT_PIECES;
      const amounts = mapped(column, isEven ? Math.sign : (chance) => Math.min(TANGENTS_END, -Math.log1p(-chance)));
      const first = program.addMeasures(
        pieces.map(({ length }) => length),
        -1,
        [program.sumAlong(amounts)],
      );
      for (const [at, { slope }] of pieces.entries()) sum.add(first + at, worth * slope);
    }
  },
};

export const cappedSums: FormOf<'capped-sums'> = {
  holds: (_, isRaised) => isRaised,
  add(program, sum, { matrix, weights, caps }, factor) {
    for (const [target, column] of weightedColumns(program, matrix, weights)) {
      const cap = caps()[target];
      const amounts = program.sumAlong(mapped(column, (amount) => Math.min(amount, cap)));
      addLeast(program, sum, [amounts], factor * weights[target], cap);
    }
  },
};

/** A variable for each target is 1 only if its goal is met. */
export const goals: FormOf<'goals'> = {
  holds: (_, isRaised) => isRaised,
  add(program, sum, { matrix, weights, goals: needs }, factor) {
    for (const [target, column] of weightedColumns(program, matrix, weights)) {
      const least = leastToMeet(needs[target], column.values.length);
      const goal = column.values.every(Number.isInteger) ? Math.ceil(least) : least;
      const amounts = program.sumAlong(mapped(column, (amount) => Math.min(amount, goal)));
      sum.add(program.addMeasures([1], -goal, [amounts], 'whole'), factor * weights[target]);
    }
  },
};

/**
 * A target goes down its distinct similarities. A variable for each step says that no pick above it is taken. Past the
 * program's depth it loses no more, which only loosens.
 */
export const bestOf: FormOf<'best-of'> = {
  holds: (_, isRaised) => isRaised,
  add(program, sum, { matrix, weights, floors }, factor) {
    requireReadable(matrix);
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
  },
};
