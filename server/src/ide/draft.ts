import { Fault } from '../base/diagnostic';
import { count, formatNumber, plural, shortened } from '../base/wording';
import type { ColumnProfile, Profile } from '../data/profile';
import { asColumn, asString } from '../syntax/words';
import { AIMS, aimsFor, hasFewLevels, outcomes, reachesFor } from './aims';
import { type Distance, differenceOn, distanceOn, radiusReaching, selectorOf } from './draft-distance';
import { type Answers, type Choice, type Draft, Interview, type Question } from './interview';
import { distinctRows, isCalled, isPlace, type Reach, rowsWithGaps, type Shape, shapeOf } from './table-shape';

/** Writes a first `.wsm` file for a data file, from the answers to a few questions. */

const USUAL_PICKS = 10;
/** Up to this many columns without gaps are kept beside the picks when rows are dropped. */
const MOST_CARRIED_COLUMNS = 20;
/** Rows with gaps are left out up to this share, since a row with few cells looks like every other. */
const MOST_DROPPED_SHARE = 0.1;
const HEADCOUNT = /^(population|pop|people|residents|inhabitants|households|demand|customers|weight)$/;
const COST = /^(cost|rent|risk|error|loss)$/;

const REACH_NOTES = {
  globe: 'kilometres, as the crow flies',
  plane: 'straight lines, in these units',
  labels: 'a pick reaches the labels that it lists',
  pairs: 'one way: a site, one whom it can serve, and how far that is',
  roads: 'roads that go both ways, and join up into longer trips',
  matrix: 'a table of distances',
};

const usualPicks = (size: number): number => Math.min(USUAL_PICKS, Math.floor(size / 3));
const nameOf = ({ name }: ColumnProfile): string => shortened(name);
const cellsOf = ({ name }: ColumnProfile, table = 'items'): string => `${table}.${asColumn(name)}`;
const inOrder = (columns: ColumnProfile[]): ColumnProfile[] =>
  [...new Set(columns)].sort((a, b) => a.position - b.position);
const defining = ({ name, expression, comment }: Distance): string[] => [`# ${comment}`, `let ${name} = ${expression}`];
const weighted = (weight?: ColumnProfile): string => (weight ? `, weight: ${cellsOf(weight)}` : '');

function shown(column: ColumnProfile): Omit<Choice, 'value'> {
  const { range, example, isPadded } = column;
  const isSpan = range && !isPadded;
  const note = isSpan
    ? `${formatNumber(range.low)} to ${formatNumber(range.high)}`
    : `such as ${shortened(example, 30)}`;
  return { label: nameOf(column), note };
}

/** Each method asks its questions in order, and gives the paragraphs of a file. */
class Drafter {
  constructor(
    private readonly file: string,
    private readonly shape: Shape,
    private readonly interview: Interview,
  ) {}

  nearest(reaches: Reach[]): string[][] {
    const { setup, name, weight, size } = this.sites(reaches, true);
    const k = this.howMany(size);
    const objective = `minimize total_distance(${name}${weighted(weight)}) with k = ${k}`;
    const counted = weight ? `, weighted by ${nameOf(weight)}` : '';
    return [
      [`# ${plural(k, 'site')}, as near to everyone as possible.`],
      ...setup,
      [`# The sum of the distances to the nearest pick${counted}. k is how many to pick.`, objective],
    ];
  }

  farthest(reaches: Reach[]): string[][] {
    const { setup, name, size } = this.sites(reaches, false);
    const k = this.howMany(size);
    return [
      [`# ${plural(k, 'site')}, so that no one is too far from one.`],
      ...setup,
      [
        '# The longest distance to a nearest pick. k is how many to pick.',
        `minimize max_distance(${name}) with k = ${k}`,
      ],
    ];
  }

