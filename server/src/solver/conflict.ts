import { countWork } from '../base/work';
import type { Constraint, TargetSums } from '../engine/constraints/constraint';
import { type FunctionRow, type SumRow, TooLarge } from '../engine/constraints/rows';
import { constantNode, structuresIn } from '../engine/objective';
import { withAllowance } from '../engine/rounding';
import { transportIn } from '../engine/transport/pinned';
import type { Shortage } from '../engine/transport/shortage';
import { shortageAmong } from '../engine/transport/shortage';
import type { Transport } from '../engine/transport/transport';
import type { Formula } from '../theory/facts';
import { Certificate } from './bounds/certificate';
import { maximizeLinear } from './bounds/linear';
import { Incumbent } from './incumbent';
import type { Instance } from './problem';
import { wholeTransportOf } from './problem';
import { isSmall, MOST_SETS_BESIDE_HIGHS, tryEverySet } from './proofs/enumeration';
import { HighsFailure, type HighsThread } from './proofs/highs';
import { isRefuted } from './proofs/integer-proof';
import { hasLinearConstraints } from './proofs/linearize';
import { FeasibleRegion } from './region';

/** Up to here each target is tried against the budgets and quotas too, and a function's first gains are computed. */
const MOST_PAIRS_TO_WEIGH = 25_000_000;

/** Why no set meets some constraints. `most` is at least what any set reaches that meets the others. */
export type Reason =
  | { kind: 'included'; limit: Constraint }
  | { kind: 'target'; limit: TargetSums; target: number; most: number; targets: number }
  | { kind: 'size'; least: number; most: number }
  | { kind: 'value'; limit: Constraint; most?: number }
  /** The picks hold at most `most` in all. */
  | { kind: 'room'; limit: Constraint; transport: Transport; most: number }
  | { kind: 'shortage'; limit: Constraint; transport: Transport; shortage: Shortage }
  | { kind: 'search' };

/** Constraints that are proven to leave no set. */
export interface Conflict {
  region: FeasibleRegion;
  reason: Reason;
}

function mostAt(limit: TargetSums, target: number, region: FeasibleRegion, isIncluded: Set<number>): number {
  const { values, indices } = limit.matrix.column(target);
  const isCandidate = region.isCandidate();
  let [fixed, gaining] = [0, [] as number[]];
  for (let at = 0; at < values.length; at++) {
    const [item, term] = [indices ? indices[at] : at, limit.termOf(values[at])];
    if (isIncluded.has(item)) fixed += withAllowance(term);
    else if (isCandidate[item] && term > 0) gaining.push(term);
    // Most targets are soon seen to be in reach.
    if (limit.isRising && gaining.length <= region.freePicks && term >= limit.least[target] && isCandidate[item])
      return Infinity;
  }
  countWork(4 * values.length);
  if (gaining.length > region.freePicks) gaining = gaining.sort((a, b) => b - a).slice(0, region.freePicks);
  const most = gaining.reduce((sum, term) => sum + withAllowance(term), fixed);
  if (region.isSizeOnly || limit.matrix.rows * limit.matrix.columns > MOST_PAIRS_TO_WEIGH) return most;
  const terms = new Float64Array(region.n);
  for (let at = 0; at < values.length; at++) terms[indices ? indices[at] : at] = limit.termOf(values[at]);
  return Math.min(most, maximizeLinear(region, terms).total);
}

function missedTarget(limit: TargetSums, region: FeasibleRegion): Reason | undefined {
  const isIncluded = new Set(region.included);
  const missed: { target: number; most: number }[] = [];
  for (const [target, least] of limit.least.entries()) {
    if (least === Number.NEGATIVE_INFINITY || (limit.isRising && least <= 0)) continue;
    const most = mostAt(limit, target, region, isIncluded);
    if (most < least) missed.push({ target, most });
  }
  return missed[0] && { kind: 'target', limit, ...missed[0], targets: missed.length };
}

/** The targets' needs together are more than the picks can meet, each of which counts only up to a need. */
function areTooMany({ matrix, least, isRising }: TargetSums, region: FeasibleRegion): boolean {
  if (!isRising) return false;
  const shares = new Float64Array(region.n);
  matrix.someEntry((value, item, target) => {
    if (least[target] > 0) shares[item] += Math.min(1, value / least[target]);
    return false;
  });
  return withAllowance(maximizeLinear(region, shares).total) < least.filter((need) => need > 0).length;
}

function mostOfSum({ items, amounts }: SumRow, region: FeasibleRegion): number {
  const values = new Float64Array(region.n);
  for (const [at, item] of items.entries()) values[item] = amounts[at];
  return maximizeLinear(region, values).total;
}

/** The most that the row's function reaches, where that is too little. */
function shortOf({ formula, least }: FunctionRow, instance: Instance): number | undefined {
  const { n } = instance;
  if (n * n > MOST_PAIRS_TO_WEIGH || structuresIn(formula, n).some(({ kind }) => kind === 'spacing')) return undefined;
  const { upperBound } = new Certificate({ ...instance, objective: formula as Formula });
  // The constraint has a tolerance of its own.
  return withAllowance(upperBound, 1000 * Math.abs(upperBound)) < least ? upperBound : undefined;
}

