/** Formulas that hold a function with a capacity. A problem has at most one such function. */

import { constantNode, type Objective, structuresIn } from '../objective';
import type { Transport } from './transport';

export const transportIn = (root: Objective, n: number): Transport | undefined =>
  structuresIn(root, n).find((structure) => structure.kind === 'transport')?.transport;

/** The formula under one assignment, whose cost takes the place of the least. */
export function pinned<Leaf>(root: Objective<Leaf>, n: number, cost: number): Objective<Leaf> {
  if (root.kind === 'atom') return root.load(n).structure?.kind === 'transport' ? constantNode(0 - cost) : root;
  if (root.kind === 'constant') return root;
  const operands = root.operands.map((operand) => pinned(operand, n, cost));
  return operands.every((operand, at) => operand === root.operands[at]) ? root : { ...root, operands };
}
