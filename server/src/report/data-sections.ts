/** What the report says only of a pick of data: the fit behind `r_squared`, and what chance would get. */

import { count, formatNumber, percentDown, shortened } from '../base/wording';
import { isLowered, standingLabel, standingLimitText, standingText } from './headline';
import type { Content } from './markup';
import { factList, html, type Markup, scrollingTable } from './markup';
import type { Fact } from './phrases';
import type { Finished } from './plans';

export function fitSection({ details: { fit } }: Finished): Content {
  if (!fit) return undefined;
  const { target, ridge, intercept, terms } = fit;
  const row = (name: string, coefficient: number): Markup =>
    html`<tr><th scope="row">${name}</th><td class="number">${formatNumber(coefficient)}</td></tr>`;
  const rows = terms.map(({ name, level, coefficient }) =>
    row(level === undefined ? name : `${name} is ${level}`, coefficient),
  );
  const head = html`<th scope="col">Column</th><th scope="col" class="number">Coefficient</th>`;
  const method =
    ridge === 0
      ? 'This is least squares, with no ridge.'
      : `A ridge of ${formatNumber(ridge)} on the standardised columns shrinks these a little toward 0. The share that is explained is less that penalty.`;
  return html`<h2>The fit</h2>
    <p>To predict ${shortened(target)}, start from the intercept, and add each column times its coefficient. ${method} The fit is to these same rows, and may do worse on new ones.</p>
    <div class="narrow">${scrollingTable('The fit', head, [row('(intercept)', intercept), rows])}</div>`;
}

/** A value near its bound means little where any set gets nearly as much. */
export function chanceSection({ details: { chance }, outcome }: Finished): Content {
  if (!chance) return undefined;
  const { standing, selected, optimal, sense } = outcome;
  const { sets, mean, best } = chance;
  const textOf = (value: number): string => standingText({ ...standing, value });
  const share = standing.bound === null || optimal ? 0 : (standing.value - mean) / (standing.bound - mean);
  const isBeaten = (isLowered(standing, sense) ? -1 : 1) * (best - standing.value) > 1e-9 * Math.abs(best);
  const verdict = isBeaten
    ? 'A random set did better than this answer.'
    : share > 0 &&
      `This answer goes at least ${percentDown(Math.min(1, share), 0)} of the way from the average random set to the best possible.`;
  const rows: Fact[] = [
    [`${count(sets)} random sets, on average`, textOf(mean)],
    ['The best of them', textOf(best)],
    ['This answer', standingText(standing)],
    ['The best possible', optimal ? standingText(standing) : standingLimitText(standing, sense) || 'not known'],
  ];
  return html`<h2>Beside chance</h2><p>${standingLabel(standing)}, for sets of ${count(selected.length)}${outcome.included > 0 ? ` that hold the ${count(outcome.included)} that must be picked` : ''}. ${verdict}</p>${factList(rows)}`;
}
