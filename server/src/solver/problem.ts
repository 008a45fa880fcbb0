import type { Constraint } from '../engine/constraints/constraint';
import { givenIn, type Objective, operationNode } from '../engine/objective';
import { transportIn } from '../engine/transport/pinned';
import type { Transport } from '../engine/transport/transport';
import type { Facts, Formula } from '../theory/facts';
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
  /** The same with what is only assumed. It may save evaluations, and no bound rests on it. */
  assumed?: Knowledge;
}

/** A problem as the algorithms see it: they always maximize. */
export interface Instance {
  /** The problem's. Under `minimize`, the objective here is the negative of its own. */
  sense: Problem['sense'];
  n: number;
  objective: Formula;
  region: FeasibleRegion;
  /** The function with a capacity, wherever it stands. */
  transport: Transport | undefined;
  proven(node: Objective): Facts;
  assumed(node: Objective): Facts;
}

const prepared = new WeakMap<Problem, Omit<Instance, 'proven' | 'assumed'>>();

export function instanceOf(problem: Problem, { proven = knowledgeFrom([]), assumed = proven }: Context = {}): Instance {
  const { sense, itemCount: n, objective, constraints } = problem;
  const known = prepared.get(problem) ?? {
    sense,
    n,
    objective: sense === 'maximize' ? objective : operationNode('negate', objective),
    region: new FeasibleRegion(n, constraints),
    transport: [objective, ...constraints.flatMap(({ formula }) => formula ?? [])]
      .map((formula) => transportIn(formula, n))
      .find(Boolean),
  };
  prepared.set(problem, known);
  return { ...known, proven: (node) => proven(node as Formula), assumed: (node) => assumed(node as Formula) };
}

/** k as the theorems know it: `include` and `exclude` restate the problem on the items that are left. */
export const stepsOf = ({ n, k, included, excluded }: FeasibleRegion): number =>
  Math.min(k, n - excluded.length) - included.length;

/** Where each target goes whole to one pick. */
export const wholeTransportOf = ({ transport }: Instance): Transport | undefined =>
  transport?.data.isWhole ? transport : undefined;

/** Whether its values come from the calling program. */
export const isCostly = ({ objective, n }: Instance): boolean => givenIn(objective, n).length > 0;
