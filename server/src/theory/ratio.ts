import { formatNumber, roundedDown } from '../base/wording';

/** A local ratio γ(a, b). Every one of these rises with a and falls with b. */
export type Ratio =
  | { kind: 'constant'; gamma: number }
  | { kind: 'sized' }
  | { kind: 'diversity'; sigma: number }
  | { kind: 'proportional' }
  | { kind: 'min' | 'max'; of: Ratio[] };

export const ONE: Ratio = { kind: 'constant', gamma: 1 };
export const PROPORTIONAL: Ratio = { kind: 'proportional' };

export function ratioAt(ratio: Ratio, a: number, b: number): number {
  if (b <= 1) return 1;
  switch (ratio.kind) {
    case 'constant':
      return ratio.gamma;
    case 'sized':
      return (a + 1) / (a + b);
    case 'diversity':
      return a / (a + ratio.sigma * (b - 1));
    case 'proportional':
      return (3 * a * (1 + a)) / (3 * a * a + 3 * a * b + b * b - 1);
    default:
      return Math[ratio.kind](...ratio.of.map((part) => ratioAt(part, a, b)));
  }
}

/** Whether `upper` is nowhere below `lower`. The order is 1 ≥ sized ≥ diversity, and a metric diversity ≥ proportional. */
export function dominates(upper: Ratio, lower: Ratio): boolean {
  if (upper.kind === 'min') return upper.of.every((part) => dominates(part, lower));
  if (lower.kind === 'max') return lower.of.every((part) => dominates(upper, part));
  if (upper.kind === 'max') return upper.of.some((part) => dominates(part, lower));
  if (lower.kind === 'min') return lower.of.some((part) => dominates(upper, part));
  if (upper.kind === 'constant') return upper.gamma >= (lower.kind === 'constant' ? lower.gamma : 1);
  if (upper.kind === 'sized') return lower.kind !== 'constant';
  if (upper.kind === 'diversity' && lower.kind === 'diversity') return upper.sigma <= lower.sigma;
  return lower.kind === 'proportional' && (upper.kind !== 'diversity' || upper.sigma === 1);
}

function extreme(kind: 'min' | 'max', ratios: Ratio[]): Ratio {
  const outdoes = (one: Ratio, other: Ratio): boolean =>
    kind === 'max' ? dominates(one, other) : dominates(other, one);
  let kept: Ratio[] = [];
  for (const ratio of ratios.flatMap((part) => (part.kind === kind ? part.of : [part]))) {
    if (!kept.some((old) => outdoes(old, ratio))) kept = [...kept.filter((old) => !outdoes(ratio, old)), ratio];
  }
  return kept.length === 1 ? kept[0] : { kind, of: kept };
}

/** Only for monotone functions, for which any lower ratio holds as well. */
export const least = (ratios: Ratio[]): Ratio => extreme('min', ratios);

export const greatest = (ratios: Ratio[]): Ratio => extreme('max', ratios);

export const gammaText = (gamma: number): string => String(Number(roundedDown(gamma, 4)));

export function describeRatio(ratio: Ratio): string {
  switch (ratio.kind) {
    case 'constant':
      return gammaText(ratio.gamma);
    case 'sized':
      return '(a + 1) / (a + b)';
    case 'diversity':
      return ratio.sigma === 1 ? 'a / (a + b − 1)' : `a / (a + ${formatNumber(ratio.sigma)} (b − 1))`;
    case 'proportional':
      return '3a(1 + a) / (3a² + 3ab + b² − 1)';
    default:
      return `${ratio.kind}(${ratio.of.map(describeRatio).join(', ')})`;
  }
}
