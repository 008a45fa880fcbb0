/** The rules that a table's columns suggest. Each is asked only where a column fits, and each can be skipped. */

import { count, formatNumber } from '../../base/wording';
import type { ColumnProfile } from '../../data/profile';
import { sumOf } from '../../engine/matrices/matrix';
import { asString } from '../../syntax/words';
import { type DraftTable, nameOf, shown } from './draft-table';
import type { Interview } from './interview';
import type { Service } from './service';
import { isCalled } from './table-shape';

const CAPACITY = /^(capacity|cap|beds|seats|desks|places|spaces|slots|bays)$/;
const COST = /^(cost|costs|rent|upkeep|price|capex|opex|lease|investment)$/;
const TODAY = /^(open|opened|existing|exists|current|today|active|operating|built)$/;
const DISTRICT = /^(district|region|ward|zone|borough|county|area|state|province|municipality|neighbou?rhood)$/;
const MOST_DISTRICTS = 100;

/** A line of the problem's list, with what it means. */
export interface Rule {
  text: string;
  comment?: string;
}

const amountsIn = ({ shape }: DraftTable, name: RegExp): ColumnProfile[] =>
  shape.numbers.filter((column) => (column.range?.low ?? -1) >= 0 && isCalled(column, name));

const withNo = <Option>(options: Option[], isSuggested = true): (Option | undefined)[] =>
  isSuggested ? [...options, undefined] : [undefined, ...options];

/** Also a column of one value throughout, which `Shape` has no other use for. */
export function askCapacity(interview: Interview, sites: DraftTable, demand?: number): ColumnProfile | undefined {
  const columns = sites.table.profile.columns.filter((one) => (one.range?.low ?? -1) >= 0 && isCalled(one, CAPACITY));
  if (columns.length === 0) return undefined;
  const isShort = ({ sum = 0 }: ColumnProfile): boolean => sum < (demand ?? 0);
  const options = withNo(columns, !isShort(columns[0]));
  return interview.one('capacity', 'Can a pick serve only so many?', options, (column) => {
    if (!column) return { label: 'No', note: 'everyone goes to the nearest' };
    const short = `all together hold ${formatNumber(column.sum ?? 0)}, but ${formatNumber(demand ?? 0)} need a place`;
    return { label: `Up to its ${nameOf(column)}`, note: isShort(column) ? short : shown(column).note };
  });
}

export function askCost(interview: Interview, sites: DraftTable, isAim: boolean): ColumnProfile | undefined {
  const columns = amountsIn(sites, COST);
  if (columns.length === 0) return undefined;
  const prompt = isAim ? 'Should the picks be the cheapest, and not the fewest?' : 'Is there a budget?';
  return interview.one('cost', prompt, withNo(columns, false), (column) =>
    column ? { ...shown(column), label: `Yes, by ${nameOf(column)}` } : { label: 'No' },
  );
}

export interface Today {
  line: string;
  /** 1 for each site that is open, in the sample of rows that the profile has. */
  isOpen: number[];
  count: number;
  areKept: boolean;
}

/** The columns of yes and no, and those of words of which one means "open". */
function openingsIn(sites: DraftTable): (Omit<Today, 'areKept'> & { column: ColumnProfile })[] {
  const { columns, rowCount } = sites.table.profile;
  return columns.flatMap((column) => {
    const { range, values = [], sample, kinds } = column;
    const isFlag = range?.low === 0 && range.high === 1 && range.isWhole && isCalled(column, TODAY);
    const code = range || kinds > 5 ? -1 : values.findIndex((value) => TODAY.test(value.toLowerCase()));
    if (!sample || (!isFlag && code < 0)) return [];
    const condition = `${sites.cells(column)}${isFlag ? '' : ` == ${asString(values[code])}`}`;
    const isOpen = Array.from(sample, (value) => Number(value === (isFlag ? 1 : code)));
    const count = Math.round((sumOf(isOpen) * rowCount) / sample.length);
    return [{ column, isOpen, count, line: `let today = filter(${sites.name}, ${condition})` }];
  });
}

export function askToday(interview: Interview, sites: DraftTable): Today | undefined {
  const options = openingsIn(sites).flatMap((one) => [false, true].map((areKept) => ({ ...one, areKept })));
  if (options.length === 0) return undefined;
  return interview.one('today', `Are some ${sites.name} open today?`, withNo(options), (one) =>
    one
      ? {
          label: `${one.areKept ? 'Keep' : 'Compare with'} those in ${nameOf(one.column)}`,
          note: one.areKept ? 'they stay open, and count as picks' : 'any of them may close',
        }
      : { label: 'No' },
  );
}

/** Either a share of each district's people within a radius, or a pick in each. */
export function askFloor(
  interview: Interview,
  { sites, people }: Service,
): { table: DraftTable; column: ColumnProfile; isOfPeople: boolean } | undefined {
  const districtsIn = (
    table: DraftTable | undefined,
    isOfPeople: boolean,
  ): NonNullable<ReturnType<typeof askFloor>>[] =>
    (table?.table.profile.columns ?? [])
      .filter((one) => isCalled(one, DISTRICT) && !one.isUnique && one.kinds > 1 && one.kinds <= MOST_DISTRICTS)
      .filter(({ range, gaps }) => (!range || range.isWhole) && !(gaps && table?.keepsRows))
      .map((column) => ({ table: table as DraftTable, column, isOfPeople }));
  const options = [...districtsIn(people, true), ...districtsIn(sites, false)];
  if (options.length === 0) return undefined;
  return interview.one('floor', 'Must every district get its share?', withNo(options, false), (one) => {
    if (!one) return { label: 'No' };
    const note = `there are ${count(one.column.kinds)}`;
    return { label: `${one.isOfPeople ? 'A share in reach' : 'A pick'} in each ${nameOf(one.column)}`, note };
  });
}
