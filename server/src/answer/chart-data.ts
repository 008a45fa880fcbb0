import { unlessFault } from '../base/diagnostic';
import { wordsOf } from '../base/wording';
import { countWork } from '../base/work';
import { unpackLists } from '../data/cells/list-columns';
import { numbersTogether } from '../data/cells/vectors';
import { type Column, quantityName } from '../data/table';
import { addLine, dot } from '../engine/matrices/matrix';
import { PointMatrix } from '../engine/matrices/points/points';
import { isCombination } from '../library/matrices/readings';
import type { Geometry, Service, TableValue, Vectors } from '../library/values';
import type { ProblemStatement } from '../model/problem';
import { targetsTable } from './nouns';
import { outlinesOf } from './outlines';
import type { Question } from './question';
import { serviceOf } from './served';

const MOST_POINTS = 250_000;
/** Long vectors are slow to project, so fewer of them are drawn. */
const MOST_NUMBERS_TO_PROJECT = 8_000_000;
const LEAST_SAMPLE = 4000;
const MOST_ROWS_TO_FIT = 400;
const MOST_MATRIX_SIDE = 2000;
const POWER_STEPS = 40;

/** The items or the targets, or a sample of them. */
export interface Dots {
  /** How many there are in all. */
  count: number;
  rows: Int32Array;
  /** x, y, x, y, … */
  xy: Float64Array;
}

/** Where things are drawn. On a globe, x is the longitude. */
export interface Scatter {
  axes: [string, string];
  kind: 'globe' | 'plane' | 'components';
  /** The axes are in unrelated units, so each has its own scale. */
  isStretched: boolean;
  /** Left out where they are the targets. */
  items?: Dots;
  /** Of the items that are drawn, as such or as targets. */
  ids: string[];
  /** Where their places are known. */
  targets?: Dots;
  /** Of the picks of each plan that is shown, by their ids. */
  places: Map<string, [number, number]>;
  /** The problem's distances are between just these two coordinates. */
  isMap: boolean;
  /** Within it a pick serves: in km on a globe, and else in the axes' unit. */
  radius?: { length: number; isDiamond: boolean };
  outlines?: Float32Array;
}

/** Each item as a vector. */
interface Embedding {
  names: string[];
  vectorOf(item: number): Float64Array;
  /** The columns are in unrelated units, so each is standardised first. */
  isMixed?: boolean;
  /** The vectors are latitude, then longitude. */
  isGlobe?: boolean;
  /** For targets that have points of their own in the same space. */
  targetOf?(target: number): Float64Array;
  /** Of the problem's own points, where it is made from them. */
  key?: string;
  isMap?: boolean;
}

function ofColumns(columns: Column[], isMixed = false): Embedding {
  const sources = numbersTogether(columns);
  return {
    names: columns.map(quantityName),
    vectorOf: (item) => Float64Array.from(sources, ({ values, offset, stride }) => values[offset + item * stride]),
    isMixed,
  };
}

function isAllNumbers(column: Column, rowCount: number): boolean {
  const numbers = unlessFault(column.numbers);
  if (!numbers) return false;
  for (let row = 0; row < rowCount; row++)
    if (!Number.isFinite(numbers.values[numbers.offset + row * numbers.stride])) return false;
  return true;
}

/** The one column that has each of these words in its name, if all their cells are numbers. */
function calledLike(columns: Column[], count: number, ...patterns: RegExp[]): Column[] | undefined {
  const found = patterns.map((pattern) =>
    columns.filter(({ name }) => wordsOf(name).some((word) => pattern.test(word))),
  );
  const isClear = found.every(({ length }) => length === 1) && new Set(found.flat()).size === patterns.length;
  return isClear && found.flat().every((column) => isAllNumbers(column, count)) ? found.flat() : undefined;
}

/** The columns that are called latitude and longitude, if their cells are degrees. */
function onGlobe(columns: Column[], count: number): Embedding | undefined {
  const pair = calledLike(columns, count, /^lat(itude)?$/, /^(lon|lng|long|longitude)$/);
  const embedding = pair && ofColumns(pair);
  for (let item = 0; embedding && item < count; item++) {
    const [latitude, longitude] = embedding.vectorOf(item);
    if (Math.abs(latitude) > 90 || Math.abs(longitude) > 360) return undefined;
  }
  return embedding && { ...embedding, isGlobe: true };
}

/** Standardised coordinates keep their names, but are no places. A join can bring them among the original columns. */
const unscaledColumns = (table: TableValue): Column[] =>
  table.original().filter(({ isStandardized }) => !isStandardized);

