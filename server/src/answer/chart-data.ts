import { unlessFault } from '../base/diagnostic';
import { countWork } from '../base/work';
import { unpackLists } from '../data/list-columns';
import type { Column } from '../data/table';
import { numbersTogether } from '../data/vectors';
import { addLine, dot } from '../engine/matrices/matrix';
import { vectorsOf } from '../library/vectors';
import type { ProblemStatement } from '../model/problem';

const MOST_POINTS = 4000;
const MOST_ROWS_TO_FIT = 400;
const MOST_MATRIX_SIDE = 2000;
const POWER_STEPS = 40;

/** Where the items are drawn. `others` is a sample of them, as x, y, x, y, …. */
export interface Scatter {
  axes: [string, string];
  kind: 'globe' | 'plane' | 'components';
  others: number[];
  picks: [number, number][];
}

/** Each item as a vector. */
interface Embedding {
  names: string[];
  vectorOf(item: number): Float64Array;
  /** The columns are in unrelated units, so each is standardised first. */
  isMixed?: boolean;
}

function ofColumns(columns: Column[], isMixed = false): Embedding {
  const sources = numbersTogether(columns);
  return {
    names: columns.map(({ name }) => name),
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

/** The objective's own points; else the ground set's numbers; else the rows of its matrix. */
function embeddingOf({ objective, ground }: ProblemStatement): Embedding | undefined {
  const { points, matrix } = objective.geometry;
  const { count } = ground.items.ids();
  if (points && points.columns().length > 1) return ofColumns(points.columns());
  const numeric = vectorsOf(ground)
    .columns()
    .flatMap((column) => unlessFault(() => unpackLists(column, count)) ?? [])
    .filter((column) => isAllNumbers(column, count));
  if (numeric.length > 1) return ofColumns(numeric, true);
  const rows = matrix?.();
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
  return { names: [column.name, 'row'], vectorOf: (item) => Float64Array.of(vectorOf(item)[0], item + 1) };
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

export function scatterOf(problem: ProblemStatement, selected: readonly number[]): Scatter | undefined {
  const embedding = embeddingOf(problem);
  if (!embedding) return undefined;
  const { names, vectorOf, isMixed = false } = embedding;
  const { count } = problem.ground.items.ids();
  const kind = problem.objective.geometry.isGlobe ? 'globe' : names.length === 2 ? 'plane' : 'components';
  const project =
    kind === 'components' ? principalComponents(sampleOf(count, MOST_ROWS_TO_FIT).map(vectorOf), isMixed) : undefined;
  const place = (item: number): [number, number] => {
    const vector = vectorOf(item);
    countWork(10 * vector.length);
    const [x, y] = project?.(vector) ?? (kind === 'globe' ? [vector[1], vector[0]] : vector);
    return [Number(x.toPrecision(9)), Number(y.toPrecision(9))];
  };
  const axes = {
    globe: [names[1], names[0]],
    plane: names,
    components: ['first principal component', 'second principal component'],
  }[kind];
  return {
    kind,
    axes: axes as [string, string],
    others: sampleOf(count, MOST_POINTS).flatMap(place),
    picks: selected.map(place),
  };
}
