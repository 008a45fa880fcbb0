import { createRequire } from 'node:module';
import { expect } from 'vitest';

/** The built package, since its threads need the bundles. */
export const { check, run, solve } = createRequire(import.meta.url)('../../dist/api.js');

export const errorsIn = ({ diagnostics }) => diagnostics.filter(({ severity }) => severity === 'error');

/** The first problem of a result that has no errors. */
export function answerIn(result) {
  expect(errorsIn(result)).toEqual([]);
  return result.problems[0];
}

/** A function to give, on ids that are numbers. It notes each set that it is asked about. */
export function watched(f, ground = 'g') {
  const sets = [];
  const value = (ids) => {
    sets.push(ids.join(' '));
    return f(ids.map(Number));
  };
  return { ground, value, sets, repeats: () => sets.length - new Set(sets).size };
}

export function spin(milliseconds) {
  for (const end = performance.now() + milliseconds; performance.now() < end; );
}
