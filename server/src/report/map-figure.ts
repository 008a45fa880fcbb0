import type { Assignment } from '../answer/assignment';
import type { Dots, Scatter } from '../answer/chart-data';
import type { Evaluation } from '../answer/evaluate';
import { amountOf, count, formatNumber, nounFor, printable, shortened, withUnit } from '../base/wording';
import type { Figures } from './figures';
import { fullText } from './fullness';
import { html, type Markup } from './markup';
import type { DividedPart, Mark } from './page-data';
import { type MapData, MOST_JOINED, MOST_NUMBERED } from './page-data';
import type { Finished } from './plans';

/** A pick's name with its id, since names may repeat. */
export const pickLabel = ({ selected, names }: Evaluation, step: number): string =>
  printable(names?.[step] ? `${shortened(names[step])} (${shortened(selected[step])})` : shortened(selected[step]));

const dotsText = ({ count: all, rows }: Dots, noun: string): string =>
  `${rows.length < all ? `a sample of ${count(rows.length)} of ` : ''}the ${amountOf(all, noun)}`;

function legendOf(picture: Scatter, map: MapData, { served, targets: assigned }: Evaluation, itemNoun: string): string {
  const { kind, axes, items, targets, radius, outlines } = picture;
  const isNumbered = map.picks.length <= MOST_NUMBERED;
  const isJoined = targets && targets.rows.length <= MOST_JOINED;
  return [
    `${isNumbered ? 'Numbered circles' : 'Rings'} are the picks.`,
    isNumbered && map.picks.some(({ isNew }) => isNew) && 'A plus marks a new one.',
    map.closed.length > 0 && "A crossed square is one of today's that goes.",
    isNumbered && served?.fullness && 'The ring round each shows how full it is.',
    targets &&
      served &&
      `Dots are ${dotsText(targets, served.noun)}, each ${isJoined ? 'joined to' : 'in the colour of'} the pick that serves it.`,
    map.targets?.parts.length && 'One that is divided has a dashed line to each of its picks.',
    targets && assigned?.places.includes(-1) && 'Grey crosses (dots, from afar) are not served.',
    items && `Grey ${targets ? 'squares' : 'dots'} are ${dotsText(items, itemNoun)} to pick from.`,
    radius &&
      `Dotted lines are ${withUnit(formatNumber(radius.length), kind === 'globe' ? 'km' : undefined)} from a pick.`,
    outlines && 'The outlines are from the data.',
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
  { ground, outcome: { baseline }, details }: Finished,
  choice: Evaluation,
  colours: Map<string, number>,
): Markup {
  const picture = details.picture as Scatter;
  const { kind, axes, isStretched, items, radius, outlines, places } = picture;
  const { served, selected, labels, targets: assigned } = choice;
  const targets = assigned && picture.targets;
  const loadOf = (step: number): string =>
    served ? ` serves ${formatNumber(served.loads[step])} (${served.weightName ?? served.noun})` : '';
  const [picked, today] = [new Set(selected), baseline && new Set(baseline.selected)];
  const markOf = (id: string, label: string): Mark => {
    const [x, y] = places.get(id) as [number, number];
    return { id, x, y, label: shortened(label, 28) };
  };
  const { used, capacities = [] } = served?.fullness ?? {};
  const mainRows = assigned && mainRowsOf(assigned);
  const rows = targets && mainRows && targets.rows.map((target) => mainRows[target]);
  const map: MapData = {
    kind,
    axes,
    isStretched,
    radius,
    outlines: outlines && figures.pack(outlines),
    closed: baseline?.selected.flatMap((id, step) => (picked.has(id) ? [] : markOf(id, baseline.labels[step]))) ?? [],
    picks: selected.map((id, step) => ({
      ...markOf(id, labels[step]),
      colour: targets ? (colours.get(id) as number) : 0,
      isNew: today && !today.has(id),
      fullness: used && (used[step] / capacities[step] || 0),
      description: `${step + 1}. ${pickLabel(choice, step)}${loadOf(step)}${served?.fullness ? `, and uses ${fullText(served.fullness, step)}` : ''}`,
    })),
    ids: figures.pack(JSON.stringify(picture.ids)),
    items: (items ?? (targets ? undefined : picture.targets)) && figures.pack((items ?? (picture.targets as Dots)).xy),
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
  const legend = legendOf({ ...picture, targets }, map, choice, nounFor(ground, 'items'));
  const keys =
    'Drag or use the arrow keys to move. Zoom with + and −, or click and then scroll. N and P go through the picks.';
  return html`<figure class="picture" data-map="${figures.data.maps.push(map) - 1}">
    <div class="map"><div class="surface" tabindex="0" role="application" aria-label="Map. ${legend} ${keys}"><canvas></canvas><svg aria-hidden="true"></svg></div>
      <div class="controls"><button type="button" data-move="in" aria-label="Zoom in">+</button><button type="button" data-move="out" aria-label="Zoom out">−</button><button type="button" data-move="all">Show all</button><button type="button" data-move="home">Reset</button></div>
      <p class="readout" aria-live="polite"></p>${figures.isInEditor && html`<p class="asking" hidden><strong></strong> <button type="button" data-why=""></button></p>`}</div>
    <figcaption><p>${legend} <span class="unprinted">${keys}</span>${kind === 'globe' && ' Coastlines and borders: Natural Earth.'}</p></figcaption></figure>`;
}
