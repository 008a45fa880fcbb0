import type { Measurement, StatedConstraint } from '../model/stated-constraint';
import type { Formula } from '../theory/facts';

/** What the picks use of a problem's first budget, and of each quota and comparison. */
export interface Usage {
  constraints: (Measurement & { expression: string; unit?: string })[];
  money?: { spent: number; budget: number; isOption: boolean; unit?: string };
  groupings: { name: string; picks: number }[][];
}

export function usageOf(
  constraints: StatedConstraint[],
  selected: readonly number[],
  assigned: (formula: Formula) => Formula,
): Usage {
  const usage: Usage = { constraints: [], groupings: [] };
  for (const { constraint, groupNames = [], text, measure, unit } of constraints) {
    if (measure) usage.constraints.push({ expression: text, unit, ...measure(selected, assigned) });
    // 0.1 + 0.2 is a hair above 0.3 in binary, but no more was spent than the budget.
    const budget = constraint.asKnapsack?.();
    if (budget)
      usage.money ??= {
        spent: Math.min(budget.most, budget.costOf(selected)),
        budget: budget.most,
        isOption: !measure,
        unit,
      };
    const groups = constraint.asPartition?.().groups;
    if (!groups) continue;
    const picks = new Map<number, number>();
    for (const item of selected) picks.set(groups[item], (picks.get(groups[item]) ?? 0) + 1);
    usage.groupings.push([...picks].map(([group, count]) => ({ name: groupNames[group], picks: count })));
  }
  return usage;
}
