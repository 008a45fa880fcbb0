import { percentDown, plural, quoted } from '../../base/wording';
import type { Formula } from '../../theory/facts';
import type { WarningText } from '../environment';
import { sourceOf } from '../origins';

/** `share(f)` reads like a share of everyone, but is one of those whom some item reaches. */
export function unreachedWarning(formula: Formula, n: number): WarningText | undefined {
  const service = sourceOf(formula)?.service;
  const kind = formula.kind === 'atom' ? formula.load(n).structure?.kind : undefined;
  if (!service || service.isDistance) return undefined;
  const { matrix, targetName } = service.data();
  if (kind !== 'coverage' && !((kind === 'best-of' || kind === 'transport') && matrix.traits.binary)) return undefined;
  const weights = service.weights();
  const unreached = new Set(weights.keys());
  for (const [target, weight] of weights.entries()) if (weight === 0) unreached.delete(target);
  matrix.someEntry((value, _item, target) => value > 0 && unreached.delete(target) && unreached.size === 0);
  if (unreached.size === 0) return undefined;
  const whole = weights.reduce((sum, weight) => sum + weight, 0);
  const reached = weights.reduce((sum, weight, target) => (unreached.has(target) ? sum : sum + weight), 0);
  const [first] = unreached;
  return {
    message: `This is a share of what is in reach, which is only ${percentDown(Math.min(reached / whole, 0.999))} of the whole. No item reaches ${plural(unreached.size, 'target')}, such as ${quoted(targetName(first))}.`,
    hint: 'For a share of the whole, write mean(…).',
  };
}
