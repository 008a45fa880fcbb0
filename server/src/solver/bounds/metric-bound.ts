import { unlessFault } from '../../base/diagnostic';
import { including } from '../../engine/constraints/fixed-items';
import { SizeLimit } from '../../engine/constraints/size-limit';
import { prefixesOf, soleTerm } from '../../engine/objective';
import { withAllowance } from '../../engine/rounding';
import { farthestFirst } from '../greedy/farthest-first';
import type { Instance } from '../problem';
import { FeasibleRegion } from '../region';
import { aimOf } from '../shape';

/**
 * In a metric, farthest_first is within a factor of 2 under k and `include` alone, and other constraints only make the
 * optimum worse. Infinity where that does not apply.
 */
export function metricBound(instance: Instance): number {
  const { objective, n, region, proven } = instance;
  const [aim, sole] = [aimOf(instance), soleTerm(objective, n)];
  if (!sole || (aim?.kind !== 'spread' && aim?.kind !== 'center') || proven(aim.atom).whyNoMetric?.()) return Infinity;
  // Fewer picks could be farther apart, and more could be nearer.
  const size = aim.kind === 'spread' ? region.leastSize() : region.largestSize();
  const loose = new FeasibleRegion(n, [including(region.included), new SizeLimit(size)]);
  const { selected } = farthestFirst({ ...instance, region: loose });
  const prefixes = unlessFault(() => prefixesOf(aim.atom, n, selected));
  if (!prefixes || prefixes.finiteFrom > selected.length) return Infinity;
  const part = sole.factor * prefixes.values[selected.length] * (aim.kind === 'spread' ? 2 : 1 / 2);
  return withAllowance(sole.constant + part, Math.abs(sole.constant) + Math.abs(part));
}
