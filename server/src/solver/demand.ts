import { constantOf, givenIn, isLinear, linearForm, type Objective } from '../engine/objective';
import type { Demand } from '../engine/set-function';
import { MOST_ITEMS_TO_VERIFY } from '../theory/exhaustive';
import type { Instance } from './problem';
import type { Selection } from './selection';

/** Whether a higher value of the atom never lowers the node's. */
function risesWith(node: Objective, atom: Objective, assumed: Instance['assumed']): boolean {
  const holds = (part: Objective): boolean => part === atom || (part.kind === 'operation' && part.operands.some(holds));
  const rises = (part: Objective): boolean => risesWith(part, atom, assumed);
  if (node.kind !== 'operation' || !holds(node)) return true;
  if (isLinear(node))
    return linearForm(node).terms.every(([term, factor]) => !holds(term) || (factor > 0 && rises(term)));
  const [left, right] = node.operands;
  if (!node.operands.every(rises)) return false;
  if (node.operator === '*') return assumed(left).nonnegative === true && assumed(right).nonnegative === true;
  if (node.operator === '/') return !holds(right) && assumed(right).nonnegative === true;
  if (node.operator === '^') return assumed(left).nonnegative === true && (constantOf(right) ?? 0) > 0;
  return true;
}

/**
 * Which gains of a costly function a search needs. Greedy needs only the items that fit and, since its set only grows,
 * an old gain of a submodular function is a limit on the new one (Minoux 1978).
 */
export function demandOn(
  atom: Objective,
  objective: Objective,
  { n, assumed }: Instance,
  selection: Selection,
  isGreedy: boolean,
): Demand {
  // The limits that a flow's prices give hold at any set, however it came about.
  if (givenIn(atom, n).length === 0)
    return { wants: (item) => selection.isOpen(item), mayLag: risesWith(objective, atom, assumed) };
  // Only of so few items can anything be proven, and a bound then needs every gain.
  if (!isGreedy || n <= MOST_ITEMS_TO_VERIFY) return { wants: (item) => selection.isOpen(item), mayLag: false };
  return {
    wants: (item) => selection.fits(item),
    mayLag: assumed(atom).submodular === true && risesWith(objective, atom, assumed),
  };
}
