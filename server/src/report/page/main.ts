import type { ChartName, ExportFormat, Packed } from '../page-data';
import { drawChart } from './charts';
import { editor, keepChoice, keptChoices, onMessage } from './editor';
import { showMap } from './map';
import { PAGE, unpack } from './packed';
import { listenForWhy, showReply } from './why';

const all = (selector: string, within: ParentNode = document): HTMLElement[] => [
  ...within.querySelectorAll<HTMLElement>(selector),
];

function download(name: string, content: Blob): void {
  const link = Object.assign(document.createElement('a'), { href: URL.createObjectURL(content), download: name });
  link.click();
  URL.revokeObjectURL(link.href);
}

async function exportRows(format: ExportFormat, bar: HTMLElement): Promise<void> {
  const [status] = all('[role="status"]', bar);
  const { part, contents } = PAGE.exports[Number(bar.dataset.exports)];
  const content = (): Response => unpack(contents[format] as Packed);
  const note = format === 'json' || format === 'html' ? '' : bar.dataset.note;
  try {
    if (editor) editor.postMessage({ format, part, note });
    else if (format === 'clipboard') await navigator.clipboard.writeText(await content().text());
    else download(format === 'assignments' ? 'assignments.csv' : `picks.${format}`, await content().blob());
    status.textContent = format === 'clipboard' ? `Copied. ${note}`.trim() : note && !editor ? `Saved. ${note}` : '';
  } catch {
    status.textContent =
      format === 'clipboard'
        ? 'The browser did not allow copying. Select the table instead.'
        : 'The browser did not allow saving.';
  }
}

function showChart(holder: HTMLElement): void {
  let drawnWidth = 0;
  const draw = (): void => {
    if (holder.clientWidth === drawnWidth || holder.clientWidth === 0) return;
    drawnWidth = holder.clientWidth;
    const [name, data] = [holder.dataset.chart as ChartName, PAGE.charts[Number(holder.dataset.at)]];
    holder.replaceChildren(
      drawChart(name, data, Math.max(240, drawnWidth), holder.previousElementSibling?.textContent ?? ''),
    );
  };
  draw();
  new ResizeObserver(() => requestAnimationFrame(draw)).observe(holder);
}

const waiting = new Set(all('[data-chart], [data-map]'));

/** The figures of a sweep's other answers wait until they are chosen. */
function showFigures(): void {
  for (const holder of waiting) {
    if (holder.closest('[hidden]')) continue;
    waiting.delete(holder);
    if (holder.dataset.chart) showChart(holder);
    else showMap(holder, PAGE.maps[Number(holder.dataset.map)]);
  }
}

/** A list shows one value of a sweep, or one plan. The plan that is chosen holds for every value that has it. */
function choose(select: HTMLSelectElement, value = select.value): void {
  const shows = select.dataset.shows as string;
  if ([...select.options].some((option) => option.value === value)) select.value = value;
  for (const part of all(`[data-${shows}]`, select.closest('.plans, section') as HTMLElement))
    part.hidden = part.dataset[shows] !== select.value;
}

const selects = [...document.querySelectorAll('select')];
const keyOf = (select: HTMLElement): string => `${select.dataset.shows} ${select.closest('section')?.dataset.name}`;

function showChosen(): void {
  for (const select of selects) choose(select, keptChoices()[keyOf(select)]);
  showFigures();
}

for (const select of selects)
  select.addEventListener('change', () => {
    keepChoice(keyOf(select), select.value);
    showChosen();
  });
showChosen();

for (const bar of all('[data-exports]')) {
  for (const button of all('[data-export]', bar))
    button.addEventListener('click', () => exportRows(button.dataset.export as ExportFormat, bar));
}

onMessage(({ isStale, reply }) => {
  if (isStale !== undefined) (document.getElementById('stale') as HTMLElement).hidden = !isStale;

  if (reply) showReply(reply);
});
listenForWhy();
// Maps are drawn for the paper before it is laid out, so this class gives them its size and its colours.
for (const event of ['beforeprint', 'afterprint'])
  window.addEventListener(event, () => {
    document.body.classList.toggle('printing', event === 'beforeprint');
    for (const surface of all('.surface')) surface.dispatchEvent(new Event('restyle'));
  });
editor?.postMessage({ isReady: true });
