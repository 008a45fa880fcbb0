import { LIMITS } from '../base/limits';
import { count, formatNumber } from '../base/wording';

/** The numbers from one to another, as in 3..12. */
export interface Range {
  first: number;
  last: number;
}

/** What is written for a number that may be swept. */
export type Swept = number | Range | number[];

export const isRange = (swept: Swept | undefined): swept is Range => typeof swept === 'object' && !Array.isArray(swept);

/** Makes a problem one of several, which differ in one number. They share their `index`. */
export interface Sweep {
  name: string;
  /** It is of the option k, and not of a name. */
  isOfK: boolean;
  values: number[];
  /** This problem's own. */
  value: number;
}

const rounded = (value: number): number => Number(value.toPrecision(15));

/** Why these are not the values of a sweep, if they are not. */
export function sweepFault(name: string, swept: Range | number[], step = 1): string | undefined {
  const tooMany = `A sweep has at most ${count(LIMITS.sweep)} values`;
  if (Array.isArray(swept)) {
    const twice = swept.find((value, at) => swept.indexOf(value) < at);
    if (swept.length > LIMITS.sweep) return `${tooMany}.`;
    if (twice !== undefined) return `This lists ${formatNumber(twice, 15)} twice.`;
    return swept.length === 0 ? `This list gives ${name} no value.` : undefined;
  }
  const { first, last } = swept;
  if (name === 'k' && first < 1) return 'A range of k starts at 1 or more.';
  if (last < first) return `A range of ${name} runs upward.`;
  if (rounded(first + step) === rounded(first)) return 'The step is too small to tell these values apart.';
  if (rounded(first + LIMITS.sweep * step) > last) return undefined;
  return name === 'k'
    ? `A range of k has at most ${count(LIMITS.sweep)} values.`
    : `${tooMany}, so this needs a larger step.`;
}

export function valuesOf(swept: Range | number[], step = 1): number[] {
  if (Array.isArray(swept)) return swept;
  const { first, last } = swept;
  const values: number[] = [];
  // −0.3 + 3 × 0.1 is 0.
  const valueAt = (at: number): number =>
    Math.abs(first + at * step) < 1e-14 * step * at ? 0 : rounded(first + at * step);
  for (let at = 0; valueAt(at) <= Math.max(last, rounded(last)); at++) values.push(valueAt(at));
  return values;
}

export const sweptValue = ({ value }: Pick<Sweep, 'value'>): string => formatNumber(value, 15);

/** As in "k = 4". */
export const sweptAt = (sweep: Pick<Sweep, 'name' | 'value'>): string => `${sweep.name} = ${sweptValue(sweep)}`;

/** As in "rent = 8 and radius = 5". */
export const settingText = (set: Record<string, number>): string =>
  Object.entries(set)
    .map(([name, value]) => sweptAt({ name, value }))
    .join(' and ');

/** As in "k = 4 to 6", for some entries of one sweep, in its order. */
export function sweptAtEach(sweeps: Sweep[]): string {
  const [{ name, values, value }] = sweeps;
  const start = values.indexOf(value);
  const isRising = values.every((one, at) => at === 0 || one > values[at - 1]);
  const isRun = isRising && sweeps.length > 1 && sweeps.every((one, at) => one.value === values[start + at]);
  const shown = sweeps.map(sweptValue);
  return `${name} = ${isRun ? `${shown[0]} to ${shown.at(-1)}` : shown.join(shown.some((one) => one.includes(',')) ? '; ' : ', ')}`;
}
