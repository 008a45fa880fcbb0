import type { ColumnProfile } from '../../data/profile';
import { asColumn } from '../../syntax/words';
import type { Reach } from './table-shape';
import type { Way } from './ways';

/** The distance that suits a draft's columns, and a radius that suits its data. */

export interface Distance {
  name: string;
  expression: string;
  comment: string;
}

const EARTH_RADIUS_KM = 6371;
/** Shorter vectors are more likely positions or measurements. */
const LEAST_EMBEDDING_WIDTH = 16;

/** The columns' names, with long runs of neighbours as `first..last`. */
export function selectorOf(chosen: ColumnProfile[]): string {
  const runs: ColumnProfile[][] = [];
  for (const column of chosen) {
    if (runs.at(-1)?.at(-1)?.position === column.position - 1) runs[runs.length - 1].push(column);
    else runs.push([column]);
  }
  const written = runs.map((run) => run.map(({ name }) => asColumn(name)));
  return `[${written.map((names) => (names.length > 4 ? `${names[0]}..${names.at(-1)}` : names.join(', '))).join(', ')}]`;
}

export const defining = ({ name, expression, comment }: Distance): string[] => [
  `# ${comment}`,
  `let ${name} = ${expression}`,
];

/** `others` are the coordinates in a second table. */
export function distanceOn({ name }: { name: string }, { kind, columns }: Reach, others?: string): Distance {
  const rows = `${name}${selectorOf(columns)}${others ? `, ${others}` : ''}`;
  const between = others ? 'from each site to each whom it may serve' : 'between two rows';
  if (kind === 'matrix')
    return { name: 'distance', expression: `matrix(${rows})`, comment: "From each row's site to each column's." };
  return kind === 'globe'
    ? { name: 'km', expression: `haversine(${rows})`, comment: `Kilometres ${between}, as the crow flies.` }
    : { name: 'distance', expression: `euclidean(${rows})`, comment: `The straight line ${between}.` };
}

/** One list of many numbers, or many columns such as e1, e2, … that all have both signs. */
function isEmbedding(columns: ColumnProfile[]): boolean {
  if (columns[0].width) return columns[0].width >= LEAST_EMBEDDING_WIDTH;
  const stem = columns[0].name.replace(/\d+$/, '');
  const isEntry = ({ name, range }: ColumnProfile): boolean =>
    name.replace(/\d+$/, '') === stem && range !== undefined && range.low < 0 && range.high > 0;
  return columns.length >= 4 * LEAST_EMBEDDING_WIDTH && columns.every(isEntry);
}

function differenceIn(
  table: string,
  columns: ColumnProfile[],
  needsGower: boolean,
): [expression: string, comment: string] {
  const [{ isBits, width, name }] = columns;
  const rows = isBits || width ? `${table}.${asColumn(name)}` : `${table}${selectorOf(columns)}`;
  if (isBits) return [`tanimoto_distance(${rows})`, 'by the bits that they share'];
  if (!width && needsGower) return [`gower(${rows})`, 'from 0 to 1. gower takes numbers, text and gaps'];
  if (isEmbedding(columns)) return [`cosine_distance(${rows})`, 'by the angle between their vectors'];
  return [`euclidean(standardize(${rows}))`, 'with every column given the same say'];
}

export function differenceOn(table: string, columns: ColumnProfile[], hasGaps: boolean): Distance {
  const plain = columns.filter(({ width, isBits }) => !width && !isBits);
  const groups = [...columns.filter(({ width, isBits }) => width || isBits).map((one) => [one]), plain].filter(
    ({ length }) => length > 0,
  );
  // In a sum, gower's 0 to 1 is on the scale of the other terms.
  const needsGower = hasGaps || groups.length > 1 || plain.some(({ range }) => !range);
  const terms = groups.map((group) => differenceIn(table, group, needsGower));
  return {
    name: 'difference',
    expression: terms.map(([expression]) => expression).join(' + '),
    comment: `How different two rows are, ${terms.length > 1 ? 'summed over the kinds of column' : terms[0][1]}.`,
  };
}

/** On a globe the points are in space, where the straight line is near enough to the way round. */
function samplePoints({ kind, columns: [first, second] }: Reach): number[][] {
  const pairs = Array.from(first.sample ?? [], (value, row) => [value, second.sample?.[row] ?? Number.NaN]);
  const points = pairs.filter((pair) => pair.every(Number.isFinite));
  if (kind === 'plane') return points;
  return points.map((degrees) => {
    const [north, east] = degrees.map((angle) => (angle * Math.PI) / 180);
    const direction = [Math.cos(north) * Math.cos(east), Math.cos(north) * Math.sin(east), Math.sin(north)];
    return direction.map((part) => EARTH_RADIUS_KM * part);
  });
}

function quantile(values: Iterable<number>, share: number): number {
  const sorted = Float64Array.from(values)
    .filter((value) => value > 0)
    .sort();
  return sorted[Math.floor(share * (sorted.length - 1))] ?? 1;
}

const apart = (from: number[], to: number[]): number => Math.hypot(...to.map((part, axis) => part - from[axis]));

function roughRadius({ reach, theirs = reach }: Way, share: number, rowCount: number): number {
  const { kind, columns, siteCount = rowCount } = reach;
  if (kind === 'matrix')
    return quantile(
      columns.map(({ sample }) => quantile(sample ?? [], share)),
      0.5,
    );
  if (kind === 'pairs' || kind === 'roads') {
    const lengths = columns[2].sample ?? [];
    // On a thin network, the places within r roads of one grow about as r squared.
    const isThin = kind === 'roads' && rowCount < (share * siteCount ** 2) / 2;
    return isThin ? (quantile(lengths, 0.5) * Math.sqrt(share * siteCount)) / 2 : quantile(lengths, share);
  }
  const targets = samplePoints(theirs);
  return quantile(
    samplePoints(reach).map((from) =>
      quantile(
        targets.map((to) => apart(from, to)),
        share,
      ),
    ),
    0.5,
  );
}

/** A round radius within which a typical pick has this share of the targets. */
export const radiusReaching = (way: Way, share: number, rowCount: number): number =>
  Number(roughRadius(way, Math.min(1, share), rowCount).toPrecision(2));

/** A radius within which each target has some site, as far as the samples tell. */
export function radiusForAll({ reach, theirs, isTransposed }: Way): number {
  const { kind, columns } = reach;
  if (theirs) {
    const sites = samplePoints(reach);
    return 1.01 * Math.max(...samplePoints(theirs).map((to) => Math.min(...sites.map((from) => apart(from, to)))));
  }
  if (kind === 'matrix' && !isTransposed)
    return columns.reduce((most, { range }) => Math.max(most, range?.low ?? 0), 0);
  // Any one site reaches everyone within its longest trip.
  return (kind === 'matrix' ? columns : columns.slice(2)).reduce(
    (least, { range }) => Math.min(least, range?.high ?? least),
    Infinity,
  );
}