/** A table's own coordinates, known by their names. */
function onGround(table: TableValue): Embedding | undefined {
  const [columns, { count }] = [unscaledColumns(table), table.items.ids()];
  const axes = columns.filter(({ name }) => /^(x|y|easting|northing)$/i.test(name));
  const pair = calledLike(axes, count, /^(x|easting)$/, /^(y|northing)$/);
  return onGlobe(columns, count) ?? (pair && ofColumns(pair));
}

function ofPoints({ isGlobe }: Geometry, points: Vectors, service: Service | undefined, count: number): Embedding {
  const columns = points.columns();
  const { points: servers, targets } = service?.geometry ?? {};
  const targetColumns = servers?.key === points.key ? targets?.columns() : undefined;
  const unscaled = unscaledColumns(points.table);
  const named = !isGlobe && columns.length === 2 && columns.every((one) => unscaled.includes(one));
  const globe = named ? onGlobe(columns, count) : undefined;
  const isSwapped = globe !== undefined && globe.names[0] !== columns[0].name;
  return {
    ...(globe ?? { ...ofColumns(columns), isGlobe }),
    isMap: isGlobe || named,
    // Degrees that serve as a plane give no radius in km.
    key: globe ? undefined : points.key,
    targetOf: targetColumns && ofColumns(isSwapped ? targetColumns.toReversed() : targetColumns).vectorOf,
  };
}

/** The columns of numbers of the ground set that the problem names. */
function columnsInUse({ written, ground }: ProblemStatement): Column[] {
  const { key, ids } = ground.items;
  const named = written.values().flatMap((value) => {
    if (value.type === 'column') return value.table.items.key === key && !value.isDerived ? value.column() : [];
    return value.type === 'table' && value.selectors && value.items.key === key ? value.columns() : [];
  });
  return [...new Map(named.map((column) => [column.name, column])).values()]
    .flatMap((column) => unlessFault(() => unpackLists(column, ids().count)) ?? [])
    .filter((column) => isAllNumbers(column, ids().count));
}

/** The problem's own points; else the ground set's coordinates, or the columns in use; else the rows of its matrix. */
function embeddingOf(problem: ProblemStatement, service: Service | undefined): Embedding | undefined {
  const { objective, comparisons, shown, ground } = problem;
  const { count } = ground.items.ids();
  const others = [...comparisons.map(({ limited }) => limited), ...shown].map(({ value }) => value.geometry);
  const geometries = [
    ...(service?.geometry.isGlobe ? [service.geometry] : []),
    objective.geometry,
    service?.geometry ?? {},
    ...others,
  ];
  const widthOf = ({ points }: Geometry): number => points?.columns().length ?? 0;
  const geometry = geometries.find((one) => widthOf(one) === 2) ?? geometries.find((one) => widthOf(one) > 1);
  if (geometry?.points) return ofPoints(geometry, geometry.points, service, count);
  const own = onGround(ground);
  const table = service && !service.data().isPositional ? targetsTable(problem, service)?.table : undefined;
  const theirs = own && table && table.items.key !== ground.items.key ? onGround(table) : undefined;
  if (own) return { ...own, targetOf: theirs?.isGlobe === own.isGlobe ? theirs?.vectorOf : undefined };
  const numeric = columnsInUse(problem);
  if (numeric.length > 1) return ofColumns(numeric, true);
  const rows = objective.geometry.matrix?.();
  if (!rows || rows.columns < 2 || rows.columns > MOST_MATRIX_SIDE)
    return numeric.length === 1 ? alongRows(numeric[0]) : undefined;
  return {
    names: [],
    vectorOf(item) {
      const vector = new Float64Array(rows.columns);
      addLine(vector, rows.row(item), 1);
      return vector;
    },
  };
}

function alongRows(column: Column): Embedding {
  const { vectorOf } = ofColumns([column]);
  return {
    names: [quantityName(column), 'row'],
    isMixed: true,
    vectorOf: (item) => Float64Array.of(vectorOf(item)[0], item + 1),
  };
}

/** Spread evenly but not periodically, since rows often repeat a pattern. */
function sampleOf(count: number, most: number): number[] {
  const golden = (Math.sqrt(5) - 1) / 2;
  return Array.from({ length: Math.min(count, most) }, (_, at) =>
    count <= most ? at : Math.floor(((at + ((at * golden) % 1)) * count) / most),
  );
}

