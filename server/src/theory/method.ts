import type { Objective } from '../engine/objective';

/** A greedy algorithm, with what it needs beyond the problem. */
export type Method =
  | { name: 'randomized_greedy' | 'budgeted_greedy' | 'farthest_first' | 'cover_greedy' }
  /** With `meetsFirst`, it sees to the constraints that the start breaks before it looks at the objective. */
  | { name: 'greedy'; meetsFirst?: boolean }
  | { name: 'warm_randomized_greedy' | 'warm_greedy'; anchor: Objective }
  | { name: 'split_greedy'; factors: [Objective, Objective] }
  | { name: 'distorted_greedy'; worth: Objective; gamma: number };

export const isRandom = ({ name }: Method): boolean => name.endsWith('randomized_greedy');

export const warmSteps = (k: number): number => Math.floor(k / 2);

export const isSameMethod = (one: Method, other: Method): boolean =>
  Object.keys({ ...one, ...other }).every((key) => one[key as keyof Method] === other[key as keyof Method]);
