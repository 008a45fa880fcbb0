// Solve on linear rules and goals, beside native HiGHS on hand-written models. Then greedy under limits, at two sizes.
//   PEER_PYTHON=… npm run bench:rules [-- TITLE_PATTERN]
import { cost, draws, folder, isWanted, printHeader, printRow, runWsm, write, writeCsv } from './measure.mjs';
import { resultText, runPeer } from './milp.mjs';

const SECONDS = '60';
const { uniform } = draws('rules');
const between = (low, high) => low + Math.floor(uniform() * (high - low + 1));
const many = (count, make) => Array.from({ length: count }, (_, at) => make(at));

/** Units with patchy features, and a boundary file in Marxan's form. */
function writeGrid(name, width, height, featureCount) {
  const patches = many(featureCount, () => many(4, () => [width * uniform(), height * uniform(), 0.2 * height]));
  const amountOf = (x, y, own) =>
    Math.round(
      own.reduce((sum, [u, v, r]) => sum + Math.exp(-((x - u) ** 2 + (y - v) ** 2) / r ** 2), 0) * between(5, 30),
    );
  const edges = [];
  const units = many(width * height, (at) => {
    const [x, y] = [at % width, Math.floor(at / width)];
    if (x > 0) edges.push({ a: at + 1, b: at, length: 1 });
    if (y > 0) edges.push({ a: at + 1, b: at + 1 - width, length: 1 });
    const outer = [x === 0, y === 0, x === width - 1, y === height - 1].filter(Boolean).length;
    if (outer > 0) edges.push({ a: at + 1, b: at + 1, length: outer });
    return { cost: between(5, 40), ...Object.fromEntries(patches.map((own, f) => [`f${f}`, amountOf(x, y, own)])) };
  });
  writeCsv(name, units);
  writeCsv(`${name}-edges`, edges);
  const goalOf = (f) => Math.round(0.3 * units.reduce((sum, unit) => sum + unit[`f${f}`], 0));
  writeCsv(
    `${name}-goals`,
    many(featureCount, (f) => ({ goal: goalOf(f) })),
  );
  return `ground g = load("${name}.csv") let e = load("${name}-edges.csv") let goals = load("${name}-goals.csv")
    let held = matrix(g[f0..f${featureCount - 1}]) let outline = perimeter(graph(g, e.a, e.b, weight: e.length))`;
}

const [COUNTRY, PARK] = [writeGrid('country', 50, 35, 17), writeGrid('park', 20, 15, 5)];
writeCsv(
  'towns',
  many(200, () => {
    const [x, y] = [100 * uniform(), 100 * uniform()];
    return {
      x,
      y,
      people: between(1, 40) ** 2,
      rent: between(20, 90),
      district: 2 * Math.floor(x / 34) + Number(y > 50),
    };
  }),
);
writeCsv(
  'projects',
  many(120, () => ({ profit: between(20, 200) })),
);
writeCsv(
  'pairs',
  many(120, (a) => many(a, (b) => ({ a: a + 1, b: b + 1, bonus: between(-60, 120) })))
    .flat()
    .filter(() => uniform() < 0.06),
);
writeCsv(
  'goods',
  many(1000, () => between(10, 1000)).map((cost) => ({ cost, worth: cost + between(0, 200) })),
);
writeCsv(
  'players',
  many(300, () => between(50, 900)).map((salary) => ({
    salary,
    points: between(200, 1500) / 10 + Math.round(salary / 8),
    age: between(18, 38),
    position: between(0, 3),
    club: between(0, 19),
  })),
);

