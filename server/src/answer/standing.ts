import { sumOf } from '../engine/matrices/matrix';
import { hasUnreachablePair } from '../engine/matrices/reach';
import { soleTerm } from '../engine/objective';
import { ROUNDING } from '../engine/rounding';
import { isShare } from '../library/functions/share';
import { sourceOf } from '../library/origins';
import type { ProblemStatement } from '../model/problem';
import { serviceOf } from './served';

/** The value and its bound on the scale that the user thinks in. */
export interface Standing {
  /**
   * `mean` is of distances, and its value is that of the problem's `served`. `largest` and `least` are distances too.
   * `covered` is a share of the targets' weight, `explained` one of a variance, and `total` the sum of a column.
   */
  kind: 'mean' | 'largest' | 'least' | 'count' | 'share' | 'covered' | 'explained' | 'total' | 'value';
  value: number;
  /** No feasible set is better. */
  bound: number | null;
  unit?: string;
  /** The column that is summed or predicted. */
  subject?: string;
  /** The objective is a constant less the distances, so a share of it says little. */
  isShifted?: boolean;
}

export function standingOf(
  stated: ProblemStatement,
  value: number,
  bound: number | null,
  meanDistance?: number | null,
): Standing {
  const formula = stated.formula();
  const plain: Standing = { kind: isShare(formula) ? 'share' : 'value', value, bound };
  const sole = plain.kind === 'share' ? undefined : soleTerm(formula, stated.ground.items.ids().count);
  const source = sole && sourceOf(sole.node);
  if (!sole) return plain;
  const { structure, factor, constant } = sole;
  const [isItself, isRaised] = [
    constant === 0 && Math.abs(factor) === 1,
    factor > 0 === (stated.statement.sense === 'maximize'),
  ];
  const data = source?.matrix?.data();
  const { unit = source?.unit?.() } = data ?? {};
  const isServed = isRaised && source?.service === serviceOf(stated);
  if (structure?.kind === 'best-of' && isServed && typeof meanDistance === 'number') {
    const shift = structure.cost ? 0 : data?.under?.shift?.();
    const distances = structure.cost?.distances ?? data?.under?.distances;
    const mustReach = structure.cost?.limits.every((limit) => limit === Infinity);
    // A bound on distances that are cut off at a limit is one on the true ones too, as long as all of those count.
    if (shift === undefined || !distances || (!mustReach && hasUnreachablePair(distances))) return plain;
    const weight = sumOf(structure.weights);
    const gained = bound === null ? Infinity : (bound - constant) / factor / weight;
    const allowance = ROUNDING * (shift + Math.abs(constant / factor / weight));
    const least = bound === null ? null : Math.max(0, shift - gained - allowance);
    return { kind: 'mean', value: meanDistance, bound: least, unit, isShifted: !structure.cost };
  }
  if (structure?.kind === 'coverage' && structure.matrix.traits.binary && isItself && factor > 0 && isServed) {
    const weight = sumOf(structure.weights);
    if (weight > 0) return { kind: 'covered', value: value / weight, bound: bound === null ? null : bound / weight };
  }
  if (!isItself) return plain;
  if (structure?.kind === 'radius' && factor < 0 && isRaised) return { kind: 'largest', value, bound, unit };
  if (structure?.kind === 'spacing' && factor > 0 && isRaised) return { kind: 'least', value, bound, unit };
  if (factor < 0) return plain;
  if (sole.node.kind === 'atom' && !source && structure?.kind === 'linear') return { kind: 'count', value, bound };
  if (source?.subject === undefined) return plain;
  return { kind: structure?.kind === 'linear' ? 'total' : 'explained', value, bound, unit, subject: source.subject };
}
