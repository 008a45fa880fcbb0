import { countWork } from '../../base/work';
import { type Network, UNSERVED } from './network';
import { Site } from './site';

/** Demand moves out of a site that has too much, or into one whose room has a price. */
const [OUT, IN] = [1, -1];
/** A load that is this near to the capacity, as a share, is taken to fill it. */
const LOAD_ROUNDING = 1e-14;

/**
 * The cheapest way to divide the targets among a set of picks, kept as picks come and go. Every target is where its rate
 * plus the site's price is least. Each change is mended along shortest paths between the sites, which are few.
 */
export class Flow {
  /** The first is the place of what is not served. It has no price and no end of room. */
  readonly sites: Site[] = [];
  private readonly rounding: number;
  /** While a change is tried: each flow that it replaced. */
  private journal: [site: Site, target: number, flow: number][] | undefined;

  constructor(
    readonly network: Network,
    picks: readonly number[] = [],
  ) {
    this.rounding = network.isExact() ? 0 : LOAD_ROUNDING;
    for (const item of [UNSERVED, ...picks]) this.enter(this.siteFor(item));
    for (const [target, demand] of network.demands.entries())
      if (demand > 0) this.setFlow(this.cheapestFor(target), target, demand);
    this.relieve();
    if (this.rounding === 0) return;
    // Large flows that came and went have blurred the loads.
    for (const site of this.sites) site.load = [...site.members].reduce((sum, target) => sum + site.flows[target], 0);
    this.relieve();
  }

  open(item: number): void {
    const site = this.siteFor(item);
    const others = [...this.sites];
    this.enter(site);
    // At this price no target prefers it yet.
    for (const other of others)
      site.price = Math.max(site.price, other.price - (other.handoversTo(site).costs[0] ?? Number.POSITIVE_INFINITY));
    while (site.price > 0 && this.roomAt(site) > 0) this.augment(site, IN);
  }

  close(item: number): void {
    const site = this.siteOf(item);
    this.leave(site);
    for (const target of [...site.members]) this.move(target, site, this.cheapestFor(target), site.flows[target]);
    this.relieve();
  }

  /** Makes a change, and takes it back unless it returns true. */
  attempt(change: () => boolean): boolean {
    const before = this.sites.map((site) => ({ site, price: site.price, load: site.load }));
    const journal: NonNullable<Flow['journal']> = [];
    this.journal = journal;
    const isKept = change();
    this.journal = undefined;
    if (isKept) return true;
    for (const site of [...this.sites]) if (!before.some((one) => one.site === site)) this.leave(site);
    for (const { site } of before) if (this.sites[site.place] !== site) this.enter(site);
    for (const [site, target, flow] of journal.reverse()) this.setFlow(site, target, flow);
    for (const { site, price, load } of before) Object.assign(site, { price, load });
    return false;
  }

  siteOf(item: number): Site {
    return this.sites.find((site) => site.item === item) as Site;
  }

  /** With the stand-ins for what must be served and is not. `magnitude` is that of its terms. */
  cost(): { cost: number; magnitude: number } {
    let cost = 0;
    let magnitude = 0;
    for (const { members, flows, rates } of this.sites) {
      for (const target of members) {
        cost += flows[target] * rates[target];
        magnitude += Math.abs(flows[target] * rates[target]);
      }
    }
    const { demands } = this.network;
    for (let target = 0; target < demands.length; target++) {
      if (demands[target] > 0) continue;
      const rate = this.cheapestFor(target).rates[target];
      cost += rate;
      magnitude += Math.abs(rate);
    }
    countWork(8 * demands.length);
    return { cost, magnitude };
  }

  /** Where the target costs the least at today's prices, leaving out one site. A pick comes before no pick. */
  cheapestFor(target: number, without?: Site): Site {
    const { sites } = this;
    const takesRoom = this.network.demands[target] > 0;
    let best = sites[0];
    let least = Number.POSITIVE_INFINITY;
    for (let place = 1; place < sites.length; place++) {
      const cost = sites[place].rates[target] + (takesRoom ? sites[place].price : 0);
      if (cost >= least || sites[place] === without) continue;
      best = sites[place];
      least = cost;
    }
    countWork(3 * sites.length);
    return least <= sites[0].rates[target] ? best : sites[0];
  }

