import { LIMITS } from '../base/limits';
import { count, formatNumber } from '../base/wording';

/** The whole numbers from one to another, as in 3..12. */
export interface Range {
  first: number;
  last: number;
}

/** Makes a problem one of several, which differ in one number. They share their `index`. */
export interface Sweep {
  name: string;
  values: number[];
  /** This problem's own. */
  value: number;
}

export function sweepFault({ first, last }: Range): string | undefined {
  if (first < 1) return 'A range of k starts at 1 or more.';
  if (last < first) return 'A range of k runs upward.';
  return last - first >= LIMITS.sweep ? `A range of k has at most ${count(LIMITS.sweep)} values.` : undefined;
}

export function sweepOver(name: string, { first, last }: Range): Sweep[] {
  const values = Array.from({ length: last - first + 1 }, (_, step) => first + step);
  return values.map((value) => ({ name, values, value }));
}

export const sweptValue = ({ value }: Sweep): string => formatNumber(value, 15);

/** As in "k = 4". */
export const sweptAt = (sweep: Sweep): string => `${sweep.name} = ${sweptValue(sweep)}`;

/** As in "k = 4 to 6", for some entries of one sweep, in its order. */
export function sweptAtEach(sweeps: Sweep[]): string {
  const [{ name, values, value }] = sweeps;
  const start = values.indexOf(value);
  const isRun = sweeps.length > 1 && sweeps.every((one, at) => one.value === values[start + at]);
  const shown = sweeps.map(sweptValue);
  return `${name} = ${isRun ? `${shown[0]} to ${shown.at(-1)}` : shown.join(', ')}`;
}
