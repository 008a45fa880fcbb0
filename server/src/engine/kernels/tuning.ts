import { availableParallelism } from 'node:os';

/** When the kernels take over from the plain code. Tests lower the sizes to compare the two. */
export const tuning = {
  threads: Math.min(availableParallelism(), 16),
  /** Items × targets, for a matrix of points. */
  kernelPairs: 4_000_000,
  /** Items × features, for feature_based. */
  kernelFeatures: 1_000_000,
  /** From this many dimensions, reading a stored similarity is faster than computing it again. */
  storedDimensions: 192,
};
