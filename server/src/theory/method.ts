import type { Objective } from '../engine/objective';

/** A greedy algorithm, with what it needs beyond the problem. */
export type Method =
  | { name: 'randomized_greedy' | 'greedy' | 'budgeted_greedy' }
  | { name: 'warm_randomized_greedy' | 'warm_greedy'; anchor: Objective }
  | { name: 'split_greedy'; factors: [Objective, Objective] }
  | { name: 'distorted_greedy'; worth: Objective; gamma: number };

export const isRandom = ({ name }: Method): boolean => name.endsWith('randomized_greedy');

export const warmSteps = (k: number): number => Math.floor(k / 2);