function outOfReach(limit: Constraint, instance: Instance): Reason | undefined {
  const { region } = instance;
  // `plainReason` has seen to the number of picks, and to their room.
  if (limit.sizes || limit.reaches?.kind === 'transport') return undefined;
  const targets = limit.asTargetSums?.();
  if (targets) return areTooMany(targets, region) ? { kind: 'value', limit } : undefined;
  for (const row of limit.rows?.({ included: region.included, candidates: region.candidates() }) ?? []) {
    const most = 'items' in row ? mostOfSum(row, region) : shortOf(row, instance);
    if (most !== undefined && most < row.least) return { kind: 'value', limit, most };
  }
  return undefined;
}

function tooLittleRoom(limit: Constraint, transport: Transport, region: FeasibleRegion): Reason | undefined {
  const { items, shares, total } = maximizeLinear(region, transport.capacities);
  const most = items.reduce((sum, item, at) => sum + shares[at] * transport.capacities[item], 0);
  if (total < transport.leastRoom()) return { kind: 'room', limit, transport, most };
  const shortage = !transport.isComplete() && shortageAmong(transport, [...region.included, ...region.candidates()]);
  return shortage ? { kind: 'shortage', limit, transport, shortage } : undefined;
}

/** A reason that takes no search. */
function plainReason(instance: Instance): Reason | undefined {
  const { region } = instance;
  const broken = region.constraints.find((limit) => limit.isHereditary && !limit.isMetBy(region.included));
  if (broken) return { kind: 'included', limit: broken };
  const { lowerLimits } = region;
  if (lowerLimits.length === 0) return undefined;
  for (const limit of lowerLimits) {
    const reason =
      limit.reaches?.kind === 'transport'
        ? tooLittleRoom(limit, limit.reaches.transport, region)
        : limit.asTargetSums && missedTarget(limit.asTargetSums(), region);
    if (reason) return reason;
  }
  if (region.leastSize() > region.largestSize())
    return { kind: 'size', least: region.leastSize(), most: region.largestSize() };
  for (const limit of lowerLimits) {
    const reason = outOfReach(limit, instance);
    if (reason) return reason;
  }
  return undefined;
}

function searchedReason(instance: Instance, highs: HighsThread): Reason | undefined {
  // That no whole assignment was found for a set does not show that it has none.
  const isAssigned =
    wholeTransportOf(instance) &&
    instance.region.others.some(({ formula }) => formula && transportIn(formula, instance.n));
  if (isAssigned || !isSmall(instance.region, hasLinearConstraints(instance) ? MOST_SETS_BESIDE_HIGHS : undefined)) {
    try {
      return hasLinearConstraints(instance) && isRefuted(instance, highs) ? { kind: 'search' } : undefined;
    } catch (error) {
      if (error instanceof TooLarge || error instanceof HighsFailure) return undefined;
      throw error;
    }
  }
  return anyFeasibleSet(instance) ? undefined : { kind: 'search' };
}

/** By trying them, whatever the objective makes of them. */
export function anyFeasibleSet(instance: Instance): readonly number[] | undefined {
  const anySet = { ...instance, objective: constantNode(0), transport: undefined };
  const incumbent = new Incumbent(anySet);
  tryEverySet(anySet, incumbent);
  return incumbent.selected;
}

/** Leaves out one constraint after another, while the rest still clash. `onNarrower` is told of each success. */
function narrow(
  instance: Instance,
  first: Conflict,
  reasonFor: (instance: Instance) => Reason | undefined,
  onNarrower: (clash: Conflict) => void,
): void {
  let { region } = first;
  for (const constraint of first.region.constraints.toReversed()) {
    const rest = new FeasibleRegion(
      instance.n,
      region.constraints.filter((other) => other !== constraint),
    );
    const reason = reasonFor({ ...instance, region: rest });
    if (!reason) continue;
    region = rest;
    onNarrower({ region, reason });
  }
}

/** A clash that needs no search, among as few constraints as can be found. */
export function plainConflict(instance: Instance): Conflict | undefined {
  const reason = plainReason(instance);
  if (!reason) return undefined;
  let clash = { region: instance.region, reason };
  narrow(instance, clash, plainReason, (narrower) => {
    clash = narrower;
  });
  return clash;
}

/** For a problem that a search has proven infeasible. It may be interrupted: `onConflict` has had the best so far. */
export function narrowConflict(instance: Instance, highs: HighsThread, onConflict: (clash: Conflict) => void): void {
  const whole: Conflict = { region: instance.region, reason: { kind: 'search' } };
  onConflict(whole);
  try {
    narrow(instance, whole, (part) => plainReason(part) ?? searchedReason(part, highs), onConflict);
  } finally {
    highs.abandon();
  }
}
