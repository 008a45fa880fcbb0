import { formatNumber } from '../base/wording';
import type { ColumnProfile, Profile } from '../data/profile';
import { asColumn, asString } from '../syntax/words';

/** Writes a first `.wsm` file for a data file. */

export const AIMS = {
  representative: 'Rows that stand for all the others',
  diverse: 'Rows that differ from each other the most',
  covering: 'Rows that together reach as much as possible',
  predictive: 'Columns that best predict another column',
} as const;

export type Aim = keyof typeof AIMS;

const KM_PER_DEGREE = 111;

interface Shape {
  id?: ColumnProfile;
  numbers: ColumnProfile[];
  vectors?: ColumnProfile;
  /** Latitude, then longitude. */
  place?: ColumnProfile[];
  labels?: ColumnProfile;
}

function shapeOf({ columns, rowCount }: Profile): Shape {
  const id =
    columns.find(({ isUnique, name }) => isUnique && /^id$|[ _]id$/i.test(name)) ??
    columns.find(({ isUnique, range, isList }) => isUnique && !range && !isList);
  const numbers = columns.filter((column) => column !== id && column.range && column.range.low < column.range.high);
  const inDegrees = (name: RegExp, most: number): ColumnProfile | undefined =>
    numbers.find(
      (column) => name.test(column.name) && Math.max(-(column.range?.low ?? 0), column.range?.high ?? 0) <= most,
    );
  const [latitude, longitude] = [
    inDegrees(/(^|[ _])lat(itude)?($|[ _])/i, 90),
    inDegrees(/(^|[ _])(lon|lng|long|longitude)($|[ _])/i, 360),
  ];
  const words = columns.filter((column) => column !== id && !column.range && column.kinds > 1);
  const categories = words.filter(({ kinds }) => kinds < rowCount).sort((a, b) => b.kinds - a.kinds);
  const labels =
    words.find(({ isList }) => isList) ?? (numbers.every(({ hasYesOrNo }) => hasYesOrNo) ? categories[0] : undefined);
  const vectors = columns.find(({ width }) => width);
  return { id, numbers, vectors, place: latitude && longitude && [latitude, longitude], labels };
}

/** The aims that the columns allow, and the columns that could be predicted, the likeliest first. */
export function choicesFor(profile: Profile): { aims: Aim[]; targets: string[] } {
  const { numbers, vectors, labels } = shapeOf(profile);
  const hasDistance = numbers.length > 0 || vectors;
  const isPossible = {
    representative: hasDistance,
    diverse: hasDistance,
    covering: hasDistance || labels,
    predictive: numbers.length > 2,
  };
  return {
    aims: (Object.keys(AIMS) as Aim[]).filter((aim) => isPossible[aim]),
    targets: numbers.map(({ name }) => name).reverse(),
  };
}

/** The columns' names, with long runs of neighbours as `first..last`. */
function selectorOf(chosen: ColumnProfile[]): string {
  const runs: ColumnProfile[][] = [];
  for (const column of chosen) {
    if (runs.at(-1)?.at(-1)?.position === column.position - 1) runs[runs.length - 1].push(column);
    else runs.push([column]);
  }
  const written = runs.map((run) => run.map(({ name }) => asColumn(name)));
  return `[${written.map((names) => (names.length > 4 ? `${names[0]}..${names.at(-1)}` : names.join(', '))).join(', ')}]`;
}

const rounded = (value: number): string => formatNumber(value, 2).replaceAll(',', '');

function distanceLines({ place, vectors, numbers }: Shape, k: number): { lines: string[]; radius: string } {
  if (!place) {
    const width = vectors?.width ?? numbers.length;
    const radius = rounded(Math.sqrt(width) * Math.min(0.9, 2 / k ** (1 / width)));
    return {
      radius,
      lines: [
        '# How different two rows are. standardize gives every column the same say.',
        `let distance = euclidean(standardize(items${selectorOf(vectors ? [vectors] : numbers)}))`,
      ],
    };
  }
  const { low, high } = place[0].range as { low: number; high: number };
  const radius = rounded((KM_PER_DEGREE * (high - low)) / (4 * Math.sqrt(k)));
  return {
    radius,
    lines: ['# How far apart two rows are, in kilometres.', `let distance = haversine(items${selectorOf(place)})`],
  };
}

function bodyOf(
  aim: Aim,
  shape: Shape,
  rowCount: number,
  loaded: (used: ColumnProfile[]) => string,
  target?: string,
): { lines: string[]; k: number } {
  const k = Math.max(1, Math.min(10, Math.floor(rowCount / 3)));
  if (aim === 'predictive') {
    const predicted = shape.numbers.find(({ name }) => name === target) ?? shape.numbers[shape.numbers.length - 1];
    const candidates = shape.numbers.filter((column) => column !== predicted);
    const lines = [
      `let data = ${loaded(shape.numbers)}`,
      `ground predictors = columns(data${selectorOf(candidates)})`,
      '',
      "# The share of the target's variance that a linear fit explains.",
      `let score = r_squared(predictors, target: data.${asColumn(predicted.name)}, ridge: 0.01)`,
    ];
    return { lines, k: Math.min(5, Math.ceil(candidates.length / 2)) };
  }
  if (aim === 'covering' && shape.labels) {
    return {
      k,
      lines: [
        `ground items = ${loaded([])}`,
        '',
        '# How many different labels the picks have.',
        `let score = coverage(tags(items.${asColumn(shape.labels.name)}))`,
      ],
    };
  }
  const { lines, radius } = distanceLines(shape, k);
  const score = {
    representative: [
      '# High when every row has a pick close to it.',
      'let score = facility_location(closeness(distance))',
    ],
    diverse: ['# The sum of the distances between the picks.', 'let score = diversity(distance)'],
    covering: [
      '# How many rows are within the radius of a pick. Set the radius to suit you.',
      `let score = coverage(within(distance, radius: ${radius}))`,
    ],
  }[aim];
  return {
    k,
    lines: [
      `ground items = ${loaded(shape.place ?? (shape.vectors ? [shape.vectors] : shape.numbers))}`,
      '',
      ...lines,
      '',
      ...score,
    ],
  };
}

export function draftProblem(fileName: string, profile: Profile, aim: Aim, target?: string): string {
  const shape = shapeOf(profile);
  const load = `load(${asString(fileName)}${shape.id ? `, id: ${asString(shape.id.name)}` : ''})`;
  const loaded = (used: ColumnProfile[]): string =>
    used.some(({ hasMissing }) => hasMissing) ? `drop_missing(${load}${selectorOf(used)})` : load;
  const { lines, k } = bodyOf(aim, shape, profile.rowCount, loaded, target);
  const ending = [
    '# k is how many to pick. Click "Run greedy" or "Solve" below, then "Report".',
    `maximize score with k = ${k}, algorithm = "greedy"`,
  ];
  return [`# ${AIMS[aim]}.`, ...lines, '', ...ending, ''].join('\n');
}