  private siteFor(item: number): Site {
    const { network } = this;
    const rates = item === UNSERVED ? network.standIns().slice() : network.costsOf(item);
    for (let target = 0; target < rates.length; target++) rates[target] /= network.demands[target] || 1;
    return new Site(item, network.capacities[item] ?? Number.POSITIVE_INFINITY, rates);
  }

  private enter(site: Site): void {
    site.place = this.sites.push(site) - 1;
  }

  private leave(site: Site): void {
    this.sites.splice(site.place, 1);
    for (const other of this.sites) other.handovers.splice(site.place, 1);
    for (const [place, other] of this.sites.entries()) other.place = place;
    site.handovers = [];
  }

  /** Below 0 where it is over its capacity. */
  private roomAt({ capacity, load }: Site): number {
    return Math.abs(capacity - load) <= this.rounding * load ? 0 : capacity - load;
  }

  private relieve(): void {
    for (const site of this.sites) while (this.roomAt(site) < 0) this.augment(site, OUT);
  }

  private setFlow(site: Site, target: number, flow: number): void {
    this.journal?.push([site, target, site.flows[target]]);
    site.setFlow(target, flow, this.sites);
  }

  private move(target: number, from: Site, to: Site, amount: number): void {
    this.setFlow(from, target, from.flows[target] - amount);
    this.setFlow(to, target, to.flows[target] + amount);
  }

  private augment(start: Site, direction: number): void {
    const end = this.shortestPath(start, direction);
    const wanted = -direction * this.roomAt(start);
    let amount = direction === OUT ? Math.min(wanted, this.roomAt(end)) : wanted;
    for (let site = end; site !== start; site = site.previous)
      amount = Math.min(amount, (direction === OUT ? site.previous : site).flows[site.moved]);
    for (let site = end; site !== start; site = site.previous) {
      if (direction === OUT) this.move(site.moved, site.previous, site, amount);
      else this.move(site.moved, site, site.previous, amount);
    }
    if (end !== start && amount === wanted) start.load = start.capacity;
  }

  /**
   * Dijkstra's search for the nearest site that can take demand, or give some up. It moves the prices so that the way
   * there costs nothing.
   */
  private shortestPath(start: Site, direction: number): Site {
    const { sites } = this;
    for (const site of sites) {
      site.distance = Number.POSITIVE_INFINITY;
      site.isReached = false;
    }
    start.distance = 0;
    start.previous = start;
    let end = start;
    let length = Number.POSITIVE_INFINITY;
    for (let site: Site | undefined = start; site && site.distance < length; ) {
      site.isReached = true;
      const exit: number = direction === IN ? site.price : this.roomAt(site) > 0 ? 0 : Number.POSITIVE_INFINITY;
      if (site.distance + exit < length) {
        end = site;
        length = site.distance + exit;
      }
      site = exit === 0 ? undefined : this.nearestAfter(site, direction);
    }
    for (const site of sites)
      if (site.isReached) site.price = Math.max(0, site.price + direction * (length - site.distance));
    end.price = 0;
    return end;
  }

  /** Shortens the ways that lead through this site, and gives the nearest that is not reached yet. */
  private nearestAfter(site: Site, direction: number): Site | undefined {
    const { sites } = this;
    let nearest: Site | undefined;
    for (let place = 0; place < sites.length; place++) {
      const other = sites[place];
      if (other.isReached) continue;
      const { targets, costs } = direction === OUT ? site.handoversTo(other) : other.handoversTo(site);
      if (targets.length > 0) {
        const distance = site.distance + Math.max(0, costs[0] + direction * (other.price - site.price));
        if (distance < other.distance) {
          other.distance = distance;
          // A target that only passes through goes straight, or each move would be limited by its small flow here.
          other.previous = site.moved === targets[0] ? site.previous : site;
          other.moved = targets[0];
        }
      }
      if (!nearest || other.distance < nearest.distance) nearest = other;
    }
    countWork(8 * sites.length);
    return nearest;
  }
}
