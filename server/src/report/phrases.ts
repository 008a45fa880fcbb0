import type { Served } from '../answer/served';
import { fullMessage } from '../base/diagnostic';
import {
  amountOf,
  count,
  duration,
  formatNumber,
  formatNumberDown,
  formatNumberUp,
  listed,
  nounFor,
  percentDown,
  plural,
  printable,
  quoted,
  ratioDown,
  roundedUp,
  shortened,
  withUnit,
} from '../base/wording';
import type { Progress } from '../base/work';
import { ROUNDING } from '../engine/rounding';
import { sweptAt, sweptValue } from '../model/sweep';
import type { Closing, GuaranteeResult, Outcome, ProblemResult, ProblemSummary } from '../pipeline/results';
import { fullnessFacts } from './fullness';
import { standingBoundText, standingText } from './headline';
import { spanOfSweep, sweepOf } from './sweeps';

/** The sentences that the lens, the hover, the output and the report share. Shown ratios round down, and bounds up. */

const SEEDED = ['randomized_greedy', 'warm_randomized_greedy', 'solve'];

const ALGORITHM_NAMES: Record<string, string> = {
  randomized_greedy: 'RandomizedGreedy',
  warm_randomized_greedy: 'RandomizedGreedy',
  greedy: 'deterministic greedy',
  warm_greedy: 'deterministic greedy',
  budgeted_greedy: 'budgeted greedy',
  farthest_first: 'farthest first',
  cover_greedy: 'greedy for covers',
  solve: 'Solve: greedy starts, then search and bounds',
};

const ENDINGS = {
  proven: 'optimality is proven',
  settled: 'neither the value nor the bound was still moving',
  'time-limit': 'the time limit was reached',
  cancelled: 'it was cancelled; this is the best so far',
};

const PROOFS = {
  bound: 'a bound that meets the value',
  enumeration: 'trying every set',
  'branch-and-bound': 'branch and bound',
  bisection: 'bisection of the distances',
  highs: 'the integer solver HiGHS',
};

function endingPhrase({ ending = 'settled', proof, ranOver }: Outcome): string {
  const over = ranOver ? '. Solve ran over its time limit, to finish one greedy start' : '';
  return `${ENDINGS[ending]}${proof ? `, by ${PROOFS[proof]}` : ''}${over}`;
}

export function sourceOf(theorem: string): string {
  if (/^\d/.test(theorem)) return `Theorem ${theorem}`;
  return theorem === 'split' ? 'the split baseline' : theorem;
}

export function algorithmPhrase({ algorithm, warm }: ProblemSummary): string {
  const start = warm ? `, after a warm start of ${plural(warm.steps, 'greedy step')} on ${warm.anchor}` : '';
  return ALGORITHM_NAMES[algorithm] + start;
}

export function promiseOf({ bounds: [best], isOnAverage, sense }: GuaranteeResult): string {
  if (best.ratio === 1) return 'the best possible';
  if (sense === 'minimize') return `always at most ${roundedUp(1 / best.ratio, 2)} times the least possible`;
  return `${isOnAverage ? 'on average' : 'always'} at least ${percentDown(best.ratio)} of the best possible`;
}

export const whyNoGuarantee = ({ failedPremise }: GuaranteeResult): string =>
  failedPremise ? fullMessage(failedPremise) : '';

export function guaranteePhrase(guarantee: GuaranteeResult): string {
  const { bounds, assumed } = guarantee;
  if (bounds.length === 0) return `none: ${whyNoGuarantee(guarantee)}`;
  const basis = assumed.length > 0 ? `, assumed: only if ${listed(assumed)}` : '';
  return `${ratioDown(bounds[0].ratio)} (${sourceOf(bounds[0].theorem)}): ${promiseOf(guarantee)}${basis}`;
}

export function guaranteeFigure({ bounds: [best], isOnAverage, assumed, sense }: GuaranteeResult): string | undefined {
  if (!best) return undefined;
  const notes = [sourceOf(best.theorem), ...(assumed.length > 0 ? ['assumed'] : [])];
  if (sense === 'minimize') return `≤ ${roundedUp(1 / best.ratio, 2)} × the least (${notes.join(', ')})`;
  return `≥ ${percentDown(best.ratio)}${isOnAverage ? ' on average' : ''} (${notes.join(', ')})`;
}

/** How far a cost may be above the least, where the least is known to be this share of it. */
const excessPhrase = (certified: number): string =>
  certified > 0.5 ? `${roundedUp(100 * (1 / certified - 1), 2)}% above` : `${roundedUp(1 / certified, 2)} times`;

/** The bound's own allowance for rounding must not turn a theorem's half into 49.9%. */
const certifiedPercent = (certified: number, places?: number): string =>
  percentDown(Math.min(1 - ROUNDING, certified * (1 + 2 * ROUNDING)), places);