/** A map onto the two directions in which a sample of the vectors varies the most, by the power method. */
function principalComponents(sample: Float64Array[], isMixed: boolean): (vector: Float64Array) => [number, number] {
  const meanOf = (term: (vector: Float64Array, axis: number) => number): Float64Array =>
    sample[0].map((_, axis) => sample.reduce((sum, vector) => sum + term(vector, axis), 0) / sample.length);
  const mean = meanOf((vector, axis) => vector[axis]);
  const scale = meanOf((vector, axis) => (vector[axis] - mean[axis]) ** 2).map((variance) =>
    isMixed ? Math.sqrt(variance) || 1 : 1,
  );
  const centred = (vector: Float64Array): Float64Array =>
    vector.map((value, axis) => (value - mean[axis]) / scale[axis]);
  const rows = sample.map(centred);
  const axes = [1, 2].map((turn) => {
    let axis = mean.map((_, at) => Math.sin(turn * (at + 1)));
    for (let step = 0; step < POWER_STEPS; step++) {
      const next = new Float64Array(axis.length);
      for (const values of rows) addLine(next, { values, indices: undefined }, dot(values, axis));
      const length = Math.sqrt(dot(next, next)) || 1;
      axis = next.map((value) => value / length);
    }
    for (const row of rows) addLine(row, { values: axis, indices: undefined }, -dot(row, axis));
    return axis;
  });
  return (vector) => axes.map((axis) => dot(centred(vector), axis)) as [number, number];
}

/** The first radius that is a circle or a diamond on these axes. */
function radiusOn({ key }: Embedding, radii: Question['radii']): Scatter['radius'] {
  return radii.flatMap(({ radius: length, distances }) => {
    const { matrix } = distances.data();
    const isDrawn = key !== undefined && distances.geometry.points?.key === key && !isCombination(distances);
    const metric = isDrawn && matrix instanceof PointMatrix ? matrix.space.metric : '';
    return ['haversine', 'euclidean', 'manhattan'].includes(metric)
      ? { length, isDiamond: metric === 'manhattan' }
      : [];
  })[0];
}

export function scatterOf(
  problem: ProblemStatement,
  selected: readonly number[],
  radii: Question['radii'],
): Scatter | undefined {
  const service = serviceOf(problem);
  const embedding = embeddingOf(problem, service);
  if (!embedding) return undefined;
  const { names, vectorOf, targetOf, isGlobe, isMixed = false } = embedding;
  const { items } = problem.ground;
  const ids = items.ids();
  const kind = isGlobe ? 'globe' : names.length === 2 ? 'plane' : 'components';
  const project =
    kind === 'components'
      ? principalComponents(sampleOf(ids.count, MOST_ROWS_TO_FIT).map(vectorOf), isMixed)
      : undefined;
  const place = (vector: Float64Array): [number, number] => {
    countWork(10 * vector.length);
    return project?.(vector) ?? (isGlobe ? [vector[1], vector[0]] : [vector[0], vector[1]]);
  };
  const most = Math.min(MOST_POINTS, Math.max(LEAST_SAMPLE, Math.floor(MOST_NUMBERS_TO_PROJECT / vectorOf(0).length)));
  const dotsOf = (count: number, pointOf: Embedding['vectorOf']): Dots => {
    const rows = Int32Array.from(sampleOf(count, most));
    const xy = new Float64Array(2 * rows.length);
    for (const [at, row] of rows.entries()) xy.set(place(pointOf(row)), 2 * at);
    return { count, rows, xy };
  };
  const data = service?.data();
  const areTargetsItems =
    data !== undefined &&
    (targetOf
      ? service?.geometry.points !== undefined && service.geometry.targets?.key === service.geometry.points.key
      : data.targets === items.key || data.isBetweenItems === true);
  const own = dotsOf(ids.count, vectorOf);
  const axes = {
    globe: [names[1], names[0]],
    plane: names,
    components: ['first principal component', 'second principal component'],
  }[kind];
  return {
    kind,
    axes: axes as [string, string],
    isStretched: kind === 'plane' && isMixed,
    items: areTargetsItems ? undefined : own,
    ids: Array.from(own.rows, (row) => ids.at(row)),
    targets: areTargetsItems ? own : data && targetOf && dotsOf(data.matrix.columns, targetOf),
    places: new Map(selected.map((item) => [ids.at(item), place(vectorOf(item))])),
    isMap: embedding.isMap === true,
    radius: kind === 'components' ? undefined : radiusOn(embedding, radii),
    outlines: kind === 'globe' ? outlinesOf(problem) : undefined,
  };
}
