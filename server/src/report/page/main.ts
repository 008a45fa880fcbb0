import type { ChartData, ChartName, ExportFormat } from '../page-data';
import { drawChart } from './charts';

declare const acquireVsCodeApi: (() => { postMessage(message: unknown): void }) | undefined;

const editor = typeof acquireVsCodeApi === 'function' ? acquireVsCodeApi() : undefined;

function download(name: string, content: string): void {
  const link = Object.assign(document.createElement('a'), {
    href: URL.createObjectURL(new Blob([content])),
    download: name,
  });
  link.click();
  URL.revokeObjectURL(link.href);
}

async function exportRows(format: ExportFormat, data: ChartData, status: Element): Promise<void> {
  try {
    if (editor) editor.postMessage({ format });
    else if (format === 'clipboard') await navigator.clipboard.writeText(data.exports.clipboard);
    else download(`picks.${format}`, data.exports[format]);
    status.textContent = format === 'clipboard' ? 'Copied.' : '';
  } catch {
    status.textContent = 'The browser did not allow copying. Select the table instead.';
  }
}

function bringToLife(section: HTMLElement, data: ChartData): void {
  for (const holder of section.querySelectorAll<HTMLElement>('[data-chart]')) {
    let drawnWidth = 0;
    const draw = (): void => {
      if (holder.clientWidth === drawnWidth) return;
      drawnWidth = holder.clientWidth;
      holder.replaceChildren(
        drawChart(
          holder.dataset.chart as ChartName,
          data,
          Math.max(240, drawnWidth),
          holder.previousElementSibling?.textContent ?? '',
        ),
      );
    };
    draw();
    new ResizeObserver(() => requestAnimationFrame(draw)).observe(holder);
  }
  const status = section.querySelector('[role="status"]') as Element;
  for (const button of section.querySelectorAll<HTMLElement>('[data-export]')) {
    button.addEventListener('click', () => exportRows(button.dataset.export as ExportFormat, data, status));
  }
}

const problems: ChartData[] = JSON.parse(document.getElementById('data')?.textContent ?? '[]');
for (const [at, section] of document.querySelectorAll('section').entries()) bringToLife(section, problems[at]);

if (editor) {
  window.addEventListener('message', ({ data }: MessageEvent<{ isStale: boolean }>) => {
    (document.getElementById('stale') as HTMLElement).hidden = !data.isStale;
  });
  editor.postMessage({ isReady: true });
}
