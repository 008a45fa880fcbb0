/** The aims that compare the rows, or the columns, of one table. Each method asks its questions in order. */

import { plural } from '../../base/wording';
import type { ColumnProfile } from '../../data/profile';
import type { DataTable } from '../../data/survey';
import { hasFewLevels, outcomes } from './aims';
import type { Distance } from './distances';
import { defining, differenceOn, distanceOn, selectorOf } from './distances';
import { DraftTable, nameOf, nounOf, shown } from './draft-table';
import type { Interview } from './interview';
import { distinctRows, isCalled, isPlace, rowsWithGaps } from './table-shape';
import type { Paragraphs } from './usual-questions';
import { askHowMany, askId, askWeight, usualPicks } from './usual-questions';

/** Rows with gaps are left out up to this share, since a row with few cells looks like every other. */
const MOST_DROPPED_SHARE = 0.1;

const inOrder = (columns: ColumnProfile[]): ColumnProfile[] =>
  [...new Set(columns)].sort((a, b) => a.position - b.position);

export class RowAims {
  private readonly items: DraftTable;

  constructor(
    private readonly table: DataTable,
    private readonly interview: Interview,
  ) {
    this.items = new DraftTable(table, nounOf(table) ?? 'items');
  }

  different(): Paragraphs {
    const { items, interview } = this;
    const { distance, columns } = this.likeness();
    // Beyond the rows that differ, two picks must be twins, and then every set is as good as any other.
    const distinct = distinctRows(columns) ?? items.size;
    const k = askHowMany(interview, items.size, items.name, Math.min(usualPicks(items.size), distinct), 2);
    return [
      [`# ${plural(k, 'row')} that differ from each other as much as possible.`],
      items.loading('ground'),
      defining(distance),
      [
        '# How far apart the two most alike picks are. k is how many to pick.',
        `maximize min_distance(${distance.name}) with k = ${k}`,
      ],
    ];
  }

  representative(): Paragraphs {
    const { items, interview } = this;
    const { distance } = this.likeness();
    const weight = askWeight(interview, items, false);
    const weighted = weight ? `, weight: ${items.filled(weight, '')}` : '';
    const k = askHowMany(interview, items.size, items.name);
    return [
      [`# ${plural(k, 'row')} to stand for all the others.`],
      items.loading('ground'),
      defining(distance),
      [
        '# How far each row is from the pick most like it, summed. k is how many to pick.',
        `minimize total_distance(${distance.name}${weighted}) with k = ${k}`,
      ],
    ];
  }

  predictors(): Paragraphs {
    const { interview } = this;
    const data = new DraftTable(this.table, nounOf(this.table) ?? 'data');
    const { numbers, measurements, categories, rowCount } = data.shape;
    const target = interview.one('target', 'Which column should be predicted?', outcomes(data.shape), shown);
    const others = (columns: ColumnProfile[]): ColumnProfile[] => inOrder(columns).filter((one) => one !== target);
    const offered = others([...numbers, ...categories]);
    const likely = others([...measurements, ...categories.filter(hasFewLevels)]);
    const full = likely.filter(({ gaps }) => !gaps);
    const losesMany = rowsWithGaps([...likely, target]) > rowCount / 4;
    const ticked = losesMany && full.length > 1 ? full : likely;
    const question = { key: 'columns', prompt: 'Which columns may be used to predict it?', least: 2 };
    const candidates = interview.choose(question, offered, ticked, shown);
    const k = askHowMany(interview, candidates.length, 'columns', Math.min(5, Math.ceil(candidates.length / 2)));
    data.require(...candidates, target);
    return [
      [`# ${plural(k, 'column')} to predict ${nameOf(target)} as well as possible.`],
      [...data.loading('let'), `ground predictors = columns(${data.name}${selectorOf(candidates)})`],
      [
        '# The share of its variance that a linear fit explains. The ridge steadies a fit on look-alike columns.',
        `let explained = r_squared(predictors, target: ${data.cells(target)}, ridge: 0.001)`,
      ],
      ['# k is how many to pick.', `maximize explained with k = ${k}, algorithm = "greedy"`],
    ];
  }

  total(): Paragraphs {
    const { items, interview } = this;
    const column = interview.one('columns', 'Which column should be added up?', outcomes(items.shape), shown);
    const ends = isCalled(column, /^(cost|rent|risk|error|loss)$/) ? ['lowest', 'highest'] : ['highest', 'lowest'];
    const end = interview.one('sense', 'Which total is the best?', ends, (one) => ({ label: `The ${one}` }));
    askId(interview, items);
    const total = `total(${items.filled(column, '')})`;
    const k = askHowMany(interview, items.size, items.name);
    // With "up to k", a row that worsens the total would be left out.
    const isUpTo = end === 'highest' && (column.range?.low ?? 0) >= 0;
    return [
      [`# ${plural(k, 'row')} with the ${end} total of ${nameOf(column)}.`],
      items.loading('ground'),
      [
        `# To add a budget, write a comma and then total(${items.name}.COLUMN) <= 100.`,
        `${end === 'highest' ? 'maximize' : 'minimize'} ${total} with ${isUpTo ? `k = ${k}, algorithm = "greedy"` : `size == ${k}`}`,
      ],
    ];
  }

  private likeness(): { distance: Distance; columns: ColumnProfile[] } {
    const { items, interview } = this;
    const { numbers, measurements, categories, vectors, reaches, rowCount } = items.shape;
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
    const columns = interview.choose(question, offered, ticked.find(({ length }) => length > 0) ?? [], shown);
    askId(interview, items);
    const place = places.find((one) => columns.length === 2 && one.columns.every((axis) => columns.includes(axis)));
    const keepsGaps = !place && rowsWithGaps(columns) > MOST_DROPPED_SHARE * rowCount;
    items.require(...(keepsGaps ? columns.filter((column) => vectors.includes(column)) : columns));
    return { columns, distance: place ? distanceOn(items, place) : differenceOn(items.name, columns, keepsGaps) };
  }
}
