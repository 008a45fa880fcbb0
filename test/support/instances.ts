// Random small problems, each as .wsm text and as a plain function written from the formulas in the reference.
// Nothing here calls the product.
import fc from 'fast-check';
import seedrandom from 'seedrandom';

export const sum = (values) => values.reduce((total, value) => total + value, 0);
export const upTo = (count) => Array.from({ length: count }, (_, index) => index);
export const subsets = (n) => upTo(2 ** n).map((bits) => upTo(n).filter((item) => bits & (1 << item)));
export const slack = (...values) => 1e-8 * (1 + Math.max(...values.map(Math.abs)));

/** Runs `test` on seeded streams of random numbers. PROPERTY_RUNS multiplies how many. */
export function forSeeds(runs, test) {
  const numRuns = runs * Number(process.env.PROPERTY_RUNS ?? 1);
  fc.assert(
    fc.property(fc.noShrink(fc.noBias(fc.nat())), (seed) => void test(dice(seed))),
    { seed: 2020, numRuns },
  );
}

export function forSeedsAwaited(runs, test) {
  const numRuns = runs * Number(process.env.PROPERTY_RUNS ?? 1);
  const property = fc.asyncProperty(fc.noShrink(fc.noBias(fc.nat())), async (seed) => void (await test(dice(seed))));
  return fc.assert(property, { seed: 2020, numRuns });
}

export function dice(seed) {
  const random = seedrandom(String(seed));
  const between = (low, high) => low + Math.floor(random() * (high - low + 1));
  return { random, between, pick: (choices) => choices[between(0, choices.length - 1)] };
}

const LABELS = [...'lmnopqrstuvw'];

function determinant(matrix) {
  const rows = matrix.map((row) => [...row]);
  return rows.reduce((product, row, at) => {
    for (const below of rows.slice(at + 1)) {
      const factor = below[at] / row[at];
      for (const column of row.keys()) below[column] -= factor * row[column];
    }
    return product * row[at];
  }, 1);
}

function matrices({ pick, between }, rows) {
  const pairwise = (measure) => rows.map((a) => rows.map((b) => measure(a, b)));
  const map = (matrix, change) => matrix.map((row) => row.map(change));
  const cos = (a, b) => (a.x * b.x + a.y * b.y) / Math.hypot(a.x, a.y) / Math.hypot(b.x, b.y);
  const toRadians = Math.PI / 180;
  const haversine = (a, b) =>
    Math.sin(((a.x - b.x) * toRadians) / 2) ** 2 +
    Math.cos(a.x * toRadians) * Math.cos(b.x * toRadians) * Math.sin(((a.y - b.y) * toRadians) / 2) ** 2;
  const given = rows.map((row) => row.given);
  const distance = () =>
    pick([
      ['euclidean(g[x, y])', pairwise((a, b) => Math.sqrt((a.x - b.x) ** 2 + (a.y - b.y) ** 2))],
      ['squared_euclidean(g[x, y])', pairwise((a, b) => (a.x - b.x) ** 2 + (a.y - b.y) ** 2)],
      ['manhattan(g[x, y])', pairwise((a, b) => Math.abs(a.x - b.x) + Math.abs(a.y - b.y))],
      ['cosine_distance(g[x, y])', pairwise((a, b) => (1 - cos(a, b) < 1e-14 ? 0 : 1 - cos(a, b)))],
      ['haversine(g[x, y])', pairwise((a, b) => 2 * 6371.0088 * Math.asin(Math.sqrt(haversine(a, b))))],
      ['given', given],
      ['edges', given],
    ]);
  const chance = () => {
    const [text, d] = distance();
    const length = text.startsWith('hav') ? 300 : text.startsWith('cos') ? 0.3 : between(2, 5);
    return pick([
      [`gaussian(${text}, width: ${length})`, map(d, (value) => Math.exp(-(value ** 2) / (2 * length ** 2)))],
      [`exponential(${text}, scale: ${length})`, map(d, (value) => Math.exp(-value / length))],
      [`within(${text}, radius: ${length})`, map(d, (value) => Number(value <= length))],
    ]);
  };
  const positive = () => {
    const [text, d] = distance();
    const largest = Math.max(...d.flat());
    const isExact = /^(given|edges|squared|manhattan)/.test(text);
    return pick([
      chance(),
      ['edges', given],
      isExact ? [`closeness(${text})`, map(d, (value) => largest - value)] : chance(),
    ]);
  };
  const signed = () =>
    pick([
      positive(),
      positive(),
      ['cosine(g[x, y])', pairwise((a, b) => (Math.abs(cos(a, b)) < 1e-14 ? 0 : cos(a, b)))],
    ]);
  const nearest = () => {
    const kept = between(1, 3);
    const rank = (item, target) =>
      upTo(rows.length).filter(
        (other) =>
          given[other][target] > given[item][target] || (given[other][target] === given[item][target] && other < item),
      ).length;
    return [
      `nearest(given, ${kept})`,
      given.map((row, item) => row.map((value, target) => (rank(item, target) < kept ? value : 0))),
    ];
  };
  const tags = ['tags(g.topics)', rows.map(({ topics }) => LABELS.map((label) => Number(topics.includes(label))))];
  return { distance, chance, positive, signed, nearest, tags, pairwise };
}

