import type { ChartName, ExportFormat, Packed } from '../page-data';
import { drawChart } from './charts';
import { editor, onMessage } from './editor';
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
  const content = (): Response => unpack(PAGE.exports[Number(bar.dataset.exports)][format] as Packed);
  const note = format === 'json' || format === 'html' ? '' : bar.dataset.note;
  try {
    if (editor) editor.postMessage({ format, note });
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

showFigures();
function showChosen(select: HTMLSelectElement): void {
  for (const article of all('article', select.closest('section') as HTMLElement))
    article.hidden = article.dataset.value !== select.value;
  showFigures();
}

const selects = [...document.querySelectorAll('select')];
for (const select of selects) select.addEventListener('change', () => showChosen(select));

for (const bar of all('[data-exports]')) {
  for (const button of all('[data-export]', bar))
    button.addEventListener('click', () => exportRows(button.dataset.export as ExportFormat, bar));
}

onMessage(({ isStale, reply }) => {
  if (isStale !== undefined) (document.getElementById('stale') as HTMLElement).hidden = !isStale;
  if (reply?.value !== undefined) showChosen(Object.assign(selects[0], { value: String(reply.value) }));
  if (reply) showReply(reply);
});
listenForWhy();
editor?.postMessage({ isReady: true });
