import type { ColumnProfile } from '../../data/profile';
import type { SiteAim } from './site-aims';
import { isCalled, isPlace, type Shape } from './table-shape';
import type { Way } from './ways';

/** What people ask of a table, and whether a given table can serve it. */

/** A text column with more values than this is offered, but not ticked. */
const MOST_TICKED_LEVELS = 20;
const OUTCOME = /^(target|y|outcome|response|score|rating|value|profit|revenue|sales|price|salary)$/;

export const AIMS = {
  nearest: { label: 'Nearest to everyone', note: 'the least travel on average' },
  farthest: { label: 'No one too far', note: 'the longest trip as short as possible' },
  reach: { label: 'Reach the most', note: 'as many as possible in reach of a pick' },
  fewest: { label: 'Fewest that reach all', note: 'as few picks as it takes' },
  representative: { label: 'Most representative', note: 'rows that stand for all the others' },
  different: { label: 'Most different', note: 'rows of which no two are alike' },
  predictors: { label: 'Best predictors', note: 'columns that predict another column' },
  total: { label: 'Best total', note: 'rows with the highest or lowest sum of a column' },
};

export type Aim = keyof typeof AIMS;

export const hasFewLevels = ({ kinds }: ColumnProfile): boolean => kinds <= MOST_TICKED_LEVELS;

/** The likeliest first: one with a telling name, or else the last, where tables tend to keep their outcome. */
export function outcomes({ measurements }: Shape): ColumnProfile[] {
  const amounts = measurements.filter(({ kinds }) => kinds > 2);
  const likeliest = amounts.findLast((column) => isCalled(column, OUTCOME)) ?? amounts.at(-1);
  return likeliest ? [...new Set([likeliest, ...measurements])] : [];
}

export const isSiteAim = (aim: Aim): aim is SiteAim => ['nearest', 'farthest', 'reach', 'fewest'].includes(aim);

/** The ways under which an aim has an answer. Between two tables, a gap in the travel times counts as the longest. */
export const waysFor = (aim: SiteAim, ways: Way[]): Way[] =>
  ways.filter(({ reach: { kind, isComplete }, through }) => {
    if (aim === 'nearest') return isComplete || (through !== undefined && kind === 'pairs');
    if (aim === 'fewest') return through ? isComplete : kind !== 'pairs';
    return aim === 'reach' || isComplete;
  });

function isServed(aim: Aim, shape: Shape, ways: Way[]): boolean {
  const { rowCount, reaches, measurements, categories, vectors } = shape;
  switch (aim) {
    case 'representative':
    case 'different':
      return measurements.length + vectors.length > 0 || categories.length > 1 || reaches.some(isPlace);
    case 'predictors':
      return (
        outcomes(shape).length > 0 && rowCount > 3 && measurements.length + categories.filter(hasFewLevels).length > 2
      );
    case 'total':
      return outcomes(shape).length > 0;
    default:
      return waysFor(aim, ways).length > 0;
  }
}

export const aimsFor = (shape: Shape, ways: Way[]): Aim[] =>
  (Object.keys(AIMS) as Aim[]).filter((aim) => shape.rowCount > 1 && isServed(aim, shape, ways));