/** R² by Gram–Schmidt on small whole numbers. A ridge is a further row for each column. */
function explained(columns, target, ridge) {
  const dot = (u, v) => sum(u.map((value, row) => value * v[row]));
  const standard = (column, own) => {
    const centred = column.map((value) => value - sum(column) / column.length);
    const length = Math.sqrt(dot(centred, centred));
    return [
      ...centred.map((value) => (length > 1e-9 ? value / length : 0)),
      ...columns.map((_, at) => (at === own ? Math.sqrt(ridge) : 0)),
    ];
  };
  const without = (vector, basis) =>
    basis.reduce(
      (rest, axis) => rest.map((value, row) => value - (dot(rest, axis) / dot(axis, axis)) * axis[row]),
      vector,
    );
  const basis = [];
  for (const column of columns.map(standard)) {
    const rest = without(column, basis);
    if (dot(rest, rest) > 1e-12) basis.push(rest);
  }
  return sum(basis.map((axis) => dot(standard(target), axis) ** 2 / dot(axis, axis)));
}

const table = (header, lines) => [header, ...lines].map((cells) => `| ${cells.join(' | ')} |`).join('\n');

function atoms(roll, rows, tables) {
  const { pick, between } = roll;
  const { distance, chance, positive, signed, nearest, tags, pairwise } = matrices(roll, rows);
  const all = upTo(rows.length);
  const overTargets = (s, term) => sum(s[0].map((_, target) => term(target)));
  const block = (s, from, to) => sum(from.flatMap((i) => to.map((j) => s[i][j])));
  const weighted = () =>
    pick([
      ['', () => 1],
      [', weight: g.w', (target) => rows[target].w],
    ]);
  const cover = (s, weight) => (S) =>
    overTargets(s, (t) => weight(t) * (1 - S.reduce((miss, j) => miss * (1 - s[j][t]), 1)));
  return {
    total: (column = pick(['w', 'w', 'x'])) => [`total(g.${column})`, (S) => sum(S.map((j) => rows[j][column]))],
    tags: () => [`coverage(${tags[0]})`, cover(tags[1], () => 1)],
    coverage: ([text, s] = chance(), [argument, weight] = weighted()) => [
      `coverage(${text}${argument})`,
      cover(s, weight),
    ],
    facility: ([text, s] = pick([signed(), signed(), nearest()]), [argument, weight] = weighted()) => [
      `facility_location(${text}${argument})`,
      (S) => overTargets(s, (t) => weight(t) * Math.max(0, ...S.map((j) => s[j][t]))),
    ],
    saturated: ([text, s] = positive(), fraction = pick([0.2, 0.5])) => [
      `saturated_coverage(${text}, fraction: ${fraction})`,
      (S) => overTargets(s, (t) => Math.min(block(s, S, [t]), fraction * block(s, all, [t]))),
    ],
    features: (concave = pick(['sqrt', 'log1p'])) => [
      `feature_based(g[w, price], concave: "${concave}")`,
      (S) => sum(['w', 'price'].map((column) => Math[concave](sum(S.map((j) => rows[j][column]))))),
    ],
    cut: ([text, s] = signed()) => [
      `cut(${text})`,
      (S) =>
        block(
          s,
          S,
          all.filter((j) => !S.includes(j)),
        ),
    ],
    graphCut: ([text, s] = signed(), penalty = pick([0.3, 0.5, 1, 2])) => [
      `graph_cut(${text}, penalty: ${penalty})`,
      (S) => block(s, S, all) - penalty * block(s, S, S),
    ],
    diversity: ([text, d] = distance()) => [
      `diversity(${text})`,
      (S) => sum(S.flatMap((u) => S.map((v) => (u < v ? d[u][v] : 0)))),
    ],
    logDet: (
      ridge = pick([0.2, 1, 2]),
      s = pairwise((a, b) => Math.exp(-((a.x - b.x) ** 2 + (a.y - b.y) ** 2) / 18)),
    ) => [
      `log_det(gaussian(euclidean(g[x, y]), width: 3), ridge: ${ridge})`,
      (S) => Math.log(determinant(S.map((i) => S.map((j) => s[i][j] + (i === j ? ridge : 0))))),
    ],
    tabulated(base = pick([0, 0, 2]), noise = pick([0, 1, 6]), bend = pick([0, 0.4, 1])) {
      const sets = subsets(rows.length);
      const values = sets.map((S) => base + S.length * (8 - bend * S.length) + (S.length && between(0, noise)));
      const name = `values${tables.length}`;
      tables.push(
        `let ${name} =\n${table(
          ['set', 'value'],
          sets.map((S, bits) => [S.join(' ') || '{}', values[bits]]),
        )}\n`,
      );
      return [`tabulated(g, ${name}.set, ${name}.value)`, (S) => values[sum(S.map((item) => 2 ** item))]];
    },
    rSquared: (target = between(0, 1), ridge = pick([0, 0, 0.5])) => [
      `r_squared(g, target: t.y${target}, ridge: ${ridge})`,
      (S) =>
        explained(
          S.map((item) => rows[item].samples),
          rows.targets[target],
          ridge,
        ),
    ],
  };
}

