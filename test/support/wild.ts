// Random small problems whose numbers span twenty orders of magnitude. Each is .wsm text, and a function in exact
// arithmetic; only a root or a logarithm is rounded, once. Nothing here calls the product.
import {
  determinant,
  exactly,
  least,
  minus,
  most,
  ONE,
  over,
  plus,
  rounded,
  signOf,
  times,
  total,
  ZERO,
} from './fractions';
import { subsets, sum, upTo } from './instances';

/** Most numbers are of one size, so that they compete, and a few are far above or below it. */
function scales({ between, pick, random }) {
  const [usual, odds] = [between(-10, 10), pick([0.1, 0.3, 1])];
  const digits = () => pick([between(1, 4), between(10, 99) / 10]);
  return () => (random() < 0.15 ? 0 : Number(`${digits()}e${random() < odds ? between(-10, 10) : usual}`));
}

const grid = (rows, columns, entry) => upTo(rows).map((row) => upTo(columns).map((column) => entry(row, column)));

function symmetric(n, entry) {
  const upper = grid(n, n, entry);
  return grid(n, n, (row, column) => upper[Math.min(row, column)][Math.max(row, column)]);
}

/** A set's value, and the magnitude of its own terms. */
const sumOf = (terms) => ({ value: total(terms), magnitude: sum(terms.map((term) => Math.abs(rounded(term)))) });
const roundedOnce = (value, magnitude = Math.abs(value)) => ({ value: exactly(value), magnitude });
const block = (s, from, to) => from.flatMap((i) => to.map((j) => exactly(s[i][j])));

function atoms(roll, n, write) {
  const { between, pick, random } = roll;
  const all = upTo(n);
  const signed =
    (draw, odds = pick([0, 0, 0.2])) =>
    () =>
      random() < odds ? -draw() : draw();
  const weighted = (entry, term) => {
    const [s, w] = [grid(n, 5, entry), upTo(5).map(scales(roll))];
    const f = (S) => sumOf(w.map((weight, t) => times(exactly(weight), term(block(s, S, [t])))));
    return [`matrix(${write.columns(s)}), weight: ${write.table(w.map((weight) => [weight]))}.c0`, f];
  };
  const square = () => symmetric(n, signed(scales(roll)));
  const outside = (S) => all.filter((item) => !S.includes(item));
  return {
    total(amounts = all.map(signed(scales(roll)))) {
      const column = write.columns(amounts.map((amount) => [amount]));
      return [`total(${column.replace(/\[(\w+).*/, '.$1')})`, (S) => sumOf(S.map((item) => exactly(amounts[item])))];
    },
    coverage(draw = scales(roll), chance = pick([() => Math.min(1, draw() / 1e9), () => between(0, 1)])) {
      const missed = (entries) => entries.reduce((miss, entry) => times(miss, minus(ONE, entry)), ONE);
      const [text, f] = weighted(chance, (entries) => minus(ONE, missed(entries)));
      return [`coverage(${text})`, f];
    },
    facility() {
      const [text, f] = weighted(signed(scales(roll)), (entries) => entries.reduce(most, ZERO));
      return [`facility_location(${text})`, f];
    },
    saturated(s = grid(n, 4, scales(roll)), fraction = pick([2 ** -40, 0.25, 0.5])) {
      const cap = (t) => times(exactly(fraction), total(block(s, all, [t])));
      return [
        `saturated_coverage(matrix(${write.columns(s)}), fraction: ${fraction})`,
        (S) => sumOf(upTo(4).map((t) => least(total(block(s, S, [t])), cap(t)))),
      ];
    },
    features: (x = grid(n, 3, scales(roll)), concave = pick(['sqrt', 'log1p'])) => [
      `feature_based(${write.columns(x)}, concave: "${concave}")`,
      (S) => sumOf(upTo(3).map((column) => exactly(Math[concave](rounded(total(block(x, S, [column]))))))),
    ],
    cut: (s = square()) => [`cut(matrix(${write.columns(s)}))`, (S) => sumOf(block(s, S, outside(S)))],
    graphCut: (s = square(), penalty = pick([0.25, 0.5, 1, 2])) => [
      `graph_cut(matrix(${write.columns(s)}), penalty: ${penalty})`,
      (S) => sumOf([...block(s, S, outside(S)), ...block(s, S, S).map((entry) => times(exactly(1 - penalty), entry))]),
    ],
    diversity: (d = square()) => [
      `diversity(matrix(${write.columns(d)}))`,
      (S) => sumOf(S.flatMap((u) => S.flatMap((v) => (u < v ? [exactly(d[u][v])] : [])))),
    ],
    logDet(ridge = pick([0, 0.5, 1, 1]), draw = scales(roll), units = all.map(() => Math.sqrt(draw() || 1))) {
      const spread = pick([0.15, 0.7]);
      const s = symmetric(n, (i, j) => units[i] * units[j] * (i === j ? 1 : spread * (2 * random() - 1)));
      const minor = (S) =>
        determinant(S.map((i) => S.map((j) => plus(exactly(s[i][j]), exactly(i === j ? ridge : 0)))));
      const f = (S) => {
        if (S.some((_, last) => signOf(minor(S.slice(0, last + 1))) <= 0)) return undefined;
        const volume = minor(S);
        const value = rounded(volume) < 0.5 ? Math.log(rounded(volume)) : Math.log1p(rounded(minus(volume, ONE)));
        const diagonal = S.map((i) => (ridge === 1 ? Math.log1p(s[i][i]) : 1 + Math.abs(Math.log(s[i][i] + ridge))));
        return roundedOnce(value, 100 * (Math.abs(value) + sum(diagonal)));
      };
      return [`log_det(matrix(${write.columns(s)}), ridge: ${ridge})`, f];
    },
    tabulated(values = subsets(n).map(signed(scales(roll)))) {
      const name = write.table(
        values.map((value) => [value]),
        subsets(n).map((S) => S.join(' ') || '{}'),
      );
      return [`tabulated(g, ${name}.id, ${name}.c0)`, (S) => roundedOnce(values[sum(S.map((item) => 2 ** item))])];
    },
  };
}

