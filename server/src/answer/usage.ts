import { Budget } from '../engine/constraints/budget';
import { Quota } from '../engine/constraints/quota';
import type { Measurement, StatedConstraint } from '../model/stated-constraint';

/** What the picks use of a problem's first budget, and of each quota and comparison. */
export interface Usage {
  constraints: (Measurement & { expression: string; unit?: string })[];
  money?: { spent: number; budget: number; isOption: boolean; unit?: string };
  groupings: { name: string; picks: number }[][];
}

export function usageOf(constraints: StatedConstraint[], selected: readonly number[]): Usage {
  const usage: Usage = { constraints: [], groupings: [] };
  for (const { constraint, groupNames = [], text, measure, unit } of constraints) {
    if (measure) usage.constraints.push({ expression: text, unit, ...measure(selected) });
    // 0.1 + 0.2 is a hair above 0.3 in binary, but no more was spent than the budget.
    if (constraint instanceof Budget)
      usage.money ??= {
        spent: Math.min(constraint.most, constraint.costOf(selected)),
        budget: constraint.most,
        isOption: !measure,
        unit,
      };
    if (!(constraint instanceof Quota)) continue;
    const picks = new Map<number, number>();
    for (const item of selected) picks.set(constraint.groups[item], (picks.get(constraint.groups[item]) ?? 0) + 1);
    usage.groupings.push([...picks].map(([group, count]) => ({ name: groupNames[group], picks: count })));
  }
  return usage;
}
