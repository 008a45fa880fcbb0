import type { Outcome } from '../pipeline/results';
import type { Content } from './markup';
import { html } from './markup';
import { whySentences } from './today';

/** Where the page can ask, it has a place for the replies even before the first. */
export function whySection(outcome: Outcome, canAsk: boolean): Content {
  const sentences = whySentences(outcome);
  if (!canAsk && sentences.length === 0) return undefined;
  const form = html`<form class="bar"><label>Click an item on the map or in the table, or give its id: <input required></label>
    <button>Ask why</button><span role="status"></span><button type="button" data-cancel hidden>Cancel</button></form>`;
  return html`<div class="why"><h2>Why, and why not</h2>
    <ul aria-live="polite">${sentences.map(({ text }) => html`<li>${text}</li>`)}</ul>${canAsk && form}</div>`;
}
