import { withCurve } from '../matrices/kinds/similarities';
import type { Matrix } from '../matrices/matrix';
import { hasUnreachablePair } from '../matrices/reach';
import type { Objective } from '../objective';
import type { Structure } from '../set-function';
import type { Constraint } from './constraint';
import { Servable } from './servable';
import { TargetFloors } from './target-floors';
import { SizeFloor } from './total-floor';

/** Every target has a pick within the radius. With `weights`, only those of weight above 0 need one. */
export function withinReach(distances: Matrix, radius: number, weights?: Float64Array): TargetFloors {
  const least = new Float64Array(distances.columns).map((_, target) => (weights?.[target] === 0 ? -Infinity : 1));
  return new TargetFloors(withCurve(distances, { kind: 'within', radius }), least, 1, weights);
}

/** What a set must meet for a function of distances to be finite on it, if anything. */
export function domainOf(atom: Objective, structure: Structure): Constraint | undefined {
  if (structure.kind === 'transport')
    return structure.transport.unservedCosts.includes(Infinity) ? new Servable(structure.transport, atom) : undefined;
  const cost = structure.kind === 'best-of' ? structure.cost : undefined;
  const distances = structure.kind === 'radius' ? structure.distances : cost?.distances;
  if (!distances || distances.columns === 0) return undefined;
  const weights =
    structure.kind === 'best-of'
      ? structure.weights.map((weight, target) => (Number.isFinite(cost?.limits[target]) ? 0 : weight))
      : undefined;
  if (weights?.every((weight) => weight === 0)) return undefined;
  if (!hasUnreachablePair(distances)) return new SizeFloor(distances.rows, 1);
  return Object.assign(withinReach(distances, Number.MAX_VALUE, weights), { reaches: structure });
}