function composition(roll, make, depth) {
  const { pick } = roll;
  if (depth === 0) return make();
  const [[a, f], [b, g]] = [0, 1].map(() => composition(roll, make, depth - 1));
  const c = scales(roll)() || 1;
  const both = (combine) => (S) => f(S) && g(S) && combine(f(S), g(S));
  const added = (factor) =>
    both((x, y) => ({
      value: plus(x.value, times(exactly(factor), y.value)),
      magnitude: x.magnitude + Math.abs(factor) * y.magnitude,
    }));
  const quotient = (x, y) =>
    signOf(y.value) === 0
      ? roundedOnce(0)
      : { value: over(x.value, y.value), magnitude: (x.magnitude * y.magnitude) / rounded(y.value) ** 2 };
  const product = (x, y) => ({ value: times(x.value, y.value), magnitude: x.magnitude * y.magnitude });
  const root = (x) => roundedOnce(Math.sqrt(rounded(x.value)));
  const neverCancels = (text) => /^(coverage|facility|saturated|feature)/.test(text);
  return pick([
    [`(${a} + ${c} * ${b})`, added(c)],
    [`(${a} - ${c} * ${b})`, added(-c)],
    [`(${a} * ${b})`, both(product)],
    [`(${a}^2)`, (S) => f(S) && product(f(S), f(S))],
    [`min(${a}, ${b})`, both((x, y) => (least(x.value, y.value) === x.value ? x : y))],
    [`(${a} / (${c} * size))`, (S) => f(S) && quotient(f(S), sumOf(S.map(() => exactly(c))))],
    ...(neverCancels(b) ? [[`(${a} / ${b})`, both(quotient)]] : []),
    ...(neverCancels(a) ? [[`sqrt(${a})`, (S) => root(f(S))]] : []),
  ]);
}

