/** In the editor, the page asks why an item is picked or not, and shows the reply in place. */

import type { WhyReply } from '../page-data';
import { editor } from './editor';

const answerAround = (element: Element): HTMLElement => element.closest('article, section') as HTMLElement;

const partOf = (answer: Element, selector: string): HTMLElement =>
  answer.querySelector(`.why ${selector}`) as HTMLElement;

function setAsking(answer: Element, status: string, isAsking: boolean): void {
  partOf(answer, '[role="status"]').textContent = status;
  partOf(answer, '[data-cancel]').hidden = !isAsking;
  for (const button of document.querySelectorAll<HTMLButtonElement>('[data-why], .why button:not([data-cancel])'))
    button.disabled = isAsking;
  partOf(answer, 'form').scrollIntoView({ block: 'nearest' });
}

function ask(from: Element, id: string): void {
  const answer = answerAround(from);
  const { value } = answer.dataset;
  // The replies stand beside the answer, and not beside the other plans.
  const plans = answer.querySelector<HTMLSelectElement>('[data-shows="plan"]');
  if (plans) Object.assign(plans, { value: '0' }).dispatchEvent(new Event('change'));
  setAsking(answer, `Searching for the best plan with the opposite decision on ${id}…`, true);
  editor?.postMessage({ why: { id, value: value === undefined ? undefined : Number(value) } });
}

export function showReply({ id, value, sentences, note }: WhyReply): void {
  const answer = document.querySelector(value === undefined ? 'section' : `article[data-value="${value}"]`);
  if (!answer) return;
  if (sentences)
    partOf(answer, 'ul').replaceChildren(
      ...sentences.map((one) =>
        Object.assign(document.createElement('li'), { textContent: one.text, className: one.id === id ? 'asked' : '' }),
      ),
    );
  setAsking(answer, note, false);
}

export function listenForWhy(): void {
  document.addEventListener('click', ({ target }) => {
    if (!(target instanceof HTMLElement)) return;
    if (target.dataset.why !== undefined) ask(target, target.dataset.why);
    if (target.dataset.cancel !== undefined) editor?.postMessage({ isCancel: true });
  });
  for (const form of document.querySelectorAll('form')) {
    const input = form.querySelector('input') as HTMLInputElement;
    // A page in the editor may not submit a form.
    const submit = (event: Event): void => {
      event.preventDefault();
      if (input.value.trim()) ask(form, input.value.trim());
    };
    form.querySelector('button')?.addEventListener('click', submit);
  }
}
