import { BUDGET_ROUNDING, Budget } from '../../engine/constraints/budget';
import type { Constraint } from '../../engine/constraints/constraint';
import { Quota } from '../../engine/constraints/quota';
import { TargetFloors } from '../../engine/constraints/target-floors';
import { TotalFloor } from '../../engine/constraints/total-floor';
import type { Line } from '../../engine/matrices/matrix';

/** The amounts of the picks among `items` add up to at least `least`. */
export interface SideRow {
  items: Int32Array;
  amounts: Float64Array;
  least: number;
}

function rowOf({ values, indices }: Line, least: number, amountOf = (value: number): number => value): SideRow {
  const places = new Int32Array(values.length).map((_, at) => at).filter((at) => values[at] !== 0);
  const amounts = Float64Array.from(places, (at) => amountOf(values[at]));
  return { items: indices ? places.map((at) => indices[at]) : places, amounts, least };
}

/** Where a constraint is nothing but limits on sums over the picks. */
export function sideRowsOf(limit: Constraint): SideRow[] | undefined {
  if (limit instanceof Budget) return [rowOf({ values: limit.costs }, -limit.most * BUDGET_ROUNDING, (cost) => -cost)];
  if (limit instanceof TotalFloor) return [rowOf({ values: limit.amounts }, limit.least)];
  if (limit instanceof Quota) {
    const members = Array.from(limit.limits, (): number[] => []);
    for (const [item, group] of limit.groups.entries()) members[group].push(item);
    return members.flatMap((items, group) =>
      items.length > limit.limits[group]
        ? {
            items: Int32Array.from(items),
            amounts: new Float64Array(items.length).fill(-1),
            least: -limit.limits[group],
          }
        : [],
    );
  }
  if (!(limit instanceof TargetFloors)) return undefined;
  return [...limit.least].flatMap((least, target) =>
    least > Number.NEGATIVE_INFINITY ? rowOf(limit.matrix.column(target), least, (entry) => limit.termOf(entry)) : [],
  );
}
