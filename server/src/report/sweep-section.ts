import type { Standing } from '../answer/standing';
import { count, listed } from '../base/wording';
import type { Choice, ProblemResult } from '../pipeline/results';
import { answerSection, type Finished, isFinished } from './answer-section';
import type { Figures } from './figures';
import { distanceText, standingBoundText, standingLabel, standingText, whyNoAnswer } from './headline';
import { pickLabel } from './map-figure';
import { type Content, html, type Markup, scrollingTable } from './markup';
import type { ChartData } from './page-data';
import { GREEDY_IS_BETTER } from './phrases';

/** Only what is on the scale of `scale` is drawn. */
export function curveOf(entries: ProblemResult[], scale: Standing): NonNullable<ChartData['sweep']> {
  const isPercent = scale.kind === 'share' || scale.kind === 'explained';
  const [factor, unit] = isPercent ? [100, '%'] : [1, scale.unit];
  const points = entries.map(({ k, outcome }) => {
    const standing = outcome?.standing;
    if (standing?.kind !== scale.kind) return { k, value: null, bound: null };
    const { value, bound } = standing;
    return {
      k,
      value: factor * value,
      bound: bound === null ? null : factor * (isPercent ? Math.min(1, bound) : bound),
    };
  });
  return { label: `${standingLabel(scale)}${unit ? ` (${unit})` : ''}`, points };
}

function sweepTable(entries: ProblemResult[], last: Choice): Markup {
  const label = standingLabel(last.standing);
  const distances = (
    [
      ['Mean distance', 'meanDistance'],
      ['Farthest', 'maxDistance'],
    ] as const
  ).filter(([heading, field]) => heading !== label && typeof last.served?.[field] === 'number');
  const rowOf = (entry: ProblemResult, choice: Choice | undefined, whose = ''): Markup => {
    const k = html`<th scope="row">${count(entry.k)}</th>`;
    if (!choice)
      return html`<tr>${k}<td colspan="${3 + distances.length}" class="same">${whyNoAnswer(entry)}</td></tr>`;
    const { standing, optimal, served, selected } = choice;
    const cells = [
      standingText(standing),
      optimal ? 'optimal' : (standingBoundText(standing, entry.sense) ?? 'not known'),
      ...distances.map(([, field]) =>
        typeof served?.[field] === 'number' ? distanceText(served[field], served.unit) : '',
      ),
    ];
    const picks = listed(
      selected.map((_, step) => pickLabel(choice, step)),
      'and',
      20,
    );
    return html`<tr>${k}${cells.map((cell) => html`<td class="number">${cell}</td>`)}<td>${whose}${picks}</td></tr>`;
  };
  const rows = entries.flatMap((entry) => [
    rowOf(entry, entry.outcome),
    ...(entry.outcome?.greedy ? [rowOf(entry, entry.outcome.greedy, GREEDY_IS_BETTER)] : []),
  ]);
  const headings = [label, 'None better than', ...distances.map(([heading]) => heading)];
  const head = html`<th scope="col">k</th>${headings.map((heading) => html`<th scope="col" class="number">${heading}</th>`)}<th scope="col">Picks</th>`;
  return scrollingTable('The answer for each k', head, rows);
}

/** The curve and a row for each k, then the whole answer for the k that the reader chooses. At least one k has an answer. */
export function sweepSection(figures: Figures, entries: ProblemResult[], beside: Content, mostCells: number): Markup {
  const answered = entries.filter(isFinished);
  const [first, last] = [answered[0], answered[answered.length - 1]];
  const at = ({ outcome, k }: Finished): string => `${standingText(outcome.standing)} at k = ${count(k)}`;
  const ksOf = (wanted: ProblemResult['failure']): string =>
    listed(
      entries.filter(({ failure }) => failure === wanted).map(({ k }) => count(k)),
      'or',
    );
  const scale = last.outcome;
  const sentences = [
    `${standingLabel(scale.standing)}: ${at(first)}${first === last ? '' : `, and ${at(last)}`}.`,
    answered.every(({ outcome }) => outcome.optimal) && 'Each answer is optimal.',
    ksOf('infeasible') && `There is no answer for k = ${ksOf('infeasible')}.`,
    ksOf('unknown') && `None was found for k = ${ksOf('unknown')}.`,
  ];
  const sweep = curveOf(entries, scale.standing);
  const rings = sweep.points.some(({ bound }) => bound !== null)
    ? 'A ring is the bound: no set does better at that k. A dot inside its ring is the best possible, or close to it.'
    : 'No bound is known.';
  return html`<p class="headline">${sentences.filter(Boolean).join(' ')}</p>${beside}
    ${figures.chart('sweep', 'What each further pick brings', `Dots are the answers. ${rings}`, { sweep })}
    ${sweepTable(entries, scale)}
    <h2><label>The answer for k = <select>${answered.map(({ k }) => html`<option value="${k}"${k === last.k && ' selected'}>${count(k)}</option>`)}</select></label></h2>
    ${answered.map((entry) => html`<article data-k="${entry.k}"${entry !== last && ' hidden'}>${answerSection(figures, entry, undefined, mostCells / answered.length)}</article>`)}`;
}
