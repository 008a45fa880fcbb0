import { formatNumber, roundedDown, setOfIds } from '../base/wording';
import type { Ids } from '../data/ids';
import { type Claim, type Counterexample, mendingGamma } from '../theory/claims';

/** Two numbers with as many digits as it takes to tell them apart. */
function apart(one: number, other: number): [string, string] {
  let digits = 6;
  while (digits < 17 && formatNumber(one, digits) === formatNumber(other, digits)) digits++;
  return [formatNumber(one, digits), formatNumber(other, digits)];
}

/** A counterexample in the user's own ids and numbers. */
export function explain(claim: Claim, { A, B, left, right, jointGain = 0 }: Counterexample, ids: Ids): string {
  const [a, b] = [A, B].map((set) => setOfIds(set.map((item) => ids.at(item))));
  const [lower, higher] = apart(left, right);
  if (claim.property === 'nonnegative') return `its value on ${a} is ${lower}.`;
  if (claim.property === 'monotone') return `adding ${b} to ${a} lowers it from ${higher} to ${lower}.`;
  if (claim.property === 'proportionally_submodular') {
    return `for A = ${a} and B = ${b}, |A| f(B) + |B| f(A) is ${lower}, below |A ∩ B| f(A ∪ B) + |A ∪ B| f(A ∩ B), which is ${higher}.`;
  }
  const gains = `added to ${a} each alone, the items of ${b} have gains that sum to ${lower}`;
  if (claim.property === 'submodular') return `${gains}, but together they gain ${higher}.`;
  const gamma = mendingGamma(claim.property, left, jointGain);
  const verdict = gamma > 0 ? `γ can be at most ${roundedDown(gamma, 3)}.` : 'No lower γ mends that.';
  return `${gains}. Together they gain ${formatNumber(jointGain)}, so that sum must be at least ${higher}. ${verdict}`;
}
