import { requireReadable } from '../../../engine/constraints/rows';
import type { Structure } from '../../../engine/set-function';
import { ROW_SPAN } from '../conditioning';
import { type IntegerProgram, LinearSum } from '../integer-program';
import type { FormOf } from './form';

/** Up to here, sums of whole numbers get a whole variable, which lets HiGHS round its bounds. */
const MOST_WHOLE_COEFFICIENT = 1000;

/** Adds `factor`, which is above 0, times the least of these sums and of `ceiling`. */
export function addLeast(
  program: IntegerProgram,
  sum: LinearSum,
  parts: LinearSum[],
  factor: number,
  ceiling = Infinity,
): void {
  let low = ceiling;
  let high = ceiling;
  let smallest = Infinity;
  let largest = 0;
  let isWhole = ceiling === Infinity || Number.isInteger(ceiling);
  for (const part of parts) {
    const range = program.rangeOf(part);
    low = Math.min(low, range.low);
    high = Math.min(high, range.high);
    isWhole &&=
      Number.isSafeInteger(part.magnitude) && Number.isInteger(part.constant) && program.hasWholeVariables(part);
    for (const value of part.terms.values()) {
      if (value !== 0) smallest = Math.min(smallest, Math.abs(value));
      largest = Math.max(largest, Math.abs(value));
      isWhole &&= Number.isInteger(value) && Math.abs(value) <= MOST_WHOLE_COEFFICIENT;
    }
  }
  if (!(high > low)) return void sum.shift(factor * high);
  const unit = isWhole ? 1 : Math.max(Math.min(smallest, high - low), Math.min(largest, high - low) / (ROW_SPAN / 2));
  const margin = isWhole ? 0 : 1e-12 * (Math.abs(high) + Math.abs(low));
  // It is measured from the end nearer to 0, so that HiGHS's rounding is a share of the value and not of the range.
  const [start, step] = Math.abs(low) <= Math.abs(high) ? [low - margin, unit] : [high + margin, -unit];
  const rows = parts.map((part) => part.shift(-start));
  const variable = program.addMeasures(
    [(high - low + 2 * margin) / unit],
    -step,
    rows,
    isWhole ? 'whole' : 'fractional',
  );
  sum.shift(factor * start).add(variable, factor * step);
}

const structureOf = ({ setFunction }: { setFunction: { structure?: Structure } }): Structure =>
  setFunction.structure as Structure;

/** A minimum is linear where more is better, and a maximum where less is. */
export const extremum: FormOf<'extremum'> = {
  holds: ({ isLeast, of }, isRaised, forms) =>
    isLeast === isRaised && (!Array.isArray(of) || of.every((part) => forms.holds(structureOf(part), isRaised, forms))),
  add(program, sum, { of }, factor, forms) {
    const sign = Math.sign(factor);
    if (!Array.isArray(of)) requireReadable(of);
    const parts = Array.isArray(of)
      ? of.map((multiple) => {
          const part = new LinearSum();
          forms.add(program, part, structureOf(multiple), sign * multiple.factor, forms);
          return part;
        })
      : Array.from({ length: of.columns }, (_, target) => {
          const { values, indices } = of.column(target);
          return program.sumAlong({ values: values.map((value) => sign * value), indices });
        });
    addLeast(program, sum, parts, Math.abs(factor));
  },
};
