import { count, displayWidth, formatNumber, plural } from '../base/wording';
import { looksNumeric } from '../data/cells/numbers';
import { fullText } from './fullness';
import { distanceText } from './headline';
import { html, type Markup, scrollingTable } from './markup';
import { whyLabel } from './page-data';
import { gainLabel, servesLabel } from './phrases';
import type { Finished, Plan } from './plans';
import { reachOf } from './spread';

/** The characters that fit across a sheet of paper, and those of a word that is not broken there. */
const [PRINTED_WIDTH, LONGEST_WORD] = [96, 16];

interface TableColumn {
  heading: string;
  cells: string[];
  isNumber: boolean;
}

const longestWord = ({ heading, cells }: TableColumn): number =>
  [heading, ...cells].flatMap((cell) => cell.split(' ')).reduce((most, word) => Math.max(most, displayWidth(word)), 0);

/** Each column's class. Those that would run off the paper are not printed. */
function kindsOf(columns: TableColumn[]): string[] {
  let width = 0;
  return columns.map((column) => {
    const longest = longestWord(column);
    width += Math.min(LONGEST_WORD, longest) + 2;
    return `${column.isNumber ? 'number' : 'text'}${longest > LONGEST_WORD ? ' long' : ''}${width > PRINTED_WIDTH ? ' unprinted' : ''}`;
  });
}

/** `colours` are left out where nothing on the map has them. */
export function picksTable(
  { outcome, details: { header } }: Finished,
  { set, rows }: Plan,
  { canAsk, mostCells, colours }: { canAsk: boolean; mostCells: number; colours?: Map<string, number> },
): Markup {
  const { selected, names, served, targets } = set;
  const { gains, included } = set === outcome ? outcome : { gains: [], included: 0 };
  const shown = rows.slice(0, Math.max(10, Math.floor(mostCells / (header.length + 4))));
  const original = header.map((heading, column): TableColumn => {
    const cells = shown.map((row) => row[column]);
    return { heading, cells, isNumber: cells.every((cell) => looksNumeric(cell)) };
  });
  const holding = (texts?: string[]): TableColumn[] =>
    original.filter(({ cells }) => cells.every((cell, step) => cell === texts?.[step])).slice(0, 1);
  const leading = [...new Set([...holding(selected), ...holding(names)])];
  const added = (heading: string, cellOf: (step: number) => string | undefined, isNumber = true): TableColumn => ({
    heading,
    cells: shown.map((_, step) => cellOf(step) ?? ''),
    isNumber,
  });
  const reach = targets?.measure === 'distance' ? reachOf(targets, selected.length) : undefined;
  const distances = (heading: string, field: 'mean' | 'farthest'): TableColumn =>
    added(heading, (step) => reach?.[step] && distanceText(reach[step][field], served?.unit));
  const today = outcome.baseline && outcome.baseline !== set ? new Set(outcome.baseline.selected) : undefined;
  const columns = [
    ...leading,
    ...(today ? [added('Against today', (step) => (today.has(selected[step]) ? 'kept' : 'new'), false)] : []),
    ...(served ? [added(servesLabel(served), (step) => formatNumber(served.loads[step]))] : []),
    ...(served?.fullness ? [added('Used', (step) => served.fullness && fullText(served.fullness, step))] : []),
    ...(reach ? [distances('Mean distance', 'mean'), distances('Farthest', 'farthest')] : []),
    ...original.filter((column) => !leading.includes(column)),
    ...(gains.some(Number.isFinite) && !reach
      ? [
          added(`${gainLabel(outcome.sense)} in value`, (step) =>
            Number.isFinite(gains[step]) ? formatNumber(gains[step]) : '',
          ),
        ]
      : []),
  ];
  const kinds = kindsOf(columns);
  const asks = canAsk && set === outcome;
  const body = shown.map((_, step) => {
    const swatch = colours && html`<span class="swatch colour-${colours.get(selected[step])}"></span>`;
    const button =
      asks && html`<td class="ask"><button type="button" data-why="${selected[step]}">${whyLabel(true)}</button></td>`;
    const cells = columns.map((column, at) => html`<td class="${kinds[at]}">${column.cells[step]}</td>`);
    return html`<tr><th scope="row">${swatch}${step + 1}${step < included && ' (fixed)'}</th>${cells.slice(0, leading.length)}${button}${cells.slice(leading.length)}</tr>`;
  });
  const headings = columns.map((column, at) => html`<th scope="col" class="${kinds[at]}">${column.heading}</th>`);
  const head = html`<th scope="col">Pick</th>${headings.slice(0, leading.length)}${asks && html`<td class="ask"></td>`}${headings.slice(leading.length)}`;
  const unprinted = kinds.filter((kind) => kind.endsWith('unprinted')).length;
  return html`${scrollingTable('The picks', head, body)}
    ${unprinted > 0 && html`<p class="printed">${plural(unprinted, 'more column is', 'more columns are')} in the saved page.</p>`}
    ${shown.length < rows.length && html`<p>These are the first ${count(shown.length)} rows. Copy and Save have all ${count(rows.length)}.</p>`}`;
}
