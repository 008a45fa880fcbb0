import { expect, test } from 'vitest';
import { valueOn } from '../../server/src/engine/objective';
import { bestSubset } from '../../server/src/solver/proofs/best-subset';
import { solve } from '../../server/src/solver/solve';
import { forSeeds, subsets, sum, upTo } from '../support/instances';
import { checked } from '../support/product';

/** Columns that hide each other, some nearly or wholly dependent, at wild scales. */
function regression({ between, pick, random }) {
  const [n, noise] = [between(6, 11), pick([1, 0.1, 1e-3, 1e-5, 1e-9, 0])];
  const drawn = () => upTo(24).map(() => between(-9, 9));
  const columns = [drawn(), drawn()];
  while (columns.length < n) {
    const [one, other, own, kind] = [pick(columns), pick(columns), drawn(), random()];
    columns.push(
      own.map((value, row) => (kind < 0.05 ? 3 : kind < 0.4 ? one[row] - other[row] + noise * value : value)),
    );
  }
  const [slopes, scale] = [columns.map(() => between(-2, 2)), pick([1, 1e-8, 1e8])];
  const target = drawn().map((value, row) => value + sum(columns.map((column, at) => slopes[at] * column[row])));
  const rows = target.map(
    (y, row) => `| r${row} | ${columns.map((column) => scale * column[row]).join(' | ')} | ${y} |`,
  );
  const options = pick(['', ', include = {x1}', ', include = {x0, x4}, exclude = {x2}', ', size >= 3']);
  return `let t =\n| id | ${upTo(n)
    .map((at) => `x${at}`)
    .join(' | ')} | y |\n${rows.join('\n')}
ground g = columns(t[x0..x${n - 1}])
maximize ${pick(['', '3 + 2 * '])}r_squared(g, target: t.y, ridge: ${pick([0, 0, 0.01])}) with k = ${between(3, 6)}${options}`;
}

test('from any start, branch and bound on the columns finds the best fit, or leaves the problem alone', () => {
  const endings = { proven: 0, settled: 0 };
  forSeeds(120, (roll) => {
    const text = regression(roll);
    const { instance, problem } = checked(text);
    const { objective, n, region } = instance;
    const feasible = subsets(n).filter((set) => region.contains(set));
    const best = Math.max(...feasible.map((set) => valueOn(objective, n, set)));
    const bounds = [];
    const { values, ending } = solve(problem, {
      starts: [],
      known: [{ selected: roll.pick(feasible) }],
      methods: [bestSubset],
      onProgress: (_, bound) => bounds.push(bound),
    });
    endings[ending]++;
    expect(Math.min(...bounds), text).toBeGreaterThanOrEqual(best - 1e-9);
    if (ending === 'proven') expect(values.at(-1), text).toBeGreaterThanOrEqual(best - 1e-9);
  });
  expect(Math.min(endings.proven / 60, endings.settled / 5)).toBeGreaterThan(1);
});
