import type { Measure } from './pairwise';

/** A column of the items and of the targets, with NaN for a missing cell. Text is a code for each level, and has no range. */
export interface GowerColumn {
  x: Float64Array;
  y: Float64Array;
  range?: number;
}

export function gowerMeasure(columns: GowerColumn[], isBetweenItems: boolean): Measure {
  return {
    cost: 4 * columns.length,
    between(item, target) {
      if (isBetweenItems && item === target) return 0;
      let sum = 0;
      let used = 0;
      for (const { x, y, range } of columns) {
        const gap = Math.abs(x[item] - y[target]);
        if (Number.isNaN(gap)) continue;
        used++;
        if (gap > 0) sum += range === undefined ? 1 : gap / range;
      }
      return used === 0 ? 1 : sum / used;
    },
  };
}
