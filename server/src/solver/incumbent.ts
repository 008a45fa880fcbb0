import { valueOn } from '../engine/objective';
import { LAST_DIGITS } from '../engine/rounding';
import type { AssignedSet, Owners } from '../engine/transport/allocation';
import { negligibleGap } from './bounds/certificate';
import { type Instance, wholeTransportOf } from './problem';
import { costOfOwners, firstOwners, valueAtCost } from './whole';

/** A set whose best assignment is not known. None is worth more than `bound`. */
export interface OpenSet {
  selected: readonly number[];
  bound: number;
}

/** The best feasible set so far, if there is one. Its value never comes from an oracle, which may have drifted. */
export class Incumbent {
  selected: readonly number[] | undefined;
  owners: Owners | undefined;
  value = Number.NEGATIVE_INFINITY;
  private readonly open = new Map<string, OpenSet>();
  private readonly gapOf: (value: number) => number;

  constructor(private readonly instance: Instance) {
    this.gapOf = negligibleGap(instance);
    this.offer(instance.region.included);
  }

  /** Of the sets that were offered, those that a better assignment might make the best. The likeliest come first. */
  get openSets(): OpenSet[] {
    const toBeat = this.value + this.gapOf(this.value);
    for (const [key, { bound }] of this.open) if (bound <= toBeat) this.open.delete(key);
    return [...this.open.values()].sort((a, b) => b.bound - a.bound);
  }

  /** No set that was offered is worth more. */
  get ceiling(): number {
    return this.openSets[0]?.bound ?? this.value;
  }

  /** Takes the set if it is feasible and better. Returns its value, which is −∞ if it is not known to be feasible. */
  offer(set: readonly number[], owners?: Owners): number {
    const { objective, n, region } = this.instance;
    if (!region.contains(set)) return Number.NEGATIVE_INFINITY;
    const value = valueOn(objective, n, set);
    const transport = wholeTransportOf(this.instance);
    if (!transport) return this.keep({ selected: set }, value);
    const key = set.toSorted((a, b) => a - b).join();
    const isNew = !this.open.has(key) && value > this.value;
    if (isNew) this.open.set(key, { selected: [...set], bound: value });
    const given = owners && Number.isFinite(costOfOwners(transport, set, owners)) ? owners : undefined;
    const found = given ?? (isNew ? firstOwners(transport, set) : undefined);
    const cost = found ? costOfOwners(transport, set, found) : Number.POSITIVE_INFINITY;
    if (cost === Number.POSITIVE_INFINITY) return Number.NEGATIVE_INFINITY;
    return this.keep({ selected: set, owners: found }, valueAtCost(this.instance, set, cost));
  }

  private keep({ selected, owners }: AssignedSet, value: number): number {
    const isBetter = this.selected ? value > this.value + LAST_DIGITS * Math.abs(this.value) : value > -Infinity;
    if (isBetter) Object.assign(this, { selected: [...selected], owners, value });
    return value;
  }
}
