import { Fault, replaceWith } from '../base/diagnostic';
import { misspelt } from '../base/slips';
import { count, formatNumber, plural, quoted } from '../base/wording';
import { firstIds, type Ids, idHint } from '../data/ids';
import { cellFault } from '../data/table';
import { type Conditions, Selection } from '../engine/constraints';
import { type Given, numbersOf, vectorsOf } from '../library/call';
import type { ColumnValue, TableValue } from '../library/values';
import { asId } from '../syntax/words';
import type { OptionName } from './options';

const MOST_IDS_TO_COMPARE = 100_000;

export type Settings = Partial<Record<OptionName, Given>>;

export const numberIn = (given: Given | undefined): number | undefined =>
  (given?.value as { value: number } | undefined)?.value;

function positionsOf(given: Given | undefined, ground: TableValue): number[] {
  if (!given) return [];
  const listed: Ids = (given.value as TableValue).items.ids();
  const ids = ground.items.ids();
  const positions = Array.from({ length: listed.count }, (_, row) => {
    const id = listed.at(row);
    const position = ids.indexOf(id);
    if (position >= 0) return position;
    const written = listed.spanOf(row);
    const meant = misspelt(id, firstIds(ids, MOST_IDS_TO_COMPARE));
    const span = written && written.start >= given.span.start ? written : given.span;
    const fixes = span === written && meant ? [replaceWith(span, asId(meant))] : [];
    throw new Fault('unknown-id', `${quoted(id)} is not an id of ${ground.items.name}.`, {
      span,
      hint: meant ? `Did you mean ${quoted(meant)}?` : idHint(id, ids),
      fixes,
    });
  });
  return [...new Set(positions)];
}

function groupsOf({ value, span }: Given, n: number): { groups: Int32Array; names: string[] } {
  const column = (value as ColumnValue).column();
  const numbers = new Map<string, number>();
  const groups = new Int32Array(n).map((_, row) => {
    const name = column.text(row);
    if (name === '') {
      const fault = cellFault('missing-cell', column, row, 'the group is empty.', 'Give every item a group.');
      fault.details.span = span;
      throw fault;
    }
    if (!numbers.has(name)) numbers.set(name, numbers.size);
    return numbers.get(name) as number;
  });
  return { groups, names: [...numbers.keys()] };
}

function costsOf({ value, span }: Given): Float64Array {
  try {
    return numbersOf(vectorsOf(value as ColumnValue), span, 'costs must be ≥ 0');
  } catch (error) {
    // The error belongs at the option, even where the cell is written in the same file.
    if (error instanceof Fault) error.details.span = span;
    throw error;
  }
}

function requireFeasible(conditions: Conditions, groupNames: string[], included: Given): void {
  const selection = new Selection(conditions);
  const { k, budget, quota } = conditions;
  const crowded = selection.items.find((item) => selection.isInOverfullGroup(item)) as number;
  const messages = {
    k: () => `${plural(selection.items.length, 'item is', 'items are')} included, but k is ${count(k)}.`,
    budget: () =>
      `The included items cost ${formatNumber(selection.spent, 12)}, but the budget is ${formatNumber(budget?.most ?? 0, 12)}.`,
    quota: () =>
      `More included items are in the group ${quoted(groupNames[quota?.groups[crowded] ?? 0])} than per_group, which is ${quota?.most}.`,
  };
  if (selection.broken)
    throw new Fault('infeasible', messages[selection.broken](), {
      span: included.span,
      hint: 'Include fewer items, or loosen the limit.',
    });
}

/** Reads a problem's constraints from its data, and checks that some set meets them. */
export function readConditions(
  settings: Settings,
  ground: TableValue,
  k: number,
): { conditions: Conditions; groupNames: string[] } {
  const ids = ground.items.ids();
  const [include, exclude] = [positionsOf(settings.include, ground), positionsOf(settings.exclude, ground)];
  const included = new Set(include);
  const both = exclude.find((item) => included.has(item));
  if (both !== undefined && settings.include) {
    const related = { span: settings.include.span, message: 'It is included here.' };
    throw new Fault('infeasible', `${quoted(ids.at(both))} is both included and excluded.`, {
      span: settings.exclude?.span,
      related,
    });
  }
  const grouping = settings.group && groupsOf(settings.group, ids.count);
  const conditions: Conditions = {
    n: ids.count,
    k: Math.min(k, ids.count),
    include,
    exclude,
    budget: settings.cost && { costs: costsOf(settings.cost), most: numberIn(settings.budget) as number },
    quota: grouping && {
      groups: grouping.groups,
      groupCount: grouping.names.length,
      most: numberIn(settings.per_group) as number,
    },
  };
  const groupNames = grouping?.names ?? [];
  if (settings.include) requireFeasible(conditions, groupNames, settings.include);
  return { conditions, groupNames };
}
