import type { Lazy } from '../../../base/lazy';
import { countWork } from '../../../base/work';
import type { Traits } from '../matrix';

/** How a distance becomes a similarity. Every curve falls as the distance grows. */
export type Curve =
  | { kind: 'gaussian'; width: number }
  | { kind: 'exponential'; scale: number }
  | { kind: 'closeness'; limit: Lazy<number>; isLargest: boolean }
  | { kind: 'within'; radius: number }
  | { kind: 'cosine' };

export function curveAt(curve: Curve, distance: number): number {
  switch (curve.kind) {
    case 'gaussian': {
      const widths = distance / curve.width;
      return Math.exp(-0.5 * widths * widths);
    }
    case 'exponential':
      return Math.exp(-distance / curve.scale);
    case 'closeness':
      return Math.max(0, curve.limit() - distance);
    case 'within':
      return distance <= curve.radius ? 1 : 0;
    case 'cosine':
      return Math.max(-1, 1 - distance);
  }
}

export function applyCurve(curve: Curve, values: Float64Array): void {
  if (curve.kind === 'closeness') {
    const limit = curve.limit();
    for (let at = 0; at < values.length; at++) values[at] = Math.max(0, limit - values[at]);
  } else {
    for (let at = 0; at < values.length; at++) values[at] = curveAt(curve, values[at]);
  }
  countWork(6 * values.length);
}

/** The distance beyond which the similarity is at most `level`. */
export function reachOf(curve: Curve, level: number): number {
  switch (curve.kind) {
    case 'gaussian':
      return curve.width * Math.sqrt(Math.max(0, -2 * Math.log(level)));
    case 'exponential':
      return curve.scale * Math.max(0, -Math.log(level));
    case 'closeness':
      return Math.max(0, curve.limit() - level);
    case 'within':
      return curve.radius;
    case 'cosine':
      return Math.max(0, 1 - level);
  }
}

export function curveTraits(curve: Curve, { symmetric, low, negativeType }: Traits): Traits {
  const isAtMostOne = curve.kind === 'exponential' ? low !== undefined && low >= 0 : curve.kind !== 'closeness';
  return {
    symmetric,
    low: curve.kind === 'cosine' ? -1 : 0,
    high: isAtMostOne ? 1 : undefined,
    // Schoenberg's theorem. Whatever is of negative type by construction has a zero diagonal.
    semidefinite: curve.kind === 'exponential' && negativeType,
    binary: curve.kind === 'within',
  };
}