/** Narrow kernels give values near 0, where a root or a quotient would turn the test's own rounding into a failure. */
const isWellAwayFromZero = (f, n) => subsets(n).every((S) => f(S) === 0 || f(S) > 1e-3);

function composition(roll, rows, depth, kinds, tables) {
  const { pick, random } = roll;
  if (depth === 0 || random() < 0.2) return atoms(roll, rows, tables)[pick(kinds)]();
  const [[a, f], [b, g]] = [0, 1].map(() => composition(roll, rows, depth - 1, kinds, tables));
  const c = pick([0.5, 2, 3]);
  const added = [`(${a} + ${c} * ${b})`, (S) => f(S) + c * g(S)];
  const always = [
    added,
    added,
    added,
    [`(${a} * ${b})`, (S) => f(S) * g(S)],
    [`(${b} * ${a})`, (S) => f(S) * g(S)],
    [`(${a} / ${c} + 1)`, (S) => f(S) / c + 1],
    [`(${a} - ${c} * size)`, (S) => f(S) - c * S.length],
    [`(${a} - ${b})`, (S) => f(S) - g(S)],
    [`(size * ${a})`, (S) => S.length * f(S)],
    [`(${a} / size)`, (S) => (S.length ? f(S) / S.length : 0)],
    [`(${a}^2)`, (S) => f(S) ** 2],
    [`min(${a}, ${3 * c})`, (S) => Math.min(f(S), 3 * c)],
    [`min(${a}, ${b})`, (S) => Math.min(f(S), g(S))],
    [`max(${a}, ${b})`, (S) => Math.max(f(S), g(S))],
  ];
  const ofPositive = [
    [`sqrt(${a})`, (S) => Math.sqrt(f(S))],
    [`log1p(${a})`, (S) => Math.log1p(f(S))],
    [`(${a}^0.7)`, (S) => f(S) ** 0.7],
    [`(${b} / ${a})`, (S) => (f(S) === 0 ? 0 : g(S) / f(S))],
  ];
  const choice = pick([...always, ...ofPositive]);
  const [text, value] = always.includes(choice) || isWellAwayFromZero(f, rows.length) ? choice : added;
  return [text, remembered(value)];
}

function remembered(f) {
  const known = new Map();
  return (S) => {
    const key = sum(S.map((item) => 2 ** item));
    if (!known.has(key)) known.set(key, f(S));
    return known.get(key);
  };
}

export const ALL_KINDS = [
  'total',
  'tags',
  'coverage',
  'facility',
  'saturated',
  'features',
  'cut',
  'graphCut',
  'diversity',
  'logDet',
  'tabulated',
  'rSquared',
];

