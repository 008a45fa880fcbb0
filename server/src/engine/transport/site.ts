import { countWork } from '../../base/work';

/** The targets that one site could hand to another, the cheapest first. One that has left is dropped when it comes up. */
class Handovers {
  readonly targets: number[] = [];
  readonly costs: number[] = [];

  push(target: number, cost: number): void {
    const { targets, costs } = this;
    let at = targets.length;
    for (; at > 0 && costs[(at - 1) >> 1] > cost; at = (at - 1) >> 1) {
      targets[at] = targets[(at - 1) >> 1];
      costs[at] = costs[(at - 1) >> 1];
    }
    targets[at] = target;
    costs[at] = cost;
  }

  pop(): void {
    const { targets, costs } = this;
    const target = targets.pop() as number;
    const cost = costs.pop() as number;
    const { length } = targets;
    if (length === 0) return;
    let at = 0;
    for (let child = 1; child < length; at = child, child = 2 * at + 1) {
      if (child + 1 < length && costs[child + 1] < costs[child]) child++;
      if (costs[child] >= cost) break;
      targets[at] = targets[child];
      costs[at] = costs[child];
    }
    targets[at] = target;
    costs[at] = cost;
  }
}

/** A pick in a flow, or the place of all that is not served. */
export class Site {
  /** What a unit of its room is worth. It is above 0 only while the site is full. */
  price = 0;
  load = 0;
  /** Its place among the flow's sites. */
  place = 0;
  readonly members = new Set<number>();
  /** The demand that it serves of each target. */
  readonly flows: Float64Array;
  /** By the other site's place. Each is made when it is first needed. */
  handovers: (Handovers | undefined)[] = [];
  /** For the shortest path: its distance, the site before it, and the target that goes between the two. */
  distance = 0;
  isReached = false;
  previous: Site = this;
  moved = 0;

  constructor(
    readonly item: number,
    readonly capacity: number,
    /** The cost of a unit of each target's demand, or of the whole target where it has no demand. */
    readonly rates: Float64Array,
  ) {
    this.flows = new Float64Array(rates.length);
  }

  setFlow(target: number, flow: number, sites: Site[]): void {
    const { flows, members, handovers, rates } = this;
    const isNew = flows[target] === 0 && flow > 0;
    this.load += flow - flows[target];
    flows[target] = flow;
    if (flow === 0) members.delete(target);
    if (members.size === 0 && !isNew) this.load = 0;
    if (!isNew) return;
    members.add(target);
    for (let place = 0; place < handovers.length; place++) {
      const own = handovers[place];
      const cost = sites[place].rates[target] - rates[target];
      if (!own || cost === Number.POSITIVE_INFINITY) continue;
      if (own.targets.length > 2 * members.size + 32) handovers[place] = undefined;
      else own.push(target, cost);
    }
    countWork(20 + 8 * handovers.length);
  }

  /** Its first target is the member that costs the least to hand to the other site, if it has any. */
  handoversTo(other: Site): Handovers {
    const own = this.handovers[other.place] ?? this.listHandovers(other);
    while (own.targets.length > 0 && this.flows[own.targets[0]] === 0) own.pop();
    return own;
  }

  private listHandovers(other: Site): Handovers {
    const own = new Handovers();
    for (const target of this.members)
      if (other.rates[target] < Number.POSITIVE_INFINITY) own.push(target, other.rates[target] - this.rates[target]);
    countWork(10 * this.members.size + 30);
    while (this.handovers.length <= other.place) this.handovers.push(undefined);
    this.handovers[other.place] = own;
    return own;
  }
}
