import { soleTerm } from '../engine/objective';
import { scaleOfMean } from '../library/functions/mean';
import { isShare } from '../library/functions/share';
import { sourceOf } from '../library/origins';
import type { GroupScale } from '../library/values';
import type { Formula } from '../theory/facts';

/** How a function's values are best read. */
export function scaleOf(formula: Formula, n: number): GroupScale {
  const { meanOf, extreme, unit } = sourceOf(formula) ?? {};
  if (isShare(formula)) return { isShare: true };
  if (meanOf) return scaleOfMean(meanOf);
  if (extreme) return extreme.of.functions?.scale() ?? {};
  const { node, structure, factor = 0, constant } = soleTerm(formula, n) ?? {};
  const isDistance = node && structure && 'distances' in structure && Math.abs(factor) === 1 && constant === 0;
  return isDistance ? { isDistance: true, unit: sourceOf(node)?.matrix?.data().unit } : { unit: unit?.() };
}