const TOWNS = `ground g = load("towns.csv") let d = euclidean(g[x, y]) let near = coverage(within(d, radius: 14), weight: g.people)`;
const PLAYERS = 'ground g = load("players.csv")';
const COMPACT = 'minimize total(g.cost) + 3 * outline with each(held) >= goals.goal';
const JOBS = {
  large_reserve: ['a compact reserve, 1,750 units', `${COUNTRY} ${COMPACT}`],
  reserve: ['a compact reserve, 300 units', `${PARK} ${COMPACT}`],
  expected: [
    '`coverage(0.7 * reach)`',
    `${TOWNS} maximize coverage(0.7 * within(d, radius: 15), weight: g.people) with k = 10`,
  ],
  least_of_two: [
    '`min` of two functions',
    `${TOWNS} maximize min(coverage(within(d, radius: 12), weight: g.people), coverage(within(d, radius: 9), weight: 12 * g.rent)) with k = 10`,
  ],
  bonuses: [
    'bonuses for pairs',
    `ground g = load("projects.csv") let p = load("pairs.csv")
    maximize total(g.profit) + diversity(graph(g, p.a, p.b, weight: p.bonus)) with k = 25`,
  ],
  mean_limit: [
    'a limit on a mean',
    `${PLAYERS} maximize total(g.points) with k = 14, total(g.age) / size >= 31, total(g.salary) <= 4000`,
  ],
  mean_objective: ['the best mean', `${PLAYERS} maximize mean(g.points) with k = 18, total(g.salary) >= 9000`],
  knapsack: ['a knapsack of 1,000', 'ground g = load("goods.csv") maximize total(g.worth) with total(g.cost) <= 10000'],
  line_up: [
    'a line-up',
    `${PLAYERS} maximize total(g.points) with size == 11, total(g.salary) <= 3000, each(g.position) >= 2, each(g.club) <= 2`,
  ],
  balance: ['`abs`', `${PLAYERS} minimize abs(total(g.salary) - 3000) with size == 12, total(g.points) >= 2000`],
  keep_most: [
    "keep six of today's",
    `${TOWNS} minimize total_distance(d, weight: g.people) with k = 10, picked(1..10) >= 6`,
  ],
  floors: [
    'every district at least 80%',
    `${TOWNS} maximize near with k = 12, each(mean(near), by: g.district) >= 0.8`,
  ],
  worst: ['the worst district', `${TOWNS} maximize min(each(mean(near), by: g.district)) with k = 12`],
  shortfall: [
    'the least shortfall',
    `${PARK} maximize saturated_coverage(held, goal: goals.goal, weight: 1 / goals.goal) with total(g.cost) <= 300`,
  ],
  twice: ['covered twice', `${TOWNS} maximize goals_met(within(d, radius: 15), goal: 2, weight: g.people) with k = 10`],
};

printHeader('Job', 'wsm', 'Native HiGHS', 'Time ratio');
for (const [name, [title, text]] of Object.entries(JOBS)) {
  const file = write(`${name}.wsm`, text);
  if (!isWanted(title)) continue;
  const [ours, peer] = [runWsm('solve', file, '--time-limit', SECONDS), runPeer('rules.py', name, folder, SECONDS)];
  if (ours.optimal && peer.optimal && Math.abs(ours.value - peer.value) > 1e-5 * (1 + Math.abs(peer.value)))
    throw new Error(`${title}: ${ours.value} against ${peer.value}.`);
  printRow(title, resultText(ours), resultText(peer), `${(ours.seconds / peer.seconds).toFixed(1)}×`);
}

const BUDGETS = many(40, (at) => `c${at}`);
const GREEDY = {
  'the least cost of a total': (n) => `minimize total(g.c0) with total(g.c1) >= ${10 * n}`,
  'the least cost of a total, in decimals': (n) => `minimize total(g.c0) with total(g.c1 / 7) >= ${n}`,
  'a tenth of the items, with a floor for each group': (n) =>
    `maximize total(g.c0) with k = ${n / 10}, each(g.kind) >= ${n / 250}`,
  '40 budgets': (n) => `maximize total(g.kind + 1) with ${BUDGETS.map((name) => `total(g.${name}) <= ${5 * n}`)}`,
};
printHeader('Run greedy', 'n = 10,000', 'n = 100,000', 'Time ratio');
for (const [title, problem] of Object.entries(GREEDY)) {
  if (!isWanted(title)) continue;
  const [small, large] = [10_000, 100_000].map((n) => {
    const rowOf = () => ({
      kind: between(0, 19),
      ...Object.fromEntries(BUDGETS.map((name) => [name, between(1, 99)])),
    });
    writeCsv('items', many(n, rowOf));
    return runWsm('run', write('greedy.wsm', `ground g = load("items.csv") ${problem(n)}`));
  });
  printRow(title, cost(small), cost(large), `${(large.seconds / small.seconds).toFixed(1)}×`);
}
