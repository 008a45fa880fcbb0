import { FEATURE_TASK_ITEMS, Slot } from './job';
import { highHalf, logOfOnePlus, lowHalf, slot, slotLanes } from './lanes';

/**
 * Gains for feature_based. Items lie in groups of four, feature after feature. Each feature has two levels:
 * its sum c and √c for roots, or 1/(1 + c) for logarithms. Neither form subtracts, so small gains stay accurate.
 */
export function featureGains(task: usize, isRoot: bool): void {
  const first = task * FEATURE_TASK_ITEMS;
  const end = min(first + FEATURE_TASK_ITEMS, slot(Slot.ItemCount));
  const one = slotLanes(Slot.One);
  const levels = slot(Slot.Levels);
  const levelsEnd = levels + 8 * slot(Slot.Dimensions);
  let amounts = slot(Slot.Panels) + 4 * first * slot(Slot.Dimensions);
  for (let item = first; item < end; item += 4) {
    let gain = f32x4.splat(0);
    let level = levels;
    do {
      const amount = v128.load(amounts);
      if (isRoot) {
        const roots = f32x4.add(f32x4.sqrt(f32x4.add(amount, v128.load32_splat(level))), v128.load32_splat(level, 4));
        gain = f32x4.add(gain, f32x4.div(amount, roots));
      } else {
        gain = f32x4.add(gain, inline.always(logOfOnePlus(f32x4.mul(amount, v128.load32_splat(level)), one)));
      }
      level += 8;
      amounts += 16;
    } while (level < levelsEnd);
    v128.store(slot(Slot.Sums) + 8 * item, lowHalf(gain));
    v128.store(slot(Slot.Sums) + 8 * item, highHalf(gain), 16);
  }
}
