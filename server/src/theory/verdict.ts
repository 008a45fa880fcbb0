import { roundedDown } from '../base/wording';
import { inStage } from '../base/work';
import { givenIn } from '../engine/objective';
import { type Claim, type Counterexample, mendingGamma, PROPERTIES, type PropertyName } from './claims';
import { MOST_ITEMS_TO_VERIFY, ValueTable } from './exhaustive';
import type { Formula } from './facts';
import { Refutation } from './refutation';

export type Finding =
  | { verdict: 'proven' | 'verified' }
  | { verdict: 'unrefuted'; obstacle: 'items' | 'work' | 'rounding' | 'noise' }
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
export function examine(claim: Claim, n: number): Finding {
  return inStage('Checking assumptions', (): Finding => {
    const table = ValueTable.of(claim.formula, n);
    if (table) {
      const strict = table.counterexample(claim);
      const isNoisy = strict && givenIn(claim.formula, n).length > 0;
      const counterexample = isNoisy ? table.withNoise().counterexample(claim) : strict;
      if (strict && !counterexample) return { verdict: 'unrefuted', obstacle: 'noise' };
      if (counterexample)
        return { verdict: 'refuted', counterexample, mendedGamma: lowerGamma(table, claim, counterexample) };
      return ValueTable.hasHiddenFailure(claim, n)
        ? { verdict: 'unrefuted', obstacle: 'rounding' }
        : { verdict: 'verified' };
    }
    const search = new Refutation(claim, n);
    if (n > 1) search.run();
    const obstacle = search.isOutOfWork || n <= MOST_ITEMS_TO_VERIFY ? 'work' : 'items';
    return search.found ? { verdict: 'refuted', counterexample: search.found } : { verdict: 'unrefuted', obstacle };
  });
}

/** The properties that a function of few items does have, leaving out those that others imply. */
export function measureClaims(formula: Formula, n: number): Omit<Claim, 'formula'>[] {
  const table = ValueTable.of(formula, n);
  if (!table) return [];
  const claim = (property: PropertyName, gamma = 1): Claim => ({ formula, property, gamma });
  const holding = (property: PropertyName): Claim[] => (table.counterexample(claim(property)) ? [] : [claim(property)]);
  const failure = table.counterexample(claim('weakly_submodular'));
  const gamma = failure && lowerGamma(table, claim('weakly_submodular'), failure);
  const ratios = failure
    ? [...holding('proportionally_submodular'), ...(gamma ? [claim('weakly_submodular', gamma)] : [])]
    : [claim('submodular')];
  return [...holding('nonnegative'), ...holding('monotone'), ...ratios]
    .filter((one) => !ValueTable.hasHiddenFailure(one, n))
    .map(({ formula: _, ...measured }) => measured);
}

export const claimText = ({ property, gamma }: Omit<Claim, 'formula'>): string =>
  PROPERTIES[property].takesGamma ? `${property}(${gamma})` : property;
