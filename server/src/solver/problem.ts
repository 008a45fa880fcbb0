import type { Constraint } from '../engine/constraints/constraint';
import { SizeLimit } from '../engine/constraints/size-limit';
import { type Objective, operationNode } from '../engine/objective';
import type { Facts, Formula } from '../theory/facts';
import type { ProblemShape } from '../theory/guarantee';
import { type Knowledge, knowledgeFrom } from '../theory/rules';
import { FeasibleRegion } from './region';

/** Which of the items 0 to `itemCount` − 1 to pick. */
export interface Problem {
  sense: 'maximize' | 'minimize';
  itemCount: number;
  objective: Formula;
  constraints: readonly Constraint[];
}

export interface Context {
  seed?: number;
  /** What is proven of the objective and its parts, if that is more than the rules give. Bounds rest on it. */
  proven?: Knowledge;
}

/** A problem as the algorithms see it: they always maximize. */
export interface Instance {
  n: number;
  objective: Formula;
  region: FeasibleRegion;
  proven(node: Objective): Facts;
}

const prepared = new WeakMap<Problem, Omit<Instance, 'proven'>>();

export function instanceOf(problem: Problem, { proven = knowledgeFrom([]) }: Context = {}): Instance {
  const { sense, itemCount: n, objective, constraints } = problem;
  const known = prepared.get(problem) ?? {
    n,
    objective: sense === 'maximize' ? objective : operationNode('negate', objective),
    region: new FeasibleRegion(n, constraints),
  };
  prepared.set(problem, known);
  return { ...known, proven: (node) => proven(node as Formula) };
}

/** k as the theorems know it: `include` and `exclude` restate the problem on the items that are left. */
export const stepsOf = ({ n, k, included, excluded }: FeasibleRegion): number =>
  Math.min(k, n - excluded.length) - included.length;

/** What the theorems need to know of a problem's constraints. */
export function shapeOf({ n, region }: Instance, isRandomized: boolean): ProblemShape {
  const { included, excluded, budgets, quotas, others, constraints } = region;
  const withoutK = (): FeasibleRegion =>
    new FeasibleRegion(
      n,
      constraints.filter((constraint) => !(constraint instanceof SizeLimit)),
    );
  return {
    n: n - included.length - excluded.length,
    k: stepsOf(region),
    isRandomized,
    hasIncluded: included.length > 0,
    isDecided: region.freePicks === 0 && region.contains(included),
    hasQuota: quotas.length > 0,
    hasBudget: budgets.length > 0,
    hasOtherConstraints: others.length > 0 || quotas.length > 1 || budgets.length > 1,
    canKBind: budgets.length > 0 && withoutK().largestSize() > region.k,
  };
}