  reach(reaches: Reach[]): string[][] {
    const { setup, name, weight, size, reach } = this.sites(reaches, true);
    const k = this.howMany(size);
    const isLabels = reach.kind === 'labels';
    // With this share each, the picks reach most targets but not all, so the choice matters.
    const reached = isLabels ? name : `within(${name}, radius: ${this.radius(reach, 0.6 / k)})`;
    const meaning = isLabels ? 'How many labels the picks have' : 'How many are within the radius of a pick';
    return [
      [`# ${plural(k, isLabels ? 'row' : 'site')}, to reach as many ${isLabels ? 'labels ' : ''}as possible.`],
      ...setup,
      [
        `# ${meaning}${weight ? `, weighted by ${nameOf(weight)}` : ''}. k is how many to pick.`,
        `maximize coverage(${reached}${weighted(weight)}) with k = ${k}, algorithm = "greedy"`,
      ],
    ];
  }

  fewest(reaches: Reach[]): string[][] {
    const { setup, name, reach } = this.sites(reaches, false);
    // Every row is a candidate and reaches itself, so any radius is feasible.
    const [title, meaning, constraint] =
      reach.kind === 'labels'
        ? ['rows that have every label', 'Each label needs one pick that has it', `each(${name}) >= 1`]
        : [
            'sites that reach everyone',
            'No one may be farther than this from a pick',
            `max_distance(${name}) <= ${this.radius(reach, 0.25)}`,
          ];
    return [
      [`# The fewest ${title}.`],
      ...setup,
      [`# size is the number of picks. ${meaning}.`, `minimize size with ${constraint}`],
    ];
  }

  different(): string[][] {
    const { setup, name, size, columns } = this.likeness(false);
    // Beyond the rows that differ, two picks must be twins, and then every set is as good as any other.
    const distinct = distinctRows(columns) ?? size;
    const k = this.howMany(size, 2, 'rows', Math.min(usualPicks(size), distinct));
    return [
      [`# ${plural(k, 'row')} that differ from each other as much as possible.`],
      ...setup,
      [
        '# How far apart the two most alike picks are. k is how many to pick.',
        `maximize min_distance(${name}) with k = ${k}`,
      ],
    ];
  }

  representative(): string[][] {
    const { setup, name, weight, size } = this.likeness(true);
    const k = this.howMany(size);
    return [
      [`# ${plural(k, 'row')} to stand for all the others.`],
      ...setup,
      [
        '# How far each row is from the pick most like it, summed. k is how many to pick.',
        `minimize total_distance(${name}${weighted(weight)}) with k = ${k}`,
      ],
    ];
  }

  predictors(): string[][] {
    const { numbers, measurements, categories, rowCount } = this.shape;
    const target = this.interview.one('target', 'Which column should be predicted?', outcomes(this.shape), shown);
    const others = (columns: ColumnProfile[]): ColumnProfile[] => inOrder(columns).filter((one) => one !== target);
    const offered = others([...numbers, ...categories]);
    const likely = others([...measurements, ...categories.filter(hasFewLevels)]);
    const full = likely.filter(({ gaps }) => !gaps);
    const losesMany = rowsWithGaps([...likely, target]) > rowCount / 4;
    const ticked = losesMany && full.length > 1 ? full : likely;
    const question = { key: 'columns', prompt: 'Which columns may be used to predict it?', least: 2 };
    const candidates = this.interview.choose(question, offered, ticked, shown);
    const k = this.howMany(candidates.length, 1, 'columns', Math.min(5, Math.ceil(candidates.length / 2)));
    return [
      [`# ${plural(k, 'column')} to predict ${nameOf(target)} as well as possible.`],
      [
        ...this.loading('let data', undefined, [...candidates, target]),
        `ground predictors = columns(data${selectorOf(candidates)})`,
      ],
      [
        '# The share of its variance that a linear fit explains. The ridge steadies a fit on look-alike columns.',
        `let explained = r_squared(predictors, target: ${cellsOf(target, 'data')}, ridge: 0.001)`,
      ],
      ['# k is how many to pick.', `maximize explained with k = ${k}, algorithm = "greedy"`],
    ];
  }

