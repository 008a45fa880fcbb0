// Picks the four measurements that best predict a house's price, by a cross-validated score that this program computes.
import { readFileSync } from 'node:fs';
import { run, solve } from 'wsm';

const FOLDS = 5;

const lines = readFileSync(new URL('data/houses.csv', import.meta.url), 'utf8')
  .trim()
  .split(/\r?\n/);
const [header, ...rows] = lines.map((line) => line.split(','));
const houses = rows.map((row) => Object.fromEntries(header.map((name, at) => [name, Number(row[at])])));
const sum = (list, term) => list.reduce((total, one, at) => total + term(one, at), 0);

/** Least squares with an intercept, by Gauss–Jordan elimination. It returns the fitted model. */
function leastSquares(training, features) {
  const inputs = (house) => [1, ...features.map((name) => house[name])];
  const samples = training.map((house) => [...inputs(house), house.price]);
  const system = inputs(training[0]).map((_, i) => samples[0].map((_, j) => sum(samples, (one) => one[i] * one[j])));
  for (const [i, pivot] of system.entries()) {
    for (const row of system.filter((other) => other !== pivot)) {
      const factor = row[i] / pivot[i];
      for (const j of row.keys()) row[j] -= factor * pivot[j];
    }
  }
  return (house) => sum(inputs(house), (input, i) => (input * system[i].at(-1)) / system[i][i]);
}

/** Each house is predicted by a model that has not seen it. */
function heldOutError(features) {
  const models = Array.from({ length: FOLDS }, (_, fold) =>
    leastSquares(
      houses.filter((_, at) => at % FOLDS !== fold),
      features,
    ),
  );
  return sum(houses, (house, at) => (models[at % FOLDS](house) - house.price) ** 2);
}

const baseline = heldOutError([]);
const options = {
  tables: { measurements: { id: 'name', columns: { name: header.filter((name) => name !== 'price') } } },
  functions: { score: { ground: 'features', value: (names) => 1 - heldOutError(names) / baseline } },
};

// A useless feature lowers a held-out score, so it is not monotone, and nothing is assumed of it.
const problem = `
  ground features = measurements
  maximize score with k = 4, algorithm = "greedy"`;

for (const [title, call] of Object.entries({ Greedy: run, Solve: solve })) {
  const { problems, evaluations } = await call(problem, options);
  const { selected, value, optimal } = problems[0];
  const proof = optimal ? ' No set of up to 4 scores higher.' : '';
  console.log(
    `${title}: ${selected.join(', ')}. Held-out R² ${value.toFixed(4)}, in ${evaluations} evaluations.${proof}`,
  );
}
