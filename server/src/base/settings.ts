import { availableParallelism } from 'node:os';
import { join } from 'node:path';

/** How work is done: on how many threads, and when the kernels take over. Tests lower the sizes to compare the two. */
export interface Settings {
  threads: number;
  /** Items × targets, for a matrix of points. */
  kernelPairs: number;
  /** Items × features, for feature_based. */
  kernelFeatures: number;
  /** From this many dimensions, reading a stored similarity is faster than computing it again. */
  storedDimensions: number;
  /** From this many numbers, points are used as their file has them, and scaled as they are read. */
  uncopiedNumbers: number;
  /** From this many items, greedy keeps the highest gains in order. */
  listedItems: number;
  /** Items × targets, from which medians have a search of their own. */
  medianPairs: number;
  /** About how many points share a cell, in an approximate search for neighbours. */
  cellSize: number;
  /** Where the scripts of helper threads are. */
  bundleFolder: string;
  /** The bundle that runs HiGHS on a thread. */
  highsScript: string;
}

export const DEFAULT_SETTINGS: Readonly<Settings> = {
  threads: Math.min(availableParallelism(), 16),
  kernelPairs: 4_000_000,
  kernelFeatures: 1_000_000,
  storedDimensions: 192,
  uncopiedNumbers: 1_000_000,
  listedItems: 2_000,
  medianPairs: 2_000_000,
  cellSize: 1_500,
  bundleFolder: __dirname,
  highsScript: join(__dirname, 'highs.js'),
};