export function briefOutcome({ optimal, certified, value, sense, standing }: Outcome): string {
  if (optimal) return 'optimal';
  if (standing.isShifted)
    return `${standing.isCapped ? 'capped mean' : 'mean'} ${standingText(standing)}, and none is under ${standingBoundText(standing, sense) ?? 0}`;
  if (certified === null || certified <= 0) return `value ${formatNumber(value)}`;
  return sense === 'maximize'
    ? `≥ ${certifiedPercent(certified)} of the optimum`
    : `at most ${excessPhrase(certified)} the least possible`;
}

/** A cost that falls is no gain below 0. */
export const gainLabel = (sense: Outcome['sense']): string => (sense === 'maximize' ? 'Gain' : 'Change');

export const servesLabel = ({ weightName, noun }: Served): string => `Serves (${shortened(weightName ?? noun, 20)})`;

/** A sum of distances is in no unit that one thinks in, so it says what it is made of. */
export function valuePhrase({ value, standing, served }: Outcome): string {
  const { weightName, meanDistance, loads = [], unit = 'distance' } = served ?? {};
  const travel = (meanDistance ?? Number.NaN) * loads.reduce((sum, load) => sum + load, 0);
  const isTravel = standing.kind === 'mean' && weightName && Math.abs(value - travel) <= 1e-9 * travel;
  return `${formatNumber(value)}${isTravel ? ` (the sum of ${shortened(weightName)} × ${unit})` : ''}`;
}

export const boundLabel = ({ sense }: Outcome): string => (sense === 'maximize' ? 'Upper bound' : 'Lower bound');

export function boundText({ optimal, value, upperBound, lowerBound }: Outcome): string | undefined {
  if (optimal) return formatNumber(value);
  return upperBound !== null
    ? formatNumberUp(upperBound)
    : lowerBound !== null
      ? formatNumberDown(lowerBound)
      : undefined;
}

export function boundPhrase(outcome: Outcome): string {
  const [{ optimal, certified, sense }, bound] = [outcome, boundText(outcome)];
  if (bound === undefined) return 'none is known';
  if (optimal) return `${bound}: these picks are optimal`;
  if (outcome.standing.isShifted)
    return `${bound}: a ${outcome.standing.isCapped ? 'mean up to the limit' : 'mean distance'} of ${standingBoundText(outcome.standing, sense)}, where these picks have ${standingText(outcome.standing)}`;
  if (certified === null || certified <= 0) return bound;
  return sense === 'maximize'
    ? `${bound}: these picks are worth at least ${certifiedPercent(certified, 2)} of the optimum`
    : `${bound}: these picks cost at most ${excessPhrase(certified)} the least possible`;
}

/** For after an export of picks or assignments, where two sets were shown. */
export const exportNoteOn = (problems: ProblemResult[]): string | undefined =>
  problems.some(({ outcome }) => outcome?.greedy)
    ? "It holds RandomizedGreedy's picks, and not those of plain greedy."
    : undefined;

export const titleOf = ({ sense, name, objective }: ProblemSummary): string =>
  `${sense} ${name ? `${name}: ` : ''}${objective}`;

function howMany({ k, n, leastSize, conditions, sense }: ProblemSummary, isForEachK: boolean): string {
  const most = isForEachK ? 'k' : count(k);
  const isFree = k === n && !isForEachK;
  if (leastSize === k && k > 0) return `exactly ${most}`;
  if (leastSize > 0) return isFree ? `at least ${count(leastSize)}` : `${count(leastSize)} to ${most}`;
  return isFree && (conditions.length > 0 || sense === 'minimize') ? 'any' : `up to ${most}`;
}

/** With `isForAll`, it speaks for all the entries of its sweep. */
export function sizePhrase(summary: ProblemSummary, isForAll = false): string {
  const { n, ground, sweep, set = {} } = summary;
  const fixed = Object.entries(set).filter(([name]) => !isForAll || name !== sweep?.name);
  const conditions = [...summary.conditions, ...fixed.map(([name, value]) => sweptAt({ name, value }))];
  return `${howMany(summary, isForAll && sweep?.isOfK === true)} of the ${n > 1 && nounFor(ground, '') ? amountOf(n, nounFor(ground, '')) : `${plural(n, 'item')} in ${ground}`}${conditions.length > 0 ? `, with ${listed(conditions)}` : ''}`;
}

/** What a whole sweep picks. Where the swept number changes those words, they are the last entry's. */
export function sweepPhrase(entries: ProblemSummary[]): string {
  const phrases = entries.map((entry) => sizePhrase(entry, true));
  const last = sweepOf(entries[entries.length - 1]);
  const isAlike = last.isOfK || phrases.every((phrase) => phrase === phrases[0]);
  return `for ${spanOfSweep(entries)}${isAlike ? '' : `; at ${sweptValue(last)}`}: ${phrases.at(-1)}`;
}

