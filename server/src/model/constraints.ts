import { Fault, type Span } from '../base/diagnostic';
import { count, formatNumber, plural, quoted } from '../base/wording';
import { Budget } from '../engine/constraints/budget';
import { excluding, type FixedItems, including } from '../engine/constraints/fixed-items';
import { Quota } from '../engine/constraints/quota';
import { SizeLimit } from '../engine/constraints/size-limit';
import { groupingOf } from '../library/functions/each';
import { unitOfSum } from '../library/functions/total';
import { positionsOf } from '../library/tables/positions';
import type { ColumnValue, Spanned, TableValue } from '../library/values';
import { numbersOf, vectorsOf } from '../library/vectors';
import type { OptionName } from './options';
import type { StatedConstraint } from './stated-constraint';
import type { Sweep } from './sweep';

export type Settings = Partial<Record<OptionName, Spanned>>;

export const numberIn = (given: Spanned | undefined): number | undefined =>
  (given?.value as { value: number } | undefined)?.value;

function costsOf({ value, span }: Spanned): Float64Array {
  try {
    return numbersOf(vectorsOf(value as ColumnValue), span, 'costs must be ≥ 0');
  } catch (error) {
    // The error belongs at the option, even where the cell is written in the same file.
    if (error instanceof Fault) error.details.span = span;
    throw error;
  }
}

/** A limit that an option sets, and why the included items alone break it. */
type OptionLimit = StatedConstraint & { clash(included: readonly number[]): string };

function budgetOf(cost: Spanned, budget: Spanned): OptionLimit {
  const most = numberIn(budget) as number;
  const constraint = new Budget(costsOf(cost), most);
  return {
    constraint,
    text: `budget = ${formatNumber(most, 12)}`,
    option: 'budget',
    span: budget.span,
    unit: unitOfSum((cost.value as ColumnValue).column()),
    phrase: `a budget of ${formatNumber(most, 12)}`,
    clash: (included) =>
      `The included items cost ${formatNumber(constraint.costOf(included), 12)}, but the budget is ${formatNumber(most, 12)}.`,
  };
}

function quotaOf(group: Spanned, perGroup: Spanned): OptionLimit {
  const most = numberIn(perGroup) as number;
  const { groups, matrix, targetName } = groupingOf(group as Spanned<ColumnValue>);
  const names = Array.from({ length: matrix.columns }, (_, at) => targetName(at));
  const constraint = new Quota(groups, new Float64Array(names.length).fill(most));
  const clash = (included: readonly number[]): string => {
    const tracker = constraint.track();
    for (const item of included) tracker.add(item);
    const crowded = included.find((item) => tracker.usage(item) > 0) as number;
    return `More included items are in the group ${quoted(names[groups[crowded]])} than per_group, which is ${most}.`;
  };
  const [text, phrase] = [`per_group = ${count(most)}`, `at most ${count(most)} per group`];
  return { constraint, text, option: 'per_group', span: perGroup.span, phrase, clash, groupNames: names };
}

const sizeLimitOf = (k: number, span: Span): OptionLimit => ({
  constraint: new SizeLimit(k),
  text: `k = ${count(k)}`,
  option: 'k',
  span,
  clash: ({ length }) => `${plural(length, 'item is', 'items are')} included, but k is ${count(k)}.`,
});

/** Reads the constraints that options set, and checks that the included items leave them some room. */
export function readOptionLimits(
  settings: Settings,
  ground: TableValue,
  k: Spanned<number> | undefined,
  /** A value that is too small is then only one answer that is missing. */
  sweep: Sweep | undefined,
): { included: number[]; stated: StatedConstraint[] } {
  const ids = ground.items.ids();
  const include = positionsOf(settings.include, ground.items);
  const exclude = positionsOf(settings.exclude, ground.items);
  const included = new Set(include);
  const both = exclude.find((item) => included.has(item));
  if (both !== undefined && settings.include) {
    const related = { span: settings.include.span, message: 'It is included here.' };
    throw new Fault('infeasible', `${quoted(ids.at(both))} is both included and excluded.`, {
      span: settings.exclude?.span,
      related,
    });
  }
  const quota = settings.group && quotaOf(settings.group, settings.per_group as Spanned);
  const size = k && sizeLimitOf(k.value, k.span);
  const budget = settings.cost && budgetOf(settings.cost, settings.budget as Spanned);
  const broken = (!sweep ? [quota, size, budget] : sweep.isOfK ? [quota, budget] : []).find(
    (limit) => limit && !limit.constraint.isMetBy(include),
  );
  if (broken) {
    const hint = 'Include fewer items, or loosen the limit.';
    throw new Fault('infeasible', broken.clash(include), { span: settings.include?.span, hint });
  }
  const fixed = (text: 'include' | 'exclude', constraint: FixedItems): StatedConstraint | undefined => {
    const [given, { length }] = [settings[text], constraint.fixed.items];
    return given && length > 0
      ? { constraint, text, span: given.span, phrase: `${count(length)} ${text}d` }
      : undefined;
  };
  const stated = [fixed('include', including(include)), fixed('exclude', excluding(exclude)), size, budget, quota];
  return { included: include, stated: stated.filter((one) => one !== undefined) };
}
