import type { Standing } from '../answer/standing';
import { listed } from '../base/wording';
import { sweptAtEach, sweptValue } from '../model/sweep';
import type { ProblemResult } from '../pipeline/results';
import type { Layout } from './answer-section';
import { answerSection } from './answer-section';
import { isPercent, standingLabel, whyNoAnswer } from './headline';
import { pickLabel } from './map-figure';
import { type Content, html, type Markup, scrollingTable } from './markup';
import type { ChartData } from './page-data';
import { isFinished } from './plans';
import { onOneScale, sweepHeadline, sweepTable } from './sweep-table';
import { sweepOf } from './sweeps';

function curveOf(sweep: ProblemResult[]): NonNullable<ChartData['sweep']> {
  const entries = onOneScale(sweep);
  const scale = entries.findLast(({ outcome }) => outcome)?.outcome?.standing as Standing;
  const [factor, unit] = isPercent(scale) ? [100, '%'] : [1, scale.unit];
  const points = entries.map((entry) => {
    const at = sweepOf(entry).value;
    if (!entry.outcome) return { at, value: null, bound: null };
    const { value, bound } = entry.outcome.standing;
    return {
      at,
      value: factor * value,
      bound: bound === null ? null : factor * (isPercent(scale) ? Math.min(1, bound) : bound),
    };
  });
  const { name, isOfK } = sweepOf(entries[0]);
  return {
    name,
    isOfK,
    label: `${standingLabel(scale)}${unit ? ` (${unit})` : ''}`,
    points: points.sort((a, b) => a.at - b.at),
  };
}

function tableOf(entries: ProblemResult[]): Markup {
  const { headings, rows } = sweepTable(entries);
  const [name, ...figures] = headings;
  const body = rows.map(({ entry, cells, choice, whose, change }) => {
    const first = html`<th scope="row">${sweptValue(sweepOf(entry))}</th>`;
    if (!choice)
      return html`<tr>${first}<td colspan="${headings.length + 1}" class="same">${whyNoAnswer(entry)}</td></tr>`;
    const picks = choice.selected.map((_, step) => pickLabel(choice, step));
    return html`<tr>${first}${cells.slice(1).map((cell) => html`<td class="number">${cell}</td>`)}<td>${change?.text}</td><td>${whose}${listed(picks, 'and', 20)}</td></tr>`;
  });
  const head = html`<th scope="col">${name}</th>${figures.map((heading) => html`<th scope="col" class="number">${heading}</th>`)}<th scope="col">Change from the answer above</th><th scope="col">Picks</th>`;
  return html`<div class="wrapping">${scrollingTable(`The answer for each ${name}`, head, body)}</div>`;
}

/** The curve and a row for each value, then the whole answer for the one that the reader chooses. Some value has one. */
export function sweepSection(layout: Layout, entries: ProblemResult[], beside: Content): Markup {
  const { figures } = layout;
  const answered = entries.filter(isFinished);
  const last = answered[answered.length - 1];
  const missing = (wanted: ProblemResult['failure'], words: string): string | false => {
    const sweeps = entries.filter(({ failure }) => failure === wanted).map(sweepOf);
    return sweeps.length > 0 && ` ${words} for ${sweptAtEach(sweeps)}.`;
  };
  const sweep = curveOf(entries);
  const rings = sweep.points.some(({ bound }) => bound !== null)
    ? `A ring is the bound: no set does better at that ${sweep.name}. A dot inside its ring is the best possible, or close to it.`
    : 'No bound is known.';
  return html`<p class="headline">${sweepHeadline(entries)}${missing('infeasible', 'There is no answer')}${missing('unknown', 'None was found')}</p>${beside}
    ${figures.chart('sweep', sweep.isOfK ? 'What each further pick brings' : `The answer for each ${sweep.name}`, `Dots are the answers. ${rings}${sweep.points.some(({ value }) => value === null) ? ' A cross marks a value with no answer.' : ''}`, { sweep })}
    ${tableOf(entries)}
    <h2><label>The answer for ${sweep.name} = <select data-shows="value">${answered.map((entry) => html`<option value="${sweepOf(entry).value}"${entry === last && ' selected'}>${sweptValue(sweepOf(entry))}</option>`)}</select></label></h2>
    ${answered.map((entry) => html`<article data-value="${sweepOf(entry).value}"${entry !== last && ' hidden'}>${answerSection(layout, entry, undefined)}</article>`)}`;
}
