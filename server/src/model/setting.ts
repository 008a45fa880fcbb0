import { minDistance, type Setting } from '../engine/functions/min-distance';
import { structuresIn } from '../engine/objective';
import { withAtoms } from '../library/origins';
import type { Formula } from '../theory/facts';

/** Whether the formula would mean something else without its problem's `include`. */
export const skipsIncluded = (formula: Formula, n: number): boolean =>
  structuresIn(formula, n).some((structure) => structure.kind === 'spacing' && structure.included.length > 1);

/** The formula as one problem means it: `min_distance` depends on what that includes. */
export const inSetting = (root: Formula, n: number, setting: Setting): Formula =>
  withAtoms(root, (atom) => {
    const { structure } = atom.load(n);
    if (structure?.kind !== 'spacing') return atom;
    const setFunction = minDistance(structure.distances, setting);
    return { ...atom, load: () => setFunction };
  });
