import { currentSettings } from '../../base/work';
import { largestMagnitude } from '../matrices/matrix';
import { FEATURE_TASK_ITEMS, Kind, Slot } from './assembly/job';
import { KernelMemory, roundUp } from './memory';
import { SINGLE_ROUNDING } from './packed';

/** Too small to matter beside the largest amount, and so small that the processor would be slow with it. */
const NEGLIGIBLE = 1e-30;

/** Computes every item's feature_based gain at once, in single precision. */
export interface FeatureKernel {
  fillGains(totals: Float64Array, gains: Float64Array): void;
  /** The most by which a gain of this size is wrong. */
  errorAt(gain: number): number;
}

/** Undefined where the plain code is as good: for few or mostly zero amounts, or ones beyond single precision. */
export function featureKernel(amounts: Float64Array, features: number, isRoot: boolean): FeatureKernel | undefined {
  if (amounts.length < currentSettings().kernelFeatures) return undefined;
  const items = amounts.length / features;
  const padded = roundUp(items, 4);
  let filled = 0;
  for (let at = 0; at < amounts.length; at++) if (amounts[at] > 0) filled++;
  const largest = largestMagnitude(amounts);
  const suits = filled > amounts.length / 20 && largest > 1e-6 && largest < 1e15;
  const memory = suits ? KernelMemory.create(padded * (4 * features + 8) + 8 * features) : undefined;
  if (!memory) return undefined;

  memory.set(Slot.Dimensions, features);
  memory.set(Slot.ItemCount, padded);
  const levels = memory.allocate(Slot.Levels, Float32Array, 2 * features);
  const sums = memory.allocate(Slot.Sums, Float64Array, padded);
  const panels = memory.allocate(Slot.Panels, Float32Array, padded * features);
  for (let item = 0; item < items; item++) {
    const start = (item & ~3) * features + (item & 3);
    for (let feature = 0; feature < features; feature++) {
      const amount = amounts[item * features + feature];
      if (amount > NEGLIGIBLE) panels[start + 4 * feature] = amount;
    }
  }
  return {
    errorAt: (gain) => (features + 32) * SINGLE_ROUNDING * gain + features * Math.sqrt(NEGLIGIBLE),
    fillGains(totals, gains) {
      totals.forEach((total, feature) => {
        levels[2 * feature] = isRoot ? total : 1 / (1 + total);
        // Not quite 0, so that an amount of 0 gains 0 rather than 0/0.
        levels[2 * feature + 1] = Math.sqrt(total) + 1e-30;
      });
      memory.run(isRoot ? Kind.RootGains : Kind.LogGains, Math.ceil(padded / FEATURE_TASK_ITEMS), amounts.length);
      gains.set(sums.subarray(0, items));
    },
  };
}
