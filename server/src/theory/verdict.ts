import { Fault } from '../base/diagnostic';
import { count, roundedDown } from '../base/wording';
import { inStage } from '../base/work';
import { givenIn } from '../engine/objective';
import {
  type Claim,
  type Counterexample,
  isAboutGains,
  mendingGamma,
  neededGains,
  PROPERTIES,
  type PropertyName,
} from './claims';
import { MOST_ITEMS_TO_VERIFY, ValueTable } from './exhaustive';
import type { Formula } from './facts';
import { type OwnRatio, ratioAt } from './ratio';
import { Refutation } from './refutation';

/** How often a search is run again, at the γ that its last counterexample left. */
const MOST_LOWERINGS = 4;

export interface Refuted {
  verdict: 'refuted';
  counterexample: Counterexample;
  /** A lower γ that the same check lets pass. */
  mendedGamma?: number;
  /** Other, weaker claims that hold in every case. */
  weaker?: StatedClaim[];
}

export type Finding =
  /** `ratios` are those of a `local_ratio` that was measured. */
  | { verdict: 'proven' | 'verified'; ratios?: number[][] }
  | { verdict: 'unrefuted'; obstacle: 'items' | 'work' | 'rounding' | 'noise' }
  | Refuted;

export type StatedClaim = Omit<Claim, 'formula'>;

export const claimText = ({ property, gamma, ratio }: StatedClaim): string =>
  PROPERTIES[property].takesGamma
    ? `${property}(${gamma})`
    : ratio?.formula
      ? `${property}(${ratio.formula})`
      : property;

export const measuredRatio = (rows: number[][]): OwnRatio => ({
  kind: 'own',
  key: JSON.stringify(rows),
  n: rows.length,
  at: (a, b) => rows[a][b - 1],
});

/** The γ below the claimed one that a counterexample allows, to three places, or 0. */
const allowedGamma = ({ property }: Claim, { left, jointGain = 0 }: Counterexample): number =>
  PROPERTIES[property].takesGamma ? Number(roundedDown(mendingGamma(property, left, jointGain), 3)) : 0;

function lowerGamma(table: ValueTable, claim: Claim, counterexample: Counterexample): number | undefined {
  const gamma = allowedGamma(claim, counterexample);
  return gamma > 0 && !table.counterexample({ ...claim, gamma }) ? gamma : undefined;
}

const isHiddenByRounding = (table: ValueTable, claim: Claim, n: number): boolean =>
  (claim.property !== 'nonnegative' && table.isDrowned) || ValueTable.hasHiddenFailure(claim, n);

/** A monotone function's local ratios. Otherwise, what stands in the way. */
function localRatiosOf(table: ValueTable, formula: Formula, n: number): number[][] | Counterexample | 'rounding' {
  const monotone: Claim = { formula, property: 'monotone', gamma: 1 };
  return table.counterexample(monotone) ?? (isHiddenByRounding(table, monotone, n) ? 'rounding' : table.localRatios());
}

function measure({ formula }: Claim, n: number, explainFall: (fall: Counterexample) => string): Finding {
  const table = ValueTable.of(formula, n);
  const ratios = table && localRatiosOf(table, formula, n);
  if (Array.isArray(ratios)) return { verdict: 'verified', ratios };
  const why =
    n > MOST_ITEMS_TO_VERIFY
      ? `${count(n)} items are too many to try every case (the most is ${MOST_ITEMS_TO_VERIFY}).`
      : !ratios
        ? 'the function is too costly to value on every set.'
        : ratios === 'rounding'
          ? 'its terms differ so much in size that rounding seems to hide one.'
          : `that takes a monotone function, and ${explainFall(ratios)}`;
  throw new Fault('cannot-measure', `The local ratio cannot be measured: ${why}`, {
    hint: 'You can claim a formula instead, as in local_ratio(1 / b).',
  });
}

/** What does hold of the gains, where a claim about them does not. */
function weakerThan(claim: Claim, table: ValueTable, n: number): StatedClaim[] {
  const { property, formula } = claim;
  if (!isAboutGains(property) && property !== 'proportionally_submodular') return [];
  const weak: Claim = { formula, property: 'weakly_submodular', gamma: 1 };
  const failure = property === 'submodular' && table.counterexample(weak);
  const gamma = failure && lowerGamma(table, weak, failure);
  return [
    ...(gamma ? [{ property: weak.property, gamma }] : []),
    ...(Array.isArray(localRatiosOf(table, formula, n)) ? [{ property: 'local_ratio' as const, gamma: 1 }] : []),
  ];
}

