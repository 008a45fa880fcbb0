import type { Span } from '../base/diagnostic';
import type { Constraint } from '../engine/constraints/constraint';
import type { MatrixData } from '../library/values';
import type { Formula } from '../theory/facts';

/** What a set reaches of a comparison: for `each`, at the target with the least slack. */
export interface Measurement {
  value: number;
  target?: string;
  /** Then no target has slack. */
  isEquality?: boolean;
  /** The value is the left side less the right. */
  isDifference?: boolean;
}

/** A constraint, with what it takes to speak of it in the file's terms. */
export interface StatedConstraint {
  constraint: Constraint;
  /** As it is written. The two halves of an equality share it. */
  text: string;
  /** The option that sets it, where that is not its whole text. */
  option?: string;
  span: Span;
  /** For the line that sums up the problem: "a budget of 300". */
  phrase?: string;
  groupNames?: string[];
  /** Of the sum that it limits. */
  unit?: string;
  /** Where it has a limit for each target. */
  targets?: Pick<MatrixData, 'targetName' | 'under'> & { areGroups?: boolean };
  /** Where it is one group's part of an `each`: its name and limit, and what turns its formula's values into the file's. */
  group?: { name: string; limit: number; factor: number };
  /** It passes over the pairs of included items, so it means what it does only beside that `include`. */
  skipsIncluded?: boolean;
  /** It is not written, but a function of distances is infinite without it. */
  isImplied?: boolean;
  /** Set once for each comparison. `assigned` gives a formula under the set's own assignment. */
  measure?(selected: readonly number[], assigned?: (formula: Formula) => Formula): Measurement;
}
