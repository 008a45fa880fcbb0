/** Sends each target whole to one pick, by a local search from the cheapest division. */

import { countWork } from '../../base/work';
import type { Owners } from './allocation';
import { UNSERVED } from './network';
import type { Division, Transport } from './transport';

/** How hard to search. */
export interface Effort {
  /** For each pick, how many moves are listed: those that the division's prices make cheapest. */
  moves: number;
  /** How many descents are made. */
  rounds: number;
  random(): number;
}

/** A pick may be overfilled at a penalty, which rises while it is and falls while none is. */
class PenalizedOwners {
  /** Places among the picks. The last is that of the unserved. */
  readonly places: Int32Array;
  private readonly items: number[];
  private readonly costs: Float64Array[];
  private readonly rooms: Float64Array;
  private readonly prices: Float64Array;
  private readonly penalties: Float64Array;
  /** The places that each target may go to. Most have only their own. */
  private readonly options: number[][];
  private readonly movable: number[];
  private readonly members: number[][];
  private readonly unit: number;

  constructor(
    private readonly transport: Transport,
    set: readonly number[],
    { allocation, prices }: Division,
    private readonly effort: Effort,
  ) {
    const { demands, capacities } = transport;
    this.items = [...set, UNSERVED];
    this.costs = this.items.map((item) => transport.costsOf(item));
    const rounding = transport.isExact() ? 1 : 1 + 1e-13;
    this.rooms = Float64Array.from(this.items, (item) => (capacities[item] ?? Infinity) * rounding);
    this.prices = Float64Array.from(this.items, (item) => prices.get(item) as number);
    this.places = new Int32Array(demands.length);
    const placeOf = new Map(this.items.map((item, place) => [item, place]));
    const largest = new Float64Array(demands.length);
    for (const [row, target] of allocation.targets.entries()) {
      const place = placeOf.get(allocation.items[row]) as number;
      if (allocation.parts[row] <= largest[target]) continue;
      largest[target] = allocation.parts[row];
      this.places[target] = place;
    }
    for (const [target, place] of this.places.entries()) this.rooms[place] -= demands[target];
    [this.options, this.unit] = this.listOptions(largest);
    this.penalties = this.prices.map((price) => price + this.unit);
    this.movable = [...demands.keys()].filter((target) => this.options[target].length > 1);
    this.members = this.items.map(() => []);
    for (const target of this.movable) this.members[this.places[target]].push(target);
  }

  get owners(): Owners {
    return this.places.map((place) => this.items[place]);
  }

  get fits(): boolean {
    return this.rooms.every((room) => room >= 0);
  }

  /** But for the targets that never move. */
  get cost(): number {
    return this.movable.reduce((sum, target) => sum + this.costs[this.places[target]][target], 0);
  }

  descend(): void {
    const { movable } = this;
    let at = Math.floor(this.effort.random() * movable.length);
    for (let unchanged = 0; unchanged < movable.length; at++)
      unchanged = this.improve(movable[at % movable.length]) ? 0 : unchanged + 1;
  }

  reweigh(): void {
    const { penalties, prices, rooms, fits } = this;
    const { random } = this.effort;
    for (const [place, price] of prices.entries()) {
      const factor = fits ? 0.2 + 0.7 * random() : rooms[place] < 0 ? 1.5 + 2 * random() : 1;
      penalties[place] = price + Math.max(this.unit / 1000, (penalties[place] - price) * factor);
    }
  }

