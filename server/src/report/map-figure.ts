import type { Assignment } from '../answer/assignment';
import type { Dots, Scatter } from '../answer/chart-data';
import type { Evaluation } from '../answer/evaluate';
import { count, formatNumber, plural, printable, shortened } from '../base/wording';
import type { Choice } from '../pipeline/results';
import type { Figures } from './figures';
import { fullText } from './fullness';
import { html, type Markup } from './markup';
import type { DividedPart } from './page-data';
import { COLOUR_COUNT, type MapData, MOST_NUMBERED } from './page-data';

const MOST_PICKS_TO_COMPARE = 2000;

/** A pick's name with its id, since names may repeat. */
export const pickLabel = ({ selected, names }: Evaluation, step: number): string =>
  printable(names?.[step] ? `${shortened(names[step])} (${shortened(selected[step])})` : shortened(selected[step]));

/** Each pick takes the colour whose nearest use is farthest away, so that neighbours differ. */
export function coloursOf(picks: Scatter['picks']): number[] {
  if (picks.length > MOST_PICKS_TO_COMPARE) return picks.map((_, step) => step % COLOUR_COUNT);
  const colours: number[] = [];
  for (const [x, y] of picks) {
    const nearest = new Array<number>(COLOUR_COUNT).fill(Infinity);
    for (const [other, colour] of colours.entries())
      nearest[colour] = Math.min(nearest[colour], (picks[other][0] - x) ** 2 + (picks[other][1] - y) ** 2);
    colours.push(nearest.indexOf(Math.max(...nearest)));
  }
  return colours;
}

const amountOf = ({ count: all, rows }: Dots, noun: string): string =>
  rows.length < all ? `a sample of ${count(rows.length)} of the ${plural(all, noun)}` : `the ${plural(all, noun)}`;

function legendOf({ kind, axes, items, targets, picks }: Scatter, hasUnserved: boolean, hasDivided: boolean): string {
  return [
    `${picks.length > MOST_NUMBERED ? 'Rings' : 'Numbered circles'} are the picks.`,
    targets && `Dots are ${amountOf(targets, 'target')}, each in the colour of the pick that serves it.`,
    targets && hasDivided && 'Dashed lines join a divided target to each of its picks.',
    targets && hasUnserved && 'Grey crosses (dots, from afar) are not served.',
    items && `Grey ${targets ? 'squares' : 'dots'} are ${amountOf(items, 'item')} to pick from.`,
    kind === 'plane' && `Across is ${shortened(axes[0])}, and up is ${shortened(axes[1])}.`,
    kind === 'components' &&
      'The data is flattened to its two principal components, so what looks near may be far apart.',
  ]
    .filter(Boolean)
    .join(' ');
}

/** For each target, the row of its largest part. */
function mainRowsOf({ targets, loading, names }: Assignment & { names: string[] }): Int32Array {
  const rows = new Int32Array(names.length).fill(-1);
  for (const [row, target] of targets.entries())
    if (rows[target] < 0 || (loading && loading.parts[row] > loading.parts[rows[target]])) rows[target] = row;
  return rows;
}

/** The parts of the divided targets that are drawn. */
function partsOf({ targets, places, loading }: Assignment, drawn: Int32Array): DividedPart[] {
  if (!loading) return [];
  const dotOf = new Map(Array.from(drawn, (target, dot) => [target, dot]));
  return [...loading.parts].flatMap((part, row) => {
    const dot = dotOf.get(targets[row]);
    return part < 1 && dot !== undefined ? { dot, place: places[row], part } : [];
  });
}

export function mapFigure(
  figures: Figures,
  choice: Choice,
  picture: Scatter,
  assigned: Choice['targets'],
  colours: number[],
): Markup {
  const { kind, axes, isStretched, items, targets } = picture;
  const { served } = choice;
  const loadOf = (step: number): string =>
    !served
      ? ''
      : served.weightName
        ? ` serves ${formatNumber(served.loads[step])} (${served.weightName})`
        : ` serves ${plural(served.loads[step], 'target')}`;
  const mainRows = assigned && mainRowsOf(assigned);
  const rows = targets && mainRows && targets.rows.map((target) => mainRows[target]);
  const map: MapData = {
    kind,
    axes,
    isStretched,
    picks: picture.picks.map(([x, y], step) => ({
      id: choice.selected[step],
      x,
      y,
      label: printable(shortened(choice.names?.[step] || choice.selected[step], 28)),
      colour: colours[step],
      description: `${step + 1}. ${pickLabel(choice, step)}${loadOf(step)}${served?.fullness ? `, and uses ${fullText(served.fullness, step)}` : ''}`,
    })),
    ids: figures.pack(JSON.stringify(picture.ids)),
    items: items && figures.pack(items.xy),
    targets: targets &&
      rows &&
      assigned && {
        xy: figures.pack(targets.xy),
        names: figures.pack(JSON.stringify(Array.from(targets.rows, (row) => assigned.names[row]))),
        places: figures.pack(rows.map((row) => assigned.places[row])),
        entries: figures.pack(Float32Array.from(rows, (row) => assigned.entries[row])),
        parts: partsOf(assigned, targets.rows),
        measure: assigned.measure,
        unit: served?.unit,
      },
    world: kind === 'globe' ? figures.world() : undefined,
  };
  const legend = legendOf(picture, assigned?.places.includes(-1) ?? false, Boolean(map.targets?.parts.length));
  const keys =
    'Drag or use the arrow keys to move. Zoom with + and −, or click and then scroll. N and P go through the picks.';
  return html`<figure class="picture" data-map="${figures.data.maps.push(map) - 1}">
    <div class="map"><div class="surface" tabindex="0" role="application" aria-label="Map. ${legend} ${keys}"><canvas></canvas><svg aria-hidden="true"></svg></div>
      <div class="controls"><button type="button" data-move="in" aria-label="Zoom in">+</button><button type="button" data-move="out" aria-label="Zoom out">−</button><button type="button" data-move="all">Show all</button><button type="button" data-move="home">Reset</button></div>
      <p class="readout" aria-live="polite"></p>${figures.canAsk && html`<p class="asking" hidden><strong></strong> <button type="button" data-why=""></button></p>`}</div>
    <figcaption><p>${legend} ${keys}${kind === 'globe' && ' Coastlines and borders: Natural Earth.'}</p></figcaption></figure>`;
}
