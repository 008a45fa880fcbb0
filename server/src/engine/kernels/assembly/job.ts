// The start of memory is a row of 32-bit slots that describe the current job. Both the kernels and their host read
// this file, so it holds only what AssemblyScript and TypeScript share. Most slots hold an address.

export enum Slot {
  NextTask,
  EndTask,
  DoneTasks,
  HasFailed,
  FirstTask,
  Kind,
  Scratch,
  Dimensions,
  /** Numbers from one target to the next: the dimensions, rounded up to four. */
  Stride,
  Form,
  Shape,
  IsExponential,
  IsSymmetric,
  Scale,
  /** The number 1, which the compiler cannot see. */
  One,
  /** Turns a key into a quarter of the squared chord. */
  ChordScale,
  /** Items in groups of eight, axis after axis. */
  Panels,
  ItemNorms,
  Targets,
  TargetNorms,
  TargetCount,
  BlockStarts,
  BlockCentres,
  BlockRadii,
  BlockTargetCounts,
  BandCount,
  BandTargets,
  BandWeights,
  BandLows,
  BandHighs,
  BandReaches,
  Stored,
  /** Targets in each block of `Stored`. */
  StoredTargets,
  Sums,
  Results,
  Query,
  /** Targets in each task of a query: a multiple of four. */
  QueryPart,
  ItemCount,
  Levels,
  /** Points in 16 bits, row after row: the items, then any other targets. */
  Rows,
  RowBytes,
  RowNorms,
  FirstTarget,
  /** The start of each row, by which most pairs are ruled out. */
  PrefixBytes,
  PrefixNorms,
  /** For each item, the largest estimate that is of interest. */
  Bars,
  /** For each block of items. */
  NextDiagonals,
  EndDiagonal,
  /** For each thread: a count, then that many of item, target and estimate. */
  Found,
  Listed,
  Estimates,
  /** For each block and target: where its kept similarities are. */
  Cells,
  Arenas,
  ArenaLength,
  /** In one cell. */
  MostKept,
}

export enum Kind {
  AddBands,
  Store,
  Farthest,
  RootGains,
  LogGains,
  Screen,
  QueryKeys,
  QuerySimilarities,
}

/** How a key is computed. */
export enum Form {
  DotProduct,
  Differences,
  Manhattan,
}

/** What is made of a key before it is scaled. */
export enum Shape {
  Same,
  Root,
  Square,
  Arc,
  ArcSquared,
}

export const HEADER_BYTES = 256;
export const MOST_BLOCK_ITEMS = 256;
/** For each thread: four rows of a block, and the four bands that they belong to. */
export const SCRATCH_BYTES = 16 * MOST_BLOCK_ITEMS + 128;
/** Few enough wide items to stay in the processor's cache while every target passes. */
export const STORED_BLOCK_ITEMS = 64;
/** A key is summed in runs of this many terms, so that its rounding grows far more slowly than the dimensions. */
export const RUN_TERMS = 64;
export const FEATURE_TASK_ITEMS = 2048;
export const CELL_BYTES = 8;
export const SCREEN_BLOCK = 64;
/** Whole numbers in one thread's `Found`. */
export const FOUND_LENGTH = 786_432;
export const MOST_LISTED = 64;