/** Ids are the items' numbers from 0. `head` defines the function `f`. */
export function instance(roll, { n = roll.between(3, 7), depth = roll.between(0, 2), kinds = ALL_KINDS } = {}) {
  const { between, pick, random } = roll;
  const rows = upTo(n).map(() => ({
    x: between(-4, 4),
    y: between(1, 6),
    w: between(0, 9),
    price: between(0, 12) / 10,
    zone: pick(['u', 'v', 'z']),
    topics: LABELS.filter(() => random() < 0.35),
    given: new Array(n).fill(0),
  }));
  const edges = upTo(n).flatMap((a) => upTo(a).map((b) => [a, b, between(random() < 0.2 ? 0 : 1, 6)]));
  for (const [a, b, weight] of edges) rows[a].given[b] = rows[b].given[a] = weight;
  const tables = [];
  // r_squared picks among columns, and so combines only with itself and with tabulated.
  if (pick(kinds) === 'rSquared') {
    const draw = () => upTo(n + 5).map(() => between(-9, 9));
    rows.targets = [draw(), draw()];
    for (const [item, row] of rows.entries()) {
      const dependent =
        item > 1 && random() < 0.1 && rows[0].samples.map((value, at) => value + 2 * rows[1].samples[at]);
      row.samples = dependent || (random() < 0.05 ? draw().fill(7) : draw());
    }
    const [expression, f] = composition(
      roll,
      rows,
      depth,
      kinds.filter((kind) => /rSquared|tabulated/.test(kind)),
      tables,
    );
    const columns = [...rows.map(({ samples }) => samples), ...rows.targets];
    const data = table(
      ['id', ...upTo(n), 'y0', 'y1'],
      upTo(n + 5).map((at) => [`r${at}`, ...columns.map((column) => column[at])]),
    );
    const head = `let t =\n${data}\nground g = columns(t["0".."${n - 1}"])\n${tables.join('')}let f = ${expression}\n`;
    return { n, rows, head, f: remembered(f), hasColumns: false };
  }
  const [expression, f] = composition(
    roll,
    rows,
    depth,
    kinds.filter((kind) => kind !== 'rSquared'),
    tables,
  );
  const head = `ground g =
${table(
  ['id', 'x', 'y', 'w', 'price', 'zone', 'topics', ...upTo(n)],
  rows.map((row, id) => [id, row.x, row.y, row.w, row.price, row.zone, row.topics.join('; '), ...row.given]),
)}
let pairs =
${table(['a', 'b', 'weight'], edges)}
let given = matrix(g["0".."${n - 1}"])
let edges = graph(g, pairs.a, pairs.b, weight: pairs.weight)
${tables.join('')}let f = ${expression}
`;
  return { n, rows, head, f: remembered(f) };
}

/** Random options for an instance, and which sets they allow. Money is counted in whole tenths, so it is exact. */
export function constraints({ between, random }, { n, rows, hasColumns = true }) {
  const chance = (odds) => random() < odds;
  const budget = hasColumns && chance(0.45) ? between(5, 30) : undefined;
  const perGroup = hasColumns && chance(0.4) ? between(1, 2) : undefined;
  const k = budget === undefined || chance(0.4) ? between(1, n) : undefined;
  const exclude = upTo(n).filter(() => chance(0.1));
  const fits = (S) =>
    S.length <= (k ?? n) &&
    !S.some((item) => exclude.includes(item)) &&
    sum(S.map((item) => Math.round(10 * rows[item].price))) <= (budget ?? Number.POSITIVE_INFINITY) &&
    S.every((item) => S.filter((other) => rows[other].zone === rows[item].zone).length <= (perGroup ?? n));
  const include = [];
  for (const item of upTo(n)) if (chance(0.12) && fits([...include, item])) include.push(item);
  const options = [
    k && `k = ${k}`,
    budget && `cost = g.price, budget = ${budget / 10}`,
    perGroup && `group = g.zone, per_group = ${perGroup}`,
    `include = {${include}}, exclude = {${exclude}}`,
  ];
  return {
    k,
    include,
    exclude,
    budget,
    perGroup,
    options: options.filter(Boolean).join(', '),
    allows: (S) => fits(S) && include.every((item) => S.includes(item)),
  };
}

export const optimum = ({ n, f }, allows) => Math.max(...subsets(n).filter(allows).map(f));

/** Algorithm 1's list at S: the k best gains ≥ 0, ties to the earlier item. It is shorter where there are dummies. */
export function shortlist(f, items, S, k) {
  const gains = items.filter((item) => !S.includes(item)).map((item) => [item, f([...S, item]) - f(S)]);
  const rounding = 1e-13 * Math.max(1, Math.abs(f(S)), ...gains.map(([, gain]) => Math.abs(gain)));
  const order = ([a, gainA], [b, gainB]) => (Math.abs(gainA - gainB) <= rounding ? a - b : gainB - gainA);
  return gains
    .filter(([, gain]) => gain >= -rounding)
    .sort(order)
    .slice(0, k)
    .map(([item]) => item);
}

/** The exact mean of Algorithm 1 over all of its paths. */
export function expectation(f, items, start, k, steps) {
  const known = new Map();
  const from = (S, left) => {
    const key = `${left} ${sum(S.map((item) => 2 ** item))}`;
    if (left === 0) return f(S);
    if (!known.has(key)) {
      const list = shortlist(f, items, S, k);
      known.set(
        key,
        (sum(list.map((item) => from([...S, item], left - 1))) + (k - list.length) * from(S, left - 1)) / k,
      );
    }
    return known.get(key);
  };
  return from(start, steps);
}
