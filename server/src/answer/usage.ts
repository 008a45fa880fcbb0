import { Budget } from '../engine/constraints/budget';
import { Quota } from '../engine/constraints/quota';
import type { StatedConstraint } from '../model/constraints';

/** What the picks use of a problem's budget and quota. */
export interface Usage {
  money?: { spent: number; budget: number };
  groups?: { name: string; picks: number }[];
}

export function usageOf(constraints: StatedConstraint[], selected: readonly number[]): Usage {
  const usage: Usage = {};
  for (const { constraint, groupNames = [] } of constraints) {
    // 0.1 + 0.2 is a hair above 0.3 in binary, but no more was spent than the budget.
    if (constraint instanceof Budget)
      usage.money ??= { spent: Math.min(constraint.most, constraint.costOf(selected)), budget: constraint.most };
    if (!(constraint instanceof Quota)) continue;
    const picks = new Map<number, number>();
    for (const item of selected) picks.set(constraint.groups[item], (picks.get(constraint.groups[item]) ?? 0) + 1);
    usage.groups ??= [...picks].map(([group, count]) => ({ name: groupNames[group], picks: count }));
  }
  return usage;
}
