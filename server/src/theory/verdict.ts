import { figure, roundedDown, setOfIds } from '../base/wording';
import { inStage } from '../base/work';
import type { Universe } from '../engine/objective';
import { type Claim, type Counterexample, mendingGamma, PROPERTIES, type PropertyName } from './claims';
import { MOST_ITEMS_TO_VERIFY, ValueTable } from './exhaustive';
import type { Formula } from './facts';
import { Refutation } from './refutation';

export type Finding =
  | { verdict: 'proven' | 'verified' }
  | { verdict: 'unrefuted'; wasCutShort: boolean }
  /** `mendedGamma` is the largest γ that holds, if every case was tried and one does. */
  | { verdict: 'refuted'; counterexample: Counterexample; mendedGamma?: number };

/** The γ below the claimed one that the worst case allows, to three places, if it then holds everywhere. */
function lowerGamma(table: ValueTable, claim: Claim, { left, jointGain = 0 }: Counterexample): number | undefined {
  const gamma = Number(roundedDown(mendingGamma(claim.property, left, jointGain), 3));
  return PROPERTIES[claim.property].takesGamma && gamma > 0 && !table.counterexample({ ...claim, gamma })
    ? gamma
    : undefined;
}

/** Tests a claim that the rules do not give. */
export function examine(claim: Claim, universe: Universe): Finding {
  return inStage('Checking assumptions', (): Finding => {
    const table = ValueTable.of(claim.formula, universe);
    if (table) {
      const counterexample = table.counterexample(claim);
      return counterexample
        ? { verdict: 'refuted', counterexample, mendedGamma: lowerGamma(table, claim, counterexample) }
        : { verdict: 'verified' };
    }
    const search = new Refutation(claim, universe);
    if (universe.count > 1) search.run();
    const wasCutShort = search.isOutOfWork || universe.count <= MOST_ITEMS_TO_VERIFY;
    return search.found ? { verdict: 'refuted', counterexample: search.found } : { verdict: 'unrefuted', wasCutShort };
  });
}

/** The properties that a function of few items does have, leaving out those that others imply. */
export function measureClaims(formula: Formula, universe: Universe): Omit<Claim, 'formula'>[] {
  const table = ValueTable.of(formula, universe);
  if (!table) return [];
  const claim = (property: PropertyName, gamma = 1): Claim => ({ formula, property, gamma });
  const holding = (property: PropertyName): Claim[] => (table.counterexample(claim(property)) ? [] : [claim(property)]);
  const failure = table.counterexample(claim('weakly_submodular'));
  const gamma = failure && lowerGamma(table, claim('weakly_submodular'), failure);
  const ratios = failure
    ? [...holding('proportionally_submodular'), ...(gamma ? [claim('weakly_submodular', gamma)] : [])]
    : [claim('submodular')];
  return [...holding('nonnegative'), ...holding('monotone'), ...ratios].map(({ formula: _, ...measured }) => measured);
}

export const claimText = ({ property, gamma }: Omit<Claim, 'formula'>): string =>
  PROPERTIES[property].takesGamma ? `${property}(${gamma})` : property;

/** Two numbers with as many digits as it takes to tell them apart. */
function apart(one: number, other: number): [string, string] {
  let digits = 6;
  while (digits < 17 && figure(one, digits) === figure(other, digits)) digits++;
  return [figure(one, digits), figure(other, digits)];
}

/** A counterexample in the user's own ids and numbers. */
export function explain(
  claim: Claim,
  { A, B, left, right, jointGain = 0 }: Counterexample,
  universe: Universe,
): string {
  const [a, b] = [A, B].map((set) => setOfIds(set.map((item) => universe.at(item))));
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
  return `${gains}. Together they gain ${figure(jointGain)}, so that sum must be at least ${higher}. ${verdict}`;
}
