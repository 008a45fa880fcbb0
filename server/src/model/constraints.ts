import { Fault, replaceWith } from '../base/diagnostic';
import { misspelt } from '../base/slips';
import { count, formatNumber, plural, quoted } from '../base/wording';
import { firstIds, type Ids, idHint } from '../data/ids';
import { cellFault } from '../data/table';
import { Budget } from '../engine/constraints/budget';
import type { Constraint } from '../engine/constraints/constraint';
import { excluding, including } from '../engine/constraints/fixed-items';
import { Quota } from '../engine/constraints/quota';
import { SizeLimit } from '../engine/constraints/size-limit';
import type { ColumnValue, Spanned, TableValue } from '../library/values';
import { numbersOf, vectorsOf } from '../library/vectors';
import { asId } from '../syntax/words';
import type { OptionName } from './options';

const MOST_IDS_TO_COMPARE = 100_000;

export type Settings = Partial<Record<OptionName, Spanned>>;

export const numberIn = (given: Spanned | undefined): number | undefined =>
  (given?.value as { value: number } | undefined)?.value;

function positionsOf(given: Spanned | undefined, ground: TableValue): number[] {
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

function groupsOf({ value, span }: Spanned, n: number): { groups: Int32Array; names: string[] } {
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

function costsOf({ value, span }: Spanned): Float64Array {
  try {
    return numbersOf(vectorsOf(value as ColumnValue), span, 'costs must be ≥ 0');
  } catch (error) {
    // The error belongs at the option, even where the cell is written in the same file.
    if (error instanceof Fault) error.details.span = span;
    throw error;
  }
}

/** A constraint, with what it takes to speak of it in the file's terms. */
export interface StatedConstraint {
  constraint: Constraint;
  /** For the line that sums up the problem: "a budget of 300". */
  phrase?: string;
  /** Why the included items alone break it. */
  clash?(included: readonly number[]): string;
  groupNames?: string[];
}

function budgetOf(cost: Spanned, most: number): StatedConstraint {
  const constraint = new Budget(costsOf(cost), most);
  return {
    constraint,
    phrase: `a budget of ${formatNumber(most, 12)}`,
    clash: (included) =>
      `The included items cost ${formatNumber(constraint.costOf(included), 12)}, but the budget is ${formatNumber(most, 12)}.`,
  };
}

function quotaOf(group: Spanned, most: number, n: number): StatedConstraint {
  const { groups, names } = groupsOf(group, n);
  const constraint = new Quota(groups, new Float64Array(names.length).fill(most));
  const clash = (included: readonly number[]): string => {
    const tracker = constraint.track();
    for (const item of included) tracker.add(item);
    const crowded = included.find((item) => tracker.usage(item) > 0) as number;
    return `More included items are in the group ${quoted(names[groups[crowded]])} than per_group, which is ${most}.`;
  };
  return { constraint, phrase: `at most ${count(most)} per group`, clash, groupNames: names };
}

const sizeLimitOf = (k: number): StatedConstraint => ({
  constraint: new SizeLimit(k),
  clash: ({ length }) => `${plural(length, 'item is', 'items are')} included, but k is ${count(k)}.`,
});

/** Reads a problem's constraints from its data, and checks that the included items leave them some room. */
export function readConstraints(settings: Settings, ground: TableValue, k: number | undefined): StatedConstraint[] {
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
  const quota = settings.group && quotaOf(settings.group, numberIn(settings.per_group) as number, ids.count);
  const size = k === undefined ? undefined : sizeLimitOf(k);
  const budget = settings.cost && budgetOf(settings.cost, numberIn(settings.budget) as number);
  const broken = [quota, size, budget].find((limit) => limit && !limit.constraint.isMetBy(include));
  if (broken?.clash) {
    const hint = 'Include fewer items, or loosen the limit.';
    throw new Fault('infeasible', broken.clash(include), { span: settings.include?.span, hint });
  }
  const stated = [
    include.length > 0 && { constraint: including(include), phrase: `${count(include.length)} included` },
    exclude.length > 0 && { constraint: excluding(exclude), phrase: `${count(exclude.length)} excluded` },
    size,
    budget,
    quota,
  ];
  return stated.filter((one) => typeof one === 'object');
}
