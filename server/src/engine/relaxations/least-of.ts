import { addLine, dot, sumOf } from '../matrices/matrix';
import { ROUNDING } from '../rounding';
import type { Multiple, Relaxation } from '../set-function';

/** The least of several functions is at most any weighted mean of them. The weights move toward those that are lowest. */
export function leastOfRelaxation(multiples: Multiple[], n: number, start: readonly number[]): Relaxation | undefined {
  const inner = multiples.map(({ setFunction }) => setFunction.relax?.(start));
  if (!inner.every((one): one is Relaxation => one !== undefined && !one.needsFullSize)) return undefined;
  const vectors = inner.map(() => new Float64Array(n));
  const constants = new Float64Array(inner.length);
  let weights = new Float64Array(inner.length).fill(1 / inner.length);
  return {
    majorant(vector) {
      vector.fill(0);
      for (const [part, { factor }] of multiples.entries()) {
        constants[part] = factor * inner[part].majorant(vectors[part]);
        addLine(vector, { values: vectors[part] }, weights[part] * factor);
      }
      return dot(weights, constants) + ROUNDING * dot(weights, constants.map(Math.abs));
    },
    improve(choice, excess, slopes) {
      const reached = constants.map(
        (constant, part) =>
          constant +
          multiples[part].factor *
            choice.items.reduce((sum, item, at) => sum + choice.shares[at] * vectors[part][item], 0),
      );
      for (const [part, { factor }] of multiples.entries()) inner[part].improve(choice, excess / factor, slopes);
      const mean = dot(weights, reached);
      const variance = dot(
        weights,
        reached.map((value) => (value - mean) ** 2),
      );
      const rate = excess / (4 * variance);
      if (!Number.isFinite(rate)) return;
      const moved = weights.map(
        (weight, part) => 1e-9 + weight * Math.exp(Math.max(-0.3, Math.min(0.3, rate * (mean - reached[part])))),
      );
      const whole = sumOf(moved);
      weights = moved.map((weight) => weight / whole);
    },
  };
}
