import { capitalized, count, listed, percentDown, plural, ratioDown, roundedDown } from '../base/wording';
import { sweptAt, sweptAtEach } from '../model/sweep';
import type { GuaranteeResult, ProblemSummary, TheoremBound } from '../pipeline/results';
import { algorithmPhrase, promiseOf, sizePhrase, sourceOf, whyNoGuarantee } from '../report/phrases';
import { spanOfSweep, weakestOf } from '../report/sweeps';
import type { RatioTable } from '../theory/ratio';
import { code, markdownTable, paragraphs, plain } from './markdown';

const MOST_RULES = 6;
const MOST_STEPS = 12;
const PAPER =
  'Numbered results are from Santiago and Yoshida, “Weakly Submodular Function Maximization Using Local Submodularity Ratio”.';

function boundLine({ theorem, derivation, ratio, limit }: TheoremBound): string {
  const tendency = limit === undefined ? '' : `, which tends to ${ratioDown(limit)} as k grows`;
  return `- **${plain(capitalized(sourceOf(theorem)))}:** ${plain(derivation)} ${ratio === 1 ? '=' : '≥'} **${ratioDown(ratio)}**${tendency}`;
}

const gammaDown = (gamma: number): string => (gamma === 1 || gamma === 0 ? String(gamma) : ratioDown(gamma));

function scheduleLine({ schedule }: GuaranteeResult, warmSteps = 0): string | undefined {
  const counted = schedule.filter(([step]) => step > warmSteps);
  if (counted.length === 0) return undefined;
  const [[firstStep, first], [lastStep, last]] = [counted[0], counted[counted.length - 1]];
  const name = warmSteps > 0 ? 'ργᵢ' : 'γᵢ';
  if (counted.every(([, gamma]) => gamma === first))
    return `- ${name} is ${gammaDown(first)} at every step${warmSteps > 0 ? ' after the warm start' : ''}`;
  if (lastStep - firstStep < MOST_STEPS)
    return `- ${name}, step by step: ${counted.map(([, gamma]) => gammaDown(gamma)).join(', ')}`;
  return `- ${name} goes from ${gammaDown(first)} at step ${count(firstStep)} to ${gammaDown(last)} at step ${count(lastStep)}`;
}

export function ratioTable({ firstA, rows }: RatioTable): string {
  const sizes = rows[0].map((_, at) => at + 2);
  return markdownTable([
    ['γ(a, b)', ...sizes.map((b) => `b = ${b}`)],
    ...rows.map((row, at) => [
      `a = ${firstA + at}`,
      ...sizes.map((b) => (b - 2 < row.length ? gammaDown(row[b - 2]) : '')),
    ]),
  ]);
}

/** What the letters in `text` stand for. */
function lettersIn(text: string): string | undefined {
  const meanings = [
    text.includes('γ') &&
      '**γ** is the submodularity ratio, from 0 to 1. With *a* items picked, try *b* others one at a time: their gains sum to at least γ(a, b) times what they gain together. At 1, returns diminish and greedy is not misled.',
    text.includes('γᵢ') && '**γᵢ** is the least γ that step i can meet.',
    text.includes('ρ') &&
      "**α** is the share of one factor's best value that the warm start reaches, and **ρ** the share of γ that the product then keeps.",
    text.includes('α_f') && '**α** is the share of its best value that greedy reaches for each factor.',
  ];
  return meanings.filter(Boolean).join(' ') || undefined;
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
  const { bounds, assumed, distortedShare, table, measuring } = guarantee;
  const failedPremise = whyNoGuarantee(guarantee);
  const runs = plain(`Runs ${algorithmPhrase(summary)}, for ${sizePhrase(summary)}.`);
  const distorted =
    distortedShare !== undefined &&
    `Solve also runs distorted greedy, which reaches at least ${percentDown(distortedShare)} of the best set's value before its cost, less that set's whole cost. That is not a share of the optimum.`;
  if (summary.failure)
    return paragraphs(`**Infeasible:** ${plain(failedPremise)}`, plain(`It asks for ${sizePhrase(summary)}.`));
  if (bounds.length === 0)
    return paragraphs(`**No guarantee:** ${plain(failedPremise)}`, lettersIn(failedPremise), runs, distorted);
  const figures = [...bounds.map(boundLine), scheduleLine(guarantee, warm?.steps), conditionalLine(guarantee)]
    .filter(Boolean)
    .join('\n');
  return paragraphs(
    `**Guarantee ${roundedDown(bounds[0].ratio, 3)}${assumed.length > 0 ? ' (assumed)' : ''}:** ${promiseOf(guarantee)}.`,
    assumed.length > 0 && `It holds only if ${listed(assumed.map(code))}, which was not refuted but is not proven.`,
    measuring &&
      `With so few items the function can be measured, which gives ${ratioDown(measuring.ratio)}. A quick fix on this line does it.`,
    runs,
    lettersIn(figures),
    figures,
    table && ratioTable(table),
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
export function guaranteeHover(entries: ProblemSummary[], guide?: string): string {
  const weakest = weakestOf(entries);
  const failed = entries.flatMap(({ failure, sweep }) => (failure && sweep) ?? []);
  const isSweep = entries.length > 1;
  const why = weakest.failure ? '' : ', where the least is promised';
  const theory = theoryOf(weakest);
  const cites = /(Theorem|Proposition|Example) \d/.test(theory);
  const link = guide && `[How guarantees work](${guide})`;
  return paragraphs(
    questionOf(entries),
    isSweep && failed.length > 0 && `No picks meet the constraints for ${sweptAtEach(failed)}.`,
    isSweep && weakest.sweep && `What follows is for ${sweptAt(weakest.sweep)}${why}.`,
    theory,
    [cites && PAPER, link].filter(Boolean).join(' '),
  );
}