  total(): string[][] {
    const column = this.interview.one('columns', 'Which column should be added up?', outcomes(this.shape), shown);
    const ends = isCalled(column, COST) ? ['lowest', 'highest'] : ['highest', 'lowest'];
    const end = this.interview.one('sense', 'Which total is the best?', ends, (one) => ({ label: `The ${one}` }));
    const setup = this.loading('ground items', this.id(), [column]);
    const k = this.howMany(this.shape.rowCount - rowsWithGaps([column]));
    const total = `total(${cellsOf(column)})`;
    // With "up to k", a row that worsens the total would be left out.
    const isUpTo = end === 'highest' && (column.range?.low ?? 0) >= 0;
    return [
      [`# ${plural(k, 'row')} with the ${end} total of ${nameOf(column)}.`],
      setup,
      [
        '# To add a budget, write a comma and then total(items.COLUMN) <= 100.',
        `${end === 'highest' ? 'maximize' : 'minimize'} ${total} with ${isUpTo ? `k = ${k}, algorithm = "greedy"` : `size == ${k}`}`,
      ],
    ];
  }

  private sites(reaches: Reach[], isWeighted: boolean): Setup & { reach: Reach } {
    const reach = this.interview.one('columns', 'Which columns say what is near what?', reaches, (one) => ({
      label: one.kind === 'matrix' ? 'All of them' : one.columns.map(nameOf).join(', '),
      note: REACH_NOTES[one.kind],
    }));
    if (reach.siteCount !== undefined) {
      const [from, to, length] = reach.columns.map((column) => cellsOf(column, 'routes'));
      const [sites, measure, comment] =
        reach.kind === 'roads'
          ? [`${from}, ${to}`, 'shortest_paths', 'The shortest way along the routes, which go both ways.']
          : [from, 'links', 'A pair that is not listed is out of reach.'];
      const setup = [
        [...this.loading('let routes', undefined, []), `ground sites = distinct(${sites})`],
        defining({ name: 'distance', expression: `${measure}(sites, ${from}, ${to}, weight: ${length})`, comment }),
      ];
      return { reach, setup, name: 'distance', size: reach.siteCount };
    }
    if (reach.kind !== 'labels')
      return { reach, ...this.setup(distanceOn(reach), reach.columns, [], isWeighted && 'suggested') };
    const [list] = reach.columns;
    const expression = `tags(${cellsOf(list)}${list.separator === ';' ? '' : `, separator: "${list.separator}"`})`;
    const labels = { name: 'labels', expression, comment: 'Which labels each row has.' };
    return { reach, ...this.setup(labels, [], [list], false) };
  }

  private likeness(isWeighted: boolean): Setup & { columns: ColumnProfile[] } {
    const { numbers, measurements, categories, vectors, reaches, rowCount } = this.shape;
    const places = reaches.filter(isPlace);
    const offered = inOrder([...numbers, ...categories, ...vectors]);
    const described = [...measurements, ...categories.filter(hasFewLevels)];
    const ticked = [
      vectors.slice(0, 1),
      measurements.length < 2 ? (places[0]?.columns ?? []) : [],
      described,
      categories,
    ];
    const question = { key: 'columns', prompt: 'Which columns make rows alike or different?', least: 1 };
    const columns = this.interview.choose(question, offered, ticked.find(({ length }) => length > 0) ?? [], shown);
    const weighing = isWeighted && 'offered';
    const place = places.find((one) => columns.length === 2 && one.columns.every((axis) => columns.includes(axis)));
    if (place) return { columns, ...this.setup(distanceOn(place), columns, [], weighing) };
    const keepsGaps = rowsWithGaps(columns) > MOST_DROPPED_SHARE * rowCount;
    const filled = keepsGaps ? columns.filter((column) => vectors.includes(column)) : columns;
    return { columns, ...this.setup(differenceOn(columns, keepsGaps), filled, columns, weighing) };
  }

  private setup(
    distance: Distance,
    filled: ColumnProfile[],
    alsoUsed: ColumnProfile[],
    weighing: 'suggested' | 'offered' | false,
  ): Setup {
    const id = this.id();
    const weight = weighing ? this.weight(weighing === 'suggested') : undefined;
    const needed = weight ? [...filled, weight] : filled;
    const loses = rowsWithGaps(needed) > 0;
    return {
      setup: [this.loading('ground items', id, needed, alsoUsed), defining(distance)],
      name: distance.name,
      weight,
      size: this.shape.rowCount - (loses ? rowsWithGaps([...needed, ...alsoUsed]) : 0),
    };
  }

