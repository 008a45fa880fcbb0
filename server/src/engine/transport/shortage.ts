import { Flow } from './flow';
import { Network } from './network';
import type { Site } from './site';
import type { Transport } from './transport';

/** Some targets that must be served, and all the items that can serve any of them, which hold too little. */
export interface Shortage {
  targets: number[];
  items: number[];
  demand: number;
  room: number;
}

/** Past this, a flow over all the items at once is too slow for a check. */
const MOST_PAIRS = 2_000_000;

/** Each unit that must be served and is not costs 1, and nothing else costs anything. */
export function shortfallNetwork(transport: Transport): Network {
  const needs = transport.demands.map((demand, target) => (transport.mustServe(target) ? demand || 1 : 0));
  return new Network(transport.capacities, transport.demands, needs, (item) => {
    const targets = transport.arcsOf(item).targets.filter((target) => transport.mustServe(target));
    return { targets, costs: new Float64Array(targets.length) };
  });
}

/** From a target: the sites that can serve it, whoever fills those, the sites that can serve them, and so on. */
function rivalsOf(first: number, sites: Site[], transport: Transport): number[] {
  const targets = new Set([first]);
  const left = new Set(sites);
  for (const target of targets) {
    for (const site of left) {
      if (site.rates[target] === Number.POSITIVE_INFINITY) continue;
      left.delete(site);
      for (const member of site.members) if (transport.mustServe(member)) targets.add(member);
    }
  }
  return [...targets].sort((a, b) => a - b);
}

/** Why even all these items together cannot serve everyone (Hall's condition), if that can be told quickly. */
export function shortageAmong(transport: Transport, items: readonly number[]): Shortage | undefined {
  const { demands, capacities } = transport;
  const isShort = (demand: number, room: number): boolean => room < demand * (transport.isExact() ? 1 : 1 - 1e-9);
  const shortageOf = (targets: number[]): Shortage => {
    const wanted = new Set(targets);
    const near = items.filter((item) => transport.arcsOf(item).targets.some((target) => wanted.has(target)));
    const demand = targets.reduce((sum, target) => sum + demands[target], 0);
    return { targets, items: near, demand, room: near.reduce((sum, item) => sum + capacities[item], 0) };
  };
  const rooms = new Float64Array(demands.length).fill(Number.NaN);
  for (const item of items)
    for (const target of transport.arcsOf(item).targets) rooms[target] = (rooms[target] || 0) + capacities[item];
  const alone = rooms.findIndex(
    (room, target) => transport.mustServe(target) && (Number.isNaN(room) || isShort(demands[target], room)),
  );
  if (alone >= 0) return shortageOf([alone]);
  if (items.length * Math.max(items.length, demands.length) > MOST_PAIRS) return undefined;
  const [unserved, ...sites] = new Flow(shortfallNetwork(transport), items).sites;
  const first = [...unserved.members].find((target) => transport.mustServe(target));
  const shortage = first === undefined ? undefined : shortageOf(rivalsOf(first, sites, transport));
  return shortage && isShort(shortage.demand, shortage.room) ? shortage : undefined;
}
