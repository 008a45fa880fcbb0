import type { Structure } from '../../../engine/set-function';
import type { IntegerProgram, LinearSum } from '../integer-program';

/** How a structure is written as a sum of variables. */
export interface LinearForm<Of extends Structure> {
  /** Whether a sum can stand for it, where more of it is better or, unless it `isRaised`, less. */
  holds(structure: Of, isRaised: boolean, forms: LinearForm<Structure>): boolean;
  /** Adds terms to `sum` whose largest value at a set is `factor` times the function's, or a little more. */
  add(program: IntegerProgram, sum: LinearSum, structure: Of, factor: number, forms: LinearForm<Structure>): void;
}

export type FormOf<Kind extends Structure['kind']> = LinearForm<Extract<Structure, { kind: Kind }>>;
