// Small problems with capacities, and their values by trying every assignment. Nothing here calls the product.
import { subsets, sum, upTo } from './instances';
import { bestOf } from './siting';

const table = (head, header, rows) =>
  `${head} =\n${[header, ...rows].map((row) => `  | ${row.join(' | ')} |`).join('\n')}\n\n`;

/** Demands are whole numbers of one unit, so some best division sends each unit whole. */
function leastCost(S, { rooms, demands, costOf, isWhole }) {
  const pieces = demands.flatMap((demand, target) =>
    isWhole || demand === 0 ? [[target, demand, 1]] : upTo(demand).map(() => [target, 1, 1 / demand]),
  );
  let states = new Map([['', { left: S.map((item) => rooms[item]), cost: 0 }]]);
  for (const [target, size, part] of pieces) {
    const next = new Map();
    for (const { left, cost } of states.values()) {
      for (let place = -1; place < S.length; place++) {
        const state = {
          left: left.map((room, at) => room - (at === place ? size : 0)),
          cost: cost + part * costOf(S[place], target),
        };
        const key = state.left.join();
        if (!(state.left[place] < 0) && state.cost < (next.get(key)?.cost ?? Infinity)) next.set(key, state);
      }
    }
    states = next;
  }
  return Math.min(...[...states.values()].map(({ cost }) => cost));
}

export function capacityProblem(
  { between, pick, random },
  { isWhole = random() < 0.4, kind = pick(['travel', 'travel', 'appeal', 'reach']), isPlain = false } = {},
) {
  const [n, m] = [between(2, 5), between(2, 6)];
  const unit = pick(['', '', 'e-1', 'e-8', '00000001']);
  const inUnits = (amount) => (unit === '00000001' ? amount * 100000001 : `${amount}${unit}`);
  const scale = pick([1, 1, 1e-7, 1e8]);
  const rooms = upTo(n).map(() => between(0, 7));
  const rents = upTo(n).map(() => between(0, 9));
  const demands = upTo(m).map(() => between(0, 4));
  const weights = upTo(m).map(() => scale * pick([0, 1, 1, 2, 0.3, 7, 1e4]));
  const d = upTo(n).map(() => upTo(m).map(() => pick([between(0, 3), between(0, 90) / 10, 5 + 1e-7 * between(0, 3)])));
  const limits = pick([() => '', () => 6, () => pick(['', 4, 20])]);
  const [limitOf, radius] = [upTo(m).map(limits), pick([Infinity, Infinity, 5, 3])];
  const costOf = {
    travel(item, t) {
      if (item !== undefined) return d[item][t] <= radius ? weights[t] * d[item][t] : Infinity;
      return limitOf[t] !== '' ? weights[t] * limitOf[t] : weights[t] > 0 || demands[t] > 0 ? Infinity : 0;
    },
    appeal: (item, t) => (item === undefined ? 0 : -weights[t] * Math.max(0, 7 - d[item][t])),
    reach: (item, t) => (item !== undefined && d[item][t] <= 4 ? -weights[t] : 0),
  }[kind];
  const known = new Map();
  const cost = (S, key = S.toSorted().join()) =>
    known.get(key) ?? known.set(key, leastCost(S, { rooms, demands, costOf, isWhole })).get(key);
  const rest = `weight: t.weight, capacity: g.room, demand: t.demand, assign: "${isWhole ? 'whole' : 'split'}"`;
  const call = {
    travel: `total_distance(d, limit: t.limit, ${rest}${radius < Infinity ? `, radius: ${radius}` : ''})`,
    appeal: `facility_location(closeness(d, limit: 7), ${rest})`,
    reach: `coverage(within(d, radius: 4), ${rest})`,
  }[kind];
  const head = `${table(
    'ground g',
    ['id', 'room', 'rent', ...upTo(m).map((t) => `t${t}`)],
    upTo(n).map((j) => [`s${j}`, inUnits(rooms[j]), rents[j], ...d[j]]),
  )}${table(
    'let t',
    ['id', 'weight', 'demand', 'limit'],
    upTo(m).map((t) => [`t${t}`, weights[t], inUnits(demands[t]), limitOf[t]]),
  )}let d = matrix(g[t0..t${m - 1}])\nlet f = ${call}\n`;

  const way = kind === 'travel' ? 1 : -1;
  const served = (S) => way * cost(S);
  const rent = (S) => sum(S.map((item) => rents[item]));
  const [good, bad] = way > 0 ? ['minimize', 'maximize'] : ['maximize', 'minimize'];
  const typical = subsets(n).map(served).filter(Number.isFinite);
  const level = (pick(typical) ?? 1) * (1 + way * 1e-4);
  const atLevel = [`f ${way > 0 ? '<=' : '>='} ${level}`, (S) => way * served(S) <= way * level];
  const [sense, objective, f, ...own] = pick([
    [good, 'f', served],
    ...(isPlain
      ? []
      : [
          [good, `2 * f + ${way * scale} * total(g.rent)`, (S) => 2 * served(S) + way * scale * rent(S)],
          [good, `f + ${way * scale} * sqrt(size)`, (S) => served(S) + way * scale * Math.sqrt(S.length)],
          ['minimize', 'total(g.rent)', rent, atLevel],
          isWhole ? [good, 'f', served, atLevel] : [bad, 'f', served, ['size >= 2', (S) => S.length >= 2]],
        ]),
  ]);
  const [k, budget] = [between(1, n), between(5, 20)];
  const others = [
    [`total(g.rent) <= ${budget}`, (S) => rent(S) <= budget],
    ['include = {s0}', (S) => S.includes(0)],
    ['exclude = {s1}', (S) => !S.includes(1)],
    ['picked({s0}) <= picked({s1})', (S) => !S.includes(0) || S.includes(1)],
  ]
    .filter(() => !isPlain && random() < 0.2)
    .filter(([text]) => !text.startsWith('include') || rents[0] <= budget);
  const constraints = [[`k = ${k}`, (S) => S.length <= k], ...own, ...others];
  const meets = (S) => Number.isFinite(cost(S)) && constraints.every(([, holds]) => holds(S));
  const sign = sense === 'maximize' ? 1 : -1;
  return {
    text: `${head}${sense} ${objective} with ${constraints.map(([text]) => text).join(', ')}\n`,
    n,
    k,
    sign,
    f,
    isWhole,
    cost,
    costOf,
    rooms,
    demands,
    served,
    sizeOf: (S) => 10 * (Math.abs(f(S)) + Math.abs(cost(S))),
    best: bestOf(subsets(n).filter(meets), sign, f),
    mayMeet: meets,
  };
}