  /** Also gives what those moves typically lose for each unit of demand. */
  private listOptions(largestParts: Float64Array): [number[][], number] {
    const { costs, prices, places, items, effort } = this;
    const { demands } = this.transport;
    const lossOf = (target: number, place: number): number =>
      costs[place][target] - costs[places[target]][target] + (prices[place] - prices[places[target]]) * demands[target];
    const eachMove = (visit: (target: number, place: number, loss: number) => void): void => {
      for (let place = 0; place < items.length; place++)
        for (let target = 0; target < demands.length; target++)
          if (place !== places[target] && demands[target] > 0 && costs[place][target] < Infinity)
            visit(target, place, Math.max(0, lossOf(target, place)));
      countWork(20 * items.length * demands.length);
    };
    const losses: number[] = [];
    eachMove((_target, _place, loss) => losses.push(loss));
    const sorted = Float64Array.from(losses).sort();
    const wanted = Math.min(sorted.length, effort.moves * (items.length + 8));
    const most = sorted[wanted - 1];
    const tieChance = (wanted - sorted.indexOf(most)) / (sorted.lastIndexOf(most) + 1 - sorted.indexOf(most));
    const options = Array.from(places, (place) => [place]);
    let [lost, moved, spent] = [0, 0, 0];
    eachMove((target, place, loss) => {
      const isCheap = loss < most || (loss === most && effort.random() < tieChance);
      if (isCheap || largestParts[target] < 1) options[target].push(place);
      if (!isCheap) return;
      lost += loss;
      moved += demands[target];
      spent += Math.abs(costs[place][target]);
    });
    return [options, (lost + spent / 1000) / moved || 1];
  }

  /** What the penalty of a place rises by, if its load does by so much. */
  private penaltyOf(place: number, load: number): number {
    const room = this.rooms[place];
    return this.penalties[place] * (Math.max(0, load - room) - Math.max(0, -room));
  }

  /** Moves the target, perhaps with one that it pushes out, if that pays. */
  private improve(target: number): boolean {
    const { costs, options, members, rooms } = this;
    const { demands } = this.transport;
    const from = this.places[target];
    const demand = demands[target];
    const relief = this.penaltyOf(from, -demand);
    const noise = 1e-9 * (Math.abs(costs[from][target]) + this.penalties[from] * demand);
    for (const to of options[target]) {
      if (to === from) continue;
      const change = costs[to][target] - costs[from][target];
      if (change + relief + this.penaltyOf(to, demand) < -noise) return this.move(target, to);
      if (rooms[to] >= demand) continue;
      countWork(20 * members[to].length);
      for (const other of members[to]) {
        const first = change - costs[to][other] + this.penaltyOf(to, demand - demands[other]);
        for (const next of options[other]) {
          if (next === to) continue;
          const penalty =
            next === from
              ? this.penaltyOf(from, demands[other] - demand)
              : relief + this.penaltyOf(next, demands[other]);
          const ownNoise = noise + 1e-9 * (Math.abs(costs[to][other]) + this.penalties[to] * demands[other]);
          if (first + costs[next][other] + penalty < -ownNoise) return this.move(other, next) && this.move(target, to);
        }
      }
    }
    countWork(20);
    return false;
  }

  private move(target: number, to: number): true {
    const from = this.places[target];
    this.members[from].splice(this.members[from].indexOf(target), 1);
    this.members[to].push(target);
    this.places[target] = to;
    this.rooms[from] += this.transport.demands[target];
    this.rooms[to] -= this.transport.demands[target];
    return true;
  }
}

/** Where nothing fits, the search is made again with this many times the moves, so many times. */
const WIDENING = 4;
const MOST_TRIES = 3;

/** The best that was found, if any fits. The set must be able to serve its targets when they are divided. */
export function searchOwners(transport: Transport, set: readonly number[], effort: Effort): Owners | undefined {
  const picks = set.toSorted((a, b) => a - b);
  const division = transport.divisionOf(picks);
  if (division.allocation.parts.every((part) => part === 1)) return division.allocation.items;
  let best: { cost: number; owners: Owners } | undefined;
  for (let tries = 0; tries < MOST_TRIES && !best; tries++) {
    const state = new PenalizedOwners(transport, picks, division, {
      ...effort,
      moves: effort.moves * WIDENING ** tries,
    });
    for (let round = 0; round < effort.rounds * (tries + 1); round++) {
      state.descend();
      if (state.fits && !(best && best.cost <= state.cost)) best = { cost: state.cost, owners: state.owners };
      state.reweigh();
    }
  }
  return best?.owners;
}
