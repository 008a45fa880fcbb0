import { memoized } from '../base/lazy';
import { minDistance, type Setting } from '../engine/functions/min-distance';
import { madeFrom, originOf, sourceOf, writtenAt } from '../library/origins';
import type { Formula } from '../theory/facts';

/** The formula as one problem means it: `min_distance` depends on what that includes. Other parts stay themselves. */
export function inSetting(root: Formula, n: number, setting: Setting): Formula {
  const restate: (node: Formula) => Formula = memoized((node) => {
    const copy = (changed: Formula): Formula => {
      const origin = originOf(node);
      const source = sourceOf(node);
      if (source) madeFrom(source, changed);
      return origin ? writtenAt(origin, changed) : changed;
    };
    if (node.kind === 'operation') {
      const operands = node.operands.map(restate);
      return operands.every((operand, at) => operand === node.operands[at]) ? node : copy({ ...node, operands });
    }
    const structure = node.kind === 'atom' ? node.load(n).structure : undefined;
    if (node.kind !== 'atom' || structure?.kind !== 'spacing') return node;
    const setFunction = minDistance(structure.distances, setting);
    return copy({ ...node, load: () => setFunction });
  });
  return restate(root);
}