export type Fact = [label: string, text: string];

/** What was asked, and what was promised before the run. */
export function setupFacts(problem: ProblemResult): Fact[] {
  const pick: Fact = ['Pick', sizePhrase(problem)];
  if (problem.failure) return [pick, ['Answer', `none: ${whyNoGuarantee(problem.guarantee)}`]];
  const hasSeed = problem.outcome && SEEDED.includes(problem.algorithm);
  const seed = hasSeed ? `, seed ${problem.outcome?.seed}` : '';
  // Beside a proof, neither what Solve's first step promised nor why nothing was promised is of interest.
  const isMoot = problem.outcome?.optimal && (problem.guarantee.bounds.length === 0 || problem.algorithm === 'solve');
  const guarantee: Fact[] = isMoot ? [] : [['Guarantee', guaranteePhrase(problem.guarantee)]];
  return [pick, ['Algorithm', algorithmPhrase(problem) + seed], ...guarantee];
}

/** The doubts about the data, which belong beside the answer. */
export const warningFacts = ({ warnings }: ProblemSummary): Fact[] =>
  warnings.map(({ code, message, line }) => ['Warning', `Line ${line}: ${printable(message)} [${code}]`]);

const isFact = (fact: Fact | false | undefined): fact is Fact => Array.isArray(fact);

/** What the picks use of each limit. */
export function constraintFacts({ money, groupings, constraints, served }: Outcome): Fact[] {
  const facts: (Fact | false | undefined)[] = [
    ...(served ? fullnessFacts(served) : []),
    ...constraints.map(({ expression, value, target, unit, isEquality, isDifference }): Fact => {
      if (isDifference && Number.isFinite(value))
        return [
          'Constraint',
          `${expression} is met, with ${value === 0 ? 'nothing' : formatNumber(Math.abs(value))} to spare`,
        ];
      const reached = Number.isNaN(value)
        ? 'no limit applies'
        : Number.isFinite(value)
          ? withUnit(formatNumber(value), unit)
          : 'infinite';
      const whose = target === undefined || isEquality ? '' : ` for ${quoted(target)}, which has the least to spare`;
      return ['Constraint', `${expression} is met: ${reached}${whose}`];
    }),
    money?.isOption && [
      'Spent',
      `${formatNumber(money.spent, 12)} of ${withUnit(formatNumber(money.budget, 12), money.unit)}`,
    ],
    ...groupings.map((groups): Fact => {
      const sizes = groups.map(({ name, picks }) => `${shortened(name)}${/\d$/.test(name) ? ':' : ''} ${count(picks)}`);
      return ['By group', listed(sizes, 'and', 30) || 'none'];
    }),
  ];
  return facts.filter(isFact);
}

/** What a run found, besides its value and bound. */
export function runFacts({ algorithm }: ProblemSummary, outcome: Outcome): Fact[] {
  const { trials, dummies, ending, highsFailure } = outcome;
  const spread = `${count(trials.count)}, of which the best is shown: mean ${formatNumber(trials.mean)}, least ${formatNumber(trials.min)}, most ${formatNumber(trials.max)}`;
  const facts: (Fact | false | undefined)[] = [
    algorithm.endsWith('randomized_greedy') &&
      dummies > 0 && ['Dummies', `${count(dummies)} drawn: steps that picked nothing`],
    trials.count > 1 && ['Trials', spread],
    ending && ['Ended', endingPhrase(outcome)],
    highsFailure !== undefined && [
      'HiGHS',
      `failed (${shortened(highsFailure, 100)}), so this is the best of WSM's own search`,
    ],
  ];
  return facts.filter(isFact);
}

export function progressPhrase(progress: Progress & { closing?: Closing; subject?: string }): string {
  const { fraction, secondsLeft, closing, subject } = progress;
  const stage = subject ? `${progress.stage}, ${subject}` : progress.stage;
  const left = secondsLeft === undefined ? '' : duration(Math.max(1, secondsLeft), 0);
  if (!closing) return `${stage}: ${Math.floor(100 * fraction)}%${left && `, about ${left} left`}`;
  const { value, bound, sense } = closing;
  if (!Number.isFinite(value)) return `${stage}: no set meets the constraints yet, at most ${left} left`;
  const [low, high] = sense === 'maximize' ? [value, bound] : [bound, value];
  const nearness = sense === 'maximize' ? `≥ ${percentDown(low / high, 2)}` : `at most ${excessPhrase(low / high)} it`;
  const shown = (sense === 'maximize' ? formatNumberUp : formatNumberDown)(bound);
  const known = Number.isFinite(bound) ? `, bound ${shown}${low > 0 && high >= low ? ` (${nearness})` : ''}` : '';
  return `${stage}: value ${formatNumber(value)}${known}, at most ${left} left`;
}