function tryEveryCase(claim: Claim, table: ValueTable, n: number): Finding {
  // A formula that is no ratio is a mistake, whatever the function.
  for (let a = 0; claim.ratio && a < n; a++) for (let b = 2; a + b <= n; b++) ratioAt(claim.ratio, a, b);
  const strict = table.counterexample(claim);
  const isNoisy = strict && givenIn(claim.formula, n).length > 0;
  const counterexample = isNoisy ? table.withNoise().counterexample(claim) : strict;
  if (strict && !counterexample) return { verdict: 'unrefuted', obstacle: 'noise' };
  if (counterexample) {
    const mendedGamma = lowerGamma(table, claim, counterexample);
    return { verdict: 'refuted', counterexample, mendedGamma, weaker: weakerThan(claim, table, n) };
  }
  return isHiddenByRounding(table, claim, n) ? { verdict: 'unrefuted', obstacle: 'rounding' } : { verdict: 'verified' };
}

function searched(claim: Claim, n: number): Refutation {
  const search = new Refutation(claim, n);
  if (n > 1) search.run();
  return search;
}

/** The first counterexample is seldom the worst, so the γ that it allows is put to the same search. */
function worstFound(claim: Claim, n: number, first: Counterexample): Refuted {
  let counterexample = first;
  // A given function has had its evaluations.
  const lowerings = givenIn(claim.formula, n).length > 0 ? 0 : MOST_LOWERINGS;
  for (let lowering = 0; lowering < lowerings; lowering++) {
    const gamma = allowedGamma(claim, counterexample);
    if (gamma <= 0) break;
    const { found } = searched({ ...claim, gamma }, n);
    if (!found) return { verdict: 'refuted', counterexample, mendedGamma: gamma };
    counterexample = { ...found, right: neededGains(claim, found.jointGain ?? 0, found.A.length, found.B.length) };
  }
  return { verdict: 'refuted', counterexample };
}

/** Tests a claim that the rules do not give. `explainFall` words a set that an item makes worse. */
export function examine(
  claim: Claim,
  n: number,
  explainFall: (fall: Counterexample) => string = () => 'it is none.',
): Finding {
  return inStage('Checking assumptions', (): Finding => {
    if (claim.property === 'local_ratio' && !claim.ratio) return measure(claim, n, explainFall);
    const table = ValueTable.of(claim.formula, n);
    if (table) return tryEveryCase(claim, table, n);
    const { found, isOutOfWork } = searched(claim, n);
    const obstacle = isOutOfWork || n <= MOST_ITEMS_TO_VERIFY ? 'work' : 'items';
    return found ? worstFound(claim, n, found) : { verdict: 'unrefuted', obstacle };
  });
}

/** What a function of few items does have, in two ways: with one γ for all sizes, and with its local ratio. */
export function measureClaims(formula: Formula, n: number): StatedClaim[][] {
  const table = ValueTable.of(formula, n);
  if (!table) return [];
  const claim = (property: PropertyName, gamma = 1): Claim => ({ formula, property, gamma });
  const holding = (property: PropertyName): Claim[] => (table.counterexample(claim(property)) ? [] : [claim(property)]);
  const failure = table.counterexample(claim('weakly_submodular'));
  const gamma = failure && lowerGamma(table, claim('weakly_submodular'), failure);
  const constant = failure
    ? [...holding('proportionally_submodular'), ...(gamma ? [claim('weakly_submodular', gamma)] : [])]
    : [claim('submodular')];
  const ratios = failure && localRatiosOf(table, formula, n);
  const local = Array.isArray(ratios) ? [[{ ...claim('local_ratio'), ratio: measuredRatio(ratios) }]] : [];
  return [[...holding('monotone'), ...constant], ...local].map((claims) =>
    [...holding('nonnegative'), ...claims]
      .filter((one) => !isHiddenByRounding(table, one, n))
      .map(({ formula: _, ...measured }) => measured),
  );
}
