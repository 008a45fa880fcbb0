import { memoized } from '../base/lazy';
import { constantNode, givenIn, isAbsolute, type Objective, operationNode } from './objective';

/** Where single picks gain nothing, as under `goals_met` or a minimum, a guide tells which of them lead somewhere. */

const GUIDE_SHARE = 0.5;
const OPERANDS_SHARE = 0.1;

const times = (factor: number, node: Objective): Objective => operationNode('*', constantNode(factor), node);

const blend = (node: Objective, share: number, other: Objective): Objective =>
  operationNode('+', times(1 - share, node), times(share, other));

/** A function much like this one that is not flat, for sets like `set`. Undefined where it needs none. It decides nothing. */
export function guideOf(root: Objective, n: number, set: readonly number[]): Objective | undefined {
  const guided: (node: Objective) => Objective = memoized((node) => {
    if (node.kind === 'constant') return node;
    if (node.kind === 'atom') {
      const guide = node.load(n).guide?.(set);
      return guide ? blend(node, GUIDE_SHARE, { kind: 'atom', load: () => guide }) : node;
    }
    const operands = node.operands.map(guided);
    const own = operands.every((operand, at) => operand === node.operands[at]) ? node : { ...node, operands };
    const isExtremum = (node.operator === 'min' || node.operator === 'max') && !isAbsolute(node);
    return isExtremum && operands.every(({ kind }) => kind !== 'constant')
      ? blend(own, OPERANDS_SHARE, times(0.5, operationNode('+', ...operands)))
      : own;
  });
  const guide = givenIn(root, n).length > 0 ? root : guided(root);
  return guide === root ? undefined : guide;
}
