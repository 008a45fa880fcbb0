import {
  count,
  duration,
  formatNumber,
  formatNumberUp,
  listed,
  percentDown,
  plural,
  printable,
  ratioDown,
  shortened,
} from '../base/wording';
import type { Progress } from '../base/work';
import type { GuaranteeResult, Outcome, ProblemResult, ProblemSummary } from '../pipeline/results';

/** The sentences that the lens, the hover, the output and the report share. Shown ratios round down, and bounds up. */

const ALGORITHM_NAMES: Record<string, string> = {
  randomized_greedy: 'RandomizedGreedy',
  warm_randomized_greedy: 'RandomizedGreedy',
  greedy: 'deterministic greedy',
  warm_greedy: 'deterministic greedy',
  budgeted_greedy: 'budgeted greedy',
  solve: 'Solve: greedy starts, then local search',
};

const ENDINGS = {
  proven: 'optimality is proven',
  settled: 'neither the value nor the bound was still moving',
  'time-limit': 'the time limit was reached',
  cancelled: 'it was cancelled; this is the best so far',
};

export function sourceOf(theorem: string): string {
  if (/^\d/.test(theorem)) return `Theorem ${theorem}`;
  return theorem === 'split' ? 'the split baseline' : theorem;
}

export function algorithmPhrase({ algorithm, warm }: ProblemSummary): string {
  const start = warm ? `, after a warm start of ${plural(warm.steps, 'greedy step')} on ${warm.anchor}` : '';
  return ALGORITHM_NAMES[algorithm] + start;
}

export function promiseOf({ bounds: [best], isOnAverage }: GuaranteeResult): string {
  if (best.ratio === 1) return 'the best possible';
  return `${isOnAverage ? 'on average' : 'always'} at least ${percentDown(best.ratio)} of the best possible`;
}

export function guaranteePhrase(guarantee: GuaranteeResult): string {
  const { bounds, assumed, failedPremise } = guarantee;
  if (bounds.length === 0) return `none: ${failedPremise}`;
  const basis = assumed.length > 0 ? `, assumed: only if ${listed(assumed)}` : '';
  return `${ratioDown(bounds[0].ratio)} (${sourceOf(bounds[0].theorem)}): ${promiseOf(guarantee)}${basis}`;
}

export function briefGuarantee({ bounds: [best], isOnAverage, assumed }: GuaranteeResult): string {
  if (!best) return 'no guarantee';
  const notes = [sourceOf(best.theorem), ...(assumed.length > 0 ? ['assumed'] : [])];
  return `guarantee ≥ ${percentDown(best.ratio)}${isOnAverage ? ' on average' : ''} (${notes.join(', ')})`;
}

export function briefOutcome({ optimal, certified, value }: Outcome): string {
  if (optimal) return 'optimal';
  return certified !== null && certified > 0
    ? `≥ ${percentDown(certified)} of the optimum`
    : `value ${formatNumber(value)}`;
}

export function boundPhrase({ optimal, upperBound, certified }: Outcome): string {
  if (upperBound === null) return 'none is known';
  if (optimal) return `${formatNumber(upperBound)}: these picks are optimal`;
  const share =
    certified !== null && certified > 0
      ? `: these picks are worth at least ${percentDown(certified, 2)} of the optimum`
      : '';
  return formatNumberUp(upperBound) + share;
}

export const titleOf = ({ name, objective }: ProblemSummary): string =>
  `maximize ${name ? `${name}: ` : ''}${objective}`;

export function sizePhrase({ k, n, ground, conditions }: ProblemSummary): string {
  const size = k === n && conditions.length > 0 ? 'any' : `up to ${count(k)}`;
  return `${size} of the ${plural(n, 'item')}${ground === 'items' ? '' : ` in ${ground}`}${conditions.length > 0 ? `, with ${listed(conditions)}` : ''}`;
}

export type Fact = [label: string, text: string];

/** What was asked, and what was promised before the run. */
export function setupFacts(problem: ProblemResult): Fact[] {
  const seed = problem.outcome ? `, seed ${problem.outcome.seed}` : '';
  return [
    ['Pick', sizePhrase(problem)],
    ['Algorithm', algorithmPhrase(problem) + seed],
    ['Guarantee', guaranteePhrase(problem.guarantee)],
  ];
}

/** The doubts about the data, which belong beside the answer. */
export const warningFacts = ({ warnings }: ProblemSummary): Fact[] =>
  warnings.map(({ code, message, line }) => ['Warning', `Line ${line}: ${printable(message)} [${code}]`]);

/** What a run found, besides its value and bound. */
export function runFacts({ algorithm }: ProblemSummary, { trials, dummies, money, groups, ending }: Outcome): Fact[] {
  const spread = `${count(trials.count)}, of which the best is shown: mean ${formatNumber(trials.mean)}, least ${formatNumber(trials.min)}, most ${formatNumber(trials.max)}`;
  const facts: (Fact | false | undefined)[] = [
    money && ['Spent', `${formatNumber(money.spent, 12)} of ${formatNumber(money.budget, 12)}`],
    groups && [
      'By group',
      listed(
        groups.map(({ name, picks }) => `${shortened(name)} ${count(picks)}`),
        'and',
        30,
      ) || 'none',
    ],
    algorithm.endsWith('randomized_greedy') && [
      'Dummies',
      dummies === 0 ? 'none drawn' : `${count(dummies)} drawn: steps that picked nothing`,
    ],
    trials.count > 1 && ['Trials', spread],
    ending && ['Ended', ENDINGS[ending]],
  ];
  return facts.filter((fact): fact is Fact => Array.isArray(fact));
}

export function progressPhrase({
  stage,
  fraction,
  secondsLeft,
  closing,
}: Progress & { closing?: { value: number; upperBound: number } }): string {
  const left = secondsLeft === undefined ? '' : duration(Math.max(1, Math.round(secondsLeft))).replace('.0', '');
  if (!closing) return `${stage}: ${Math.floor(100 * fraction)}%${left && `, about ${left} left`}`;
  const { value, upperBound } = closing;
  const share = value > 0 && upperBound >= value ? ` (≥ ${percentDown(value / upperBound, 2)})` : '';
  return `${stage}: value ${formatNumber(value)}${Number.isFinite(upperBound) ? `, bound ${formatNumberUp(upperBound)}${share}` : ''}, at most ${left} left`;
}
