import { formatNumber, roundedDown, setOfIds } from '../base/wording';
import type { Ids } from '../data/ids';
import { type Claim, mendingGamma } from '../theory/claims';
import { ratioAt } from '../theory/ratio';
import type { Refuted } from '../theory/verdict';

/** Two numbers with as many digits as it takes to tell them apart. */
function apart(one: number, other: number): [string, string] {
  let digits = 6;
  while (digits < 17 && formatNumber(one, digits) === formatNumber(other, digits)) digits++;
  return [formatNumber(one, digits), formatNumber(other, digits)];
}

/** A counterexample in the user's own ids and numbers. */
export function explain(claim: Claim, { counterexample, mendedGamma }: Omit<Refuted, 'verdict'>, ids: Ids): string {
  const { A, B, left, right, jointGain = 0 } = counterexample;
  const [a, b] = [A, B].map((set) => setOfIds(set.map((item) => ids.at(item))));
  const [lower, higher] = apart(left, right);
  if (claim.property === 'nonnegative') return `its value on ${a} is ${lower}.`;
  if (claim.property === 'monotone') return `adding ${b} to ${a} lowers it from ${higher} to ${lower}.`;
  if (claim.property === 'proportionally_submodular') {
    return `for A = ${a} and B = ${b}, |A| f(B) + |B| f(A) is ${lower}, below |A ∩ B| f(A ∪ B) + |A ∪ B| f(A ∩ B), which is ${higher}.`;
  }
  const gains = `added to ${a} each alone, the items of ${b} have gains that sum to ${lower}`;
  if (claim.property === 'submodular') return `${gains}, but together they gain ${higher}.`;
  const together = `${gains}. Together they gain ${formatNumber(jointGain)}`;
  if (claim.ratio) {
    const ratio = formatNumber(ratioAt(claim.ratio, A.length, B.length));
    return `${together}, and γ(${A.length}, ${B.length}) is ${ratio}, so that sum must be at least ${higher}.`;
  }
  const isHopeless = mendingGamma(claim.property, left, jointGain) <= 0;
  const verdict = mendedGamma
    ? ` γ can be at most ${roundedDown(mendedGamma, 3)}.`
    : isHopeless
      ? ' No lower γ mends that.'
      : '';
  return `${together}, so that sum must be at least ${higher}.${verdict}`;
}
