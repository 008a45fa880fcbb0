import { sumOf } from '../engine/matrices/matrix';
import { hasUnreachablePair } from '../engine/matrices/reach';
import { soleTerm } from '../engine/objective';
import { ROUNDING } from '../engine/rounding';
import { isShare } from '../library/functions/share';
import { sourceOf } from '../library/origins';
import type { GroupScale } from '../library/values';
import type { ProblemStatement } from '../model/problem';
import { type Served, serviceOf } from './served';

/** The value and its bound on the scale that the user thinks in. */
export interface Standing {
  /**
   * `mean`, `largest` and `least` are distances.
   * `covered` is a share of the targets' weight, `explained` one of a variance, and `total` the sum of a column.
   * `met` is the share of that weight whose goal is met, and `progress` the share of all that the goals ask.
   * `average` is a column's mean over the picks.
   */
  kind:
    | 'mean'
    | 'largest'
    | 'least'
    | 'count'
    | 'share'
    | 'covered'
    | 'explained'
    | 'total'
    | 'met'
    | 'progress'
    | 'average'
    | 'group'
    | 'value';
  /** For `group`, which is the least or the greatest of an `each`: the group that has that value. */
  group?: GroupScale & { name: string; isLeast: boolean; isCost: boolean; isCount: boolean };
  value: number;
  /** No feasible set is better. */
  bound: number | null;
  unit?: string;
  /** The column that is summed, predicted or grouped by. */
  subject?: string;
  /** The share that is explained is less a ridge's penalty. */
  isPenalized?: boolean;
  /** The objective is a constant less the distances, so a share of it says little. */
  isShifted?: boolean;
  /** That constant is so large that a proof cannot tell the least mean from others near it. */
  isBlurred?: boolean;
  /** The mean counts no distance beyond a limit, so it is not that of the problem's `served`. */
  isCapped?: boolean;
  /** That limit, where the file does not name it: a `closeness` counts a pair with no route as its largest distance. */
  limit?: number;
  /** The least distance passes over the pairs of included items. */
  skipsIncluded?: boolean;
}

export function standingOf(
  stated: ProblemStatement,
  picks: readonly number[],
  value: number,
  bound: number | null,
  { meanDistance, share }: Partial<Served> = {},
): Standing {
  const formula = stated.formula();
  const plain: Standing = { kind: isShare(formula) ? 'share' : 'value', value, bound };
  const { extreme, needsPick, subject, unit: unitOf } = sourceOf(formula) ?? {};
  if (needsPick) return { kind: 'average', value, bound, subject: subject?.(), unit: unitOf?.() };
  if (extreme) {
    const { functions, noun, isCount = false } = extreme.of;
    const scale = functions?.scale();
    const group = {
      ...scale,
      name: extreme.nameAt(picks),
      isLeast: extreme.isLeast,
      isCost: functions?.isCost === true,
      isCount,
    };
    return { kind: 'group', value, bound, subject: noun, unit: scale?.unit, group };
  }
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
  const flows = structure?.kind === 'transport' ? structure.transport.data : undefined;
  if (flows?.limits && isServed && typeof meanDistance === 'number' && sumOf(flows.weights) > 0) {
    const meanAt = (worth: number): number => (constant - worth) / factor / sumOf(flows.weights);
    const isCapped = flows.limits.some(Number.isFinite);
    const least = bound === null ? null : Math.max(0, meanAt(bound) - ROUNDING * Math.abs(meanAt(0)));
    return { kind: 'mean', value: isCapped ? meanAt(value) : meanDistance, bound: least, unit, isCapped };
  }
  if (structure?.kind === 'best-of' && isServed && typeof meanDistance === 'number') {
    const shift = structure.cost ? 0 : data?.under?.shift?.();
    const distances = structure.cost?.distances ?? data?.under?.distances;
    if (shift === undefined || !distances) return plain;
    const isCapped = structure.cost
      ? structure.cost.limits.some(Number.isFinite)
      : data?.under?.isCapped || hasUnreachablePair(distances);
    const weight = sumOf(structure.weights);
    const meanAt = (worth: number): number => shift - (worth - constant) / factor / weight;
    const allowance = ROUNDING * (shift + Math.abs(constant / factor / weight));
    return {
      kind: 'mean',
      value: isCapped ? (meanAt(value) > allowance ? meanAt(value) : 0) : meanDistance,
      bound: bound === null ? null : Math.max(0, meanAt(bound) - allowance),
      unit,
      isShifted: !structure.cost,
      limit: isCapped && !structure.cost && !data?.under?.isCapped ? shift : undefined,
      isCapped,
    };
  }
  const isMean = sourceOf(formula)?.meanOf !== undefined;
  if (structure?.kind === 'capped-sums' && isMean && isRaised) return { kind: 'progress', value, bound };
  const asShare = (worth: number, weights: Float64Array): number => (isMean ? worth : worth / sumOf(weights));
  if (structure?.kind === 'goals' && (isItself || isMean) && factor > 0 && isRaised && sumOf(structure.weights) > 0)
    return {
      kind: 'met',
      value: asShare(value, structure.weights),
      bound: bound && asShare(bound, structure.weights),
      subject: source?.service?.weightName,
    };
  const covering = structure?.kind === 'coverage' ? structure : flows?.limits ? undefined : flows;
  if (covering?.matrix.traits.binary && (isItself || isMean) && factor > 0 && isServed) {
    // The value is a rounded sum, and would make everyone 99.9%.
    if (typeof share === 'number') {
      const most = bound === value ? share : bound === null ? null : Math.max(share, asShare(bound, covering.weights));
      return { kind: 'covered', value: share, bound: most };
    }
  }
  if (!isItself) return plain;
  // Beside a capacity, the farthest that is shown is how far someone is sent, and not how far the nearest pick is.
  if (structure?.kind === 'radius' && factor < 0 && isServed) return { kind: 'largest', value, bound, unit };
  if (structure?.kind === 'spacing' && factor > 0 && isRaised)
    return { kind: 'least', value, bound, unit, skipsIncluded: structure.included.length > 1 };
  if (factor < 0) return plain;
  if (sole.node.kind === 'atom' && !source && structure?.kind === 'linear') return { kind: 'count', value, bound };
  const kind = source?.fitOn ? 'explained' : source?.needsPick ? 'average' : structure?.kind === 'linear' && 'total';
  if (!kind || source?.subject === undefined) return plain;
  return { kind, value, bound, unit, subject: source.subject(), isPenalized: source.isPenalized };
}
