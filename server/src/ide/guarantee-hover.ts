import { capitalized, count, listed, percentDown, plural, ratioDown, roundedDown } from '../base/wording';
import { sweptAt, sweptAtEach } from '../model/sweep';
import type { GuaranteeResult, ProblemSummary, TheoremBound } from '../pipeline/results';
import { algorithmPhrase, promiseOf, sizePhrase, sourceOf, whyNoGuarantee } from '../report/phrases';
import { spanOfSweep, weakestOf } from '../report/sweeps';
import { code, paragraphs, plain } from './markdown';

const MOST_RULES = 6;

function boundLine({ theorem, derivation, ratio, limit }: TheoremBound): string {
  const tendency = limit === undefined ? '' : `, which tends to ${ratioDown(limit)} as k grows`;
  return `- **${plain(capitalized(sourceOf(theorem)))}:** ${plain(derivation)} ${ratio === 1 ? '=' : '≥'} **${ratioDown(ratio)}**${tendency}`;
}

function scheduleLine({ schedule }: GuaranteeResult, warmSteps = 0): string | undefined {
  const counted = schedule.filter(([step]) => step > warmSteps);
  if (counted.length === 0) return undefined;
  const [[firstStep, first], [lastStep, last]] = [counted[0], counted[counted.length - 1]];
  const name = warmSteps > 0 ? 'ργᵢ' : 'γᵢ';
  if (first === last)
    return `- ${name} is ${first === 1 ? 1 : ratioDown(first)} at every step${warmSteps > 0 ? ' after the warm start' : ''}`;
  return `- ${name} rises from ${ratioDown(first)} at step ${count(firstStep)} to ${ratioDown(last)} at step ${count(lastStep)}`;
}

function conditionalLine({ conditional }: GuaranteeResult): string | undefined {
  if (conditional.length === 0) return undefined;
  const cases = conditional.map(
    ({ picks, ratio }) => `${ratioDown(ratio)} if every possible run picks at least ${plural(picks, 'real item')}`,
  );
  return `- **Proposition 3.3, Corollary 3.5:** ${cases.join('; ')}. No single run can show that, so neither is claimed.`;
}

function reasons({ chain }: GuaranteeResult): string {
  const lines = chain.slice(-MOST_RULES).map(({ expression, rule }) => `- ${code(expression)}: ${plain(rule)}`);
  return [
    chain.length > MOST_RULES ? `Why (the last ${MOST_RULES} of ${count(chain.length)} steps):` : 'Why:',
    ...lines,
  ].join('\n');
}

/** The guarantee, then where it comes from. */
function theoryOf(summary: ProblemSummary): string {
  const { guarantee, warm } = summary;
  const { bounds, assumed, distortedShare } = guarantee;
  const failedPremise = whyNoGuarantee(guarantee);
  const runs = plain(`Runs ${algorithmPhrase(summary)}, for ${sizePhrase(summary)}.`);
  const distorted =
    distortedShare !== undefined &&
    `Solve also runs distorted greedy, which reaches at least ${percentDown(distortedShare)} of the best set's value before its cost, less that set's whole cost. That is not a share of the optimum.`;
  if (summary.failure)
    return paragraphs(`**Infeasible:** ${plain(failedPremise)}`, plain(`It asks for ${sizePhrase(summary)}.`));
  if (bounds.length === 0) return paragraphs(`**No guarantee:** ${plain(failedPremise)}`, runs, distorted);
  return paragraphs(
    `**Guarantee ${roundedDown(bounds[0].ratio, 3)}${assumed.length > 0 ? ' (assumed)' : ''}:** ${promiseOf(guarantee)}.`,
    assumed.length > 0 && `It holds only if ${listed(assumed.map(code))}, which was not refuted but is not proven.`,
    runs,
    [...bounds.map(boundLine), scheduleLine(guarantee, warm?.steps), conditionalLine(guarantee)]
      .filter(Boolean)
      .join('\n'),
    reasons(guarantee),
  );
}

function questionOf(entries: ProblemSummary[]): string {
  const last = entries[entries.length - 1];
  const { sense, objective, n, sweep } = last;
  const picks = sweep
    ? `For ${spanOfSweep(entries)}, picks from the ${plural(n, 'item')}`
    : `Picks ${plain(sizePhrase({ ...last, conditions: [] }))}`;
  const limits = last.conditions.length > 0 ? ', within the constraints' : '';
  return `${picks} to make ${code(objective)} as ${sense === 'maximize' ? 'large' : 'small'} as possible${limits}.`;
}

/** What is asked, in one plain sentence, and then the theory. A sweep has an entry for each value. */
export function guaranteeHover(entries: ProblemSummary[]): string {
  const weakest = weakestOf(entries);
  const failed = entries.flatMap(({ failure, sweep }) => (failure && sweep) ?? []);
  const isSweep = entries.length > 1;
  const why = weakest.failure ? '' : ', where the least is promised';
  return paragraphs(
    questionOf(entries),
    isSweep && failed.length > 0 && `No picks meet the constraints for ${sweptAtEach(failed)}.`,
    isSweep && weakest.sweep && `What follows is for ${sweptAt(weakest.sweep)}${why}.`,
    theoryOf(weakest),
  );
}