  private id(): ColumnProfile | undefined {
    const { ids, title } = this.shape;
    // A matrix finds its columns by these ids.
    if (ids.length === 0 || this.shape.reaches[0]?.kind === 'matrix') return ids[0];
    return this.interview.one(
      'id',
      'Which column names a row? No two rows may share it.',
      [...ids, undefined],
      (id) => {
        const beside = title && title !== id ? `, with ${nameOf(title)} beside it` : '';
        return id
          ? { label: nameOf(id), note: `such as ${shortened(id.example, 30)}${beside}` }
          : { label: 'None', note: `row numbers${beside}` };
      },
    );
  }

  private weight(isSuggested: boolean): ColumnProfile | undefined {
    const weights = this.shape.measurements.filter(({ range }) => range && range.low >= 0);
    if (weights.length === 0) return undefined;
    const likely = isSuggested ? weights.filter((column) => isCalled(column, HEADCOUNT)) : [];
    const options = [...new Set([...likely, undefined, ...weights])];
    return this.interview.one('weight', 'Do some rows count for more, as by their population?', options, (weight) =>
      weight ? { ...shown(weight), label: `By ${nameOf(weight)}` } : { label: 'No', note: 'every row counts the same' },
    );
  }

  private howMany(size: number, least = 1, noun = 'rows', usual = usualPicks(size)): number {
    const prompt = `How many of the ${count(size)}${noun === 'rows' ? '' : ` ${noun}`} should be picked?`;
    return this.interview.number('k', prompt, Math.max(least, usual), [least, Math.max(least, size)]);
  }

  private radius(reach: Reach, share: number): number {
    const unit = reach.kind === 'globe' ? 'kilometres' : "the table's own units";
    return this.interview.number(
      'radius',
      `How far does a pick reach, in ${unit}?`,
      radiusReaching(reach, share, this.shape.rowCount),
    );
  }

  /** Rows with a gap in a `filled` column are left out. */
  private loading(
    start: string,
    id: ColumnProfile | undefined,
    filled: ColumnProfile[],
    alsoUsed: ColumnProfile[] = [],
  ): string[] {
    const load = `load(${asString(this.file)}${id ? `, id: ${asString(id.name)}` : ''})`;
    if (rowsWithGaps(filled) === 0) return [`${start} = ${load}`];
    const { title, full } = this.shape;
    const carried = full.filter((one) => one !== id && (one === title || full.length <= MOST_CARRIED_COLUMNS));
    const kept = inOrder([...filled, ...alsoUsed, ...carried]);
    return [
      `let all = ${load}`,
      `# Rows with a gap in these columns are left out: ${count(rowsWithGaps(kept))} of ${count(this.shape.rowCount)}.`,
      `${start} = drop_missing(all${selectorOf(kept)})`,
    ];
  }
}

interface Setup {
  setup: string[][];
  /** Of the matrix. */
  name: string;
  weight?: ColumnProfile;
  /** How many there are to pick from. */
  size: number;
}

/** The first question that has no answer yet, or else the file. */
export function nextStep(file: string, profile: Profile, answers: Answers): Question | Draft {
  const [shape, interview] = [shapeOf(profile), new Interview(answers)];
  const aims = aimsFor(shape);
  if (aims.length === 0)
    throw new Fault('bad-data', `${file} has no measurements, coordinates or labels that tell its rows apart.`);
  const aim = interview.one('aim', 'What should the picks be?', aims, (one) => AIMS[one]);
  if (interview.open) return interview.open;
  const [title, ...paragraphs] = new Drafter(file, shape, interview)[aim](reachesFor(aim, shape));
  const advice = '# Click Solve above the last line for the best picks, and then Report to see them.';
  const text = [[...title, advice], ...paragraphs].map((lines) => `${lines.join('\n')}\n`).join('\n');
  return interview.open ?? { aim, text };
}
