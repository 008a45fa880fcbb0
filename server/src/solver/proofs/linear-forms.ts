import { requireReadable, TooLarge } from '../../engine/constraints/rows';
import type { Line } from '../../engine/matrices/matrix';
import type { Structure } from '../../engine/set-function';
import { type IntegerProgram, LinearSum } from './integer-program';

/** How each structure is written as a sum of variables between 0 and 1. */

export interface LinearForm<Of extends Structure> {
  /** Whether a sum can stand for it, where more of it is better or, unless it `isRaised`, less. */
  holds(structure: Of, isRaised: boolean): boolean;
  /** Adds terms to `sum` whose largest value at a set is `factor` times the function's. */
  add(program: IntegerProgram, sum: LinearSum, structure: Of, factor: number): void;
}

type FormOf<Kind extends Structure['kind']> = LinearForm<Extract<Structure, { kind: Kind }>>;

/** A cut's relaxation is so loose that only small ones are ever closed. */
const MOST_EDGES = 2000;

const itemAt = ({ indices }: Line, at: number): number => (indices ? indices[at] : at);

const linear: FormOf<'linear'> = {
  holds: () => true,
  add(program, sum, { amounts }, factor) {
    for (const [item, amount] of amounts.entries()) program.addItem(sum, item, factor * amount);
  },
};

/** A variable for each target is at most the number of its picks. */
const coverage: FormOf<'coverage'> = {
  holds: ({ matrix }, isRaised) => isRaised && matrix.traits.binary === true,
  add(program, sum, { matrix, weights }, factor) {
    requireReadable(matrix);
    for (const [target, weight] of weights.entries())
      if (weight > 0) sum.add(program.addVariable(true, [program.sumAlong(matrix.column(target))]), factor * weight);
  },
};

/**
 * A target goes down its distinct similarities. A variable for each step says that no pick above it is taken. Past the
 * program's depth it loses no more, which only loosens.
 */
const bestOf: FormOf<'best-of'> = {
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

/** Each edge gets the two of its four inequalities that face the way in which it is pushed. */
const cut: FormOf<'cut'> = {
  holds: () => true,
  add(program, sum, { matrix }, factor) {
    requireReadable(matrix);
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
  },
};

export const LINEAR_FORMS: { [Kind in Structure['kind']]?: FormOf<Kind> } = {
  linear,
  coverage,
  'best-of': bestOf,
  cut,
};