const tableText = (header, rows) => [header, ...rows].map((cells) => `| ${cells.join(' | ')} |`).join('\n');

/** Columns in wild units, of which some are nearly or exactly dependent. Their digits are whole, and so exact. */
function regression({ between, pick, random }, n) {
  const rows = upTo(9);
  const noise = () => rows.map(() => between(-9, 9));
  const digits = [noise()];
  while (digits.length < n) {
    const small = digits.filter((column) => Math.max(...column.map(Math.abs)) < 1000);
    const [earlier, other, own] = [pick(small), pick(small), noise()];
    const [dependent, nearly] = [(row) => earlier[row] - 2 * other[row], (row) => 1e7 * earlier[row] + own[row]];
    digits.push(pick([own, own, rows.map(dependent), rows.map(nearly), rows.map(() => 7)]));
  }
  const columns = [...digits, noise()].map((column) => {
    const [unit, offset] = [2 ** between(-33, 33), random() < 0.3 ? 1e6 : 0];
    return column.map((value) => (value + offset) * unit);
  });
  const gram = (vectors) =>
    determinant(vectors.map((u) => vectors.map((v) => total(u.map((x, at) => times(x, v[at]))))));
  const [ones, ...vectors] = [rows.map(() => 1), ...columns].map((column) => column.map(exactly));
  const unexplained = (S) => {
    const basis = [ones];
    for (const item of S) if (signOf(gram([...basis, vectors[item]])) > 0) basis.push(vectors[item]);
    return over(gram([...basis, vectors[n]]), gram(basis));
  };
  const table = tableText(
    ['id', ...upTo(n), 'y'],
    rows.map((row) => [`r${row}`, ...columns.map((column) => column[row])]),
  );
  return {
    head: `let t =\n${table}\nground g = columns(t["0".."${n - 1}"])\nlet f = r_squared(g, target: t.y)\n`,
    // Columns that agree to seven digits leave nine.
    f: (S) => ({ value: minus(ONE, over(unexplained(S), unexplained([]))), magnitude: S.length > 1 ? 1e6 : 1 }),
  };
}

function ofItems(roll, n, kinds, depth) {
  const [cells, tables] = [upTo(n).map((item) => [item]), []];
  const write = {
    columns(matrix) {
      const first = cells[0].length;
      for (const item of upTo(n)) cells[item].push(...matrix[item]);
      return `g[x${first}..x${cells[0].length - 1}]`;
    },
    table(rows, ids = rows.map((_, row) => `t${row}`)) {
      const body = rows.map((row, at) => [ids[at], ...row]);
      return `t${tables.push(`let t${tables.length + 1} =\n${tableText(['id', 'c0'], body)}\n`)}`;
    },
  };
  const [expression, f] = composition(roll, () => atoms(roll, n, write)[roll.pick(kinds)](), depth);
  const header = cells[0].map((_, column) => (column === 0 ? 'id' : `x${column}`));
  return { head: `ground g =\n${tableText(header, cells)}\n${tables.join('')}let f = ${expression}\n`, f };
}

export const WILD_KINDS =
  'total coverage facility saturated features cut graphCut diversity logDet tabulated rSquared'.split(' ');

/** Ids are the items' numbers from 0. `head` defines `f`, whose exact form is undefined on a set that is not feasible. */
export function wildInstance(roll, { n = roll.between(3, 6), depth = 0, kinds = WILD_KINDS.slice(0, -1) } = {}) {
  const { head, f } = kinds[0] === 'rSquared' ? regression(roll, n) : ofItems(roll, n, kinds, depth);
  const known = subsets(n).map(f);
  return { n, head, f: (S) => known[sum(S.map((item) => 2 ** item))] };
}
