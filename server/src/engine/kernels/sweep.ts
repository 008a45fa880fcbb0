import { countWork, enterPart, uncounted } from '../../base/work';
import type { Space } from '../matrices/points/space';
import { FOUND_LENGTH, Kind, SCREEN_BLOCK, Slot } from './assembly/job';
import { roundUp } from './memory';
import { type Screen, sampledPair } from './screen';

/** Bars are lowered between rounds. A round takes this share of the diagonals before it, up to the most. */
const ROUND_GROWTH = 0.5;
const MOST_DIAGONALS = 64;

const SAMPLED_PAIRS = 2048;
const PREFIX_CHOICES = 12;
/** What it costs to complete a pair alone, in coordinates of a tile: once, and for each that is left. */
const [COMPLETION_COST, LONE_COST] = [400, 1.5];

export type Swept = Pick<Screen, 'memory' | 'stride' | 'rows' | 'rowCount' | 'firstTarget' | 'corrected'> & {
  space: Pick<Space, 'rows' | 'columns' | 'isSymmetric'>;
  /** Then a pair's first coordinates seldom rule it out. */
  isAllNear?: boolean;
};

/** How many of the first coordinates rule out pairs most cheaply. Among clusters, far fewer than all will do. */
function bestPrefix({ space, rows, stride, firstTarget }: Swept, bars: Int32Array): number {
  const step = roundUp(stride / PREFIX_CHOICES, 8);
  const survivors = new Int32Array(PREFIX_CHOICES + 1);
  for (let sample = 0; sample < SAMPLED_PAIRS; sample++) {
    const [item, target] = sampledPair(space, sample);
    const bar = Math.max(bars[item], space.isSymmetric ? bars[target] : 0);
    const [a, b] = [item * stride, (firstTarget + target) * stride];
    for (let choice = 1, axis = 0, sum = 0; choice * step < stride; choice++) {
      for (; axis < choice * step; axis++) sum += (rows[a + axis] - rows[b + axis]) ** 2;
      if (sum > bar) break;
      survivors[choice]++;
    }
  }
  let [best, least] = [stride, stride];
  for (let choice = 1; choice * step < stride; choice++) {
    const prefix = choice * step;
    const cost = prefix + (survivors[choice] / SAMPLED_PAIRS) * (COMPLETION_COST + LONE_COST * (stride - prefix));
    if (cost < least) [best, least] = [prefix, cost];
  }
  return best;
}

/** Takes a pair whose estimate is within its item's bar, and returns the bar from now on, which must not rise. */
export type PairTaker = (item: number, target: number, estimate: number) => number;

/**
 * Shows `take` every pair within its item's bar, once. Their order depends on the threads, and must not matter.
 * The matrix is taken by diagonals of blocks, so that every item's bar falls early.
 */
export function sweep(screen: Swept, firstBars: number | Int32Array, take: PairTaker): void {
  const { space, memory, stride, rowCount } = screen;
  const [blocks, targetBlocks] = [space.rows, space.columns].map((count) => Math.ceil(count / SCREEN_BLOCK));
  const diagonals = space.isSymmetric ? Math.floor(blocks / 2) + 1 : targetBlocks;
  const bars = memory.allocate(Slot.Bars, Int32Array, blocks * SCREEN_BLOCK).fill(-1);
  if (typeof firstBars === 'number') bars.fill(firstBars, 0, space.rows);
  else bars.set(firstBars);
  const prefixNorms = memory.allocate(Slot.PrefixNorms, Int32Array, rowCount);
  const nextDiagonals = memory.allocate(Slot.NextDiagonals, Int32Array, blocks);
  const found = memory.allocate(Slot.Found, Int32Array, FOUND_LENGTH * memory.threads);
  const diagonalWork = (blocks * SCREEN_BLOCK ** 2 * (stride + 32)) / 32;

  const takeFound = (): void => {
    for (let start = 0; start < found.length; start += FOUND_LENGTH) {
      for (let at = start + 1, end = at + 3 * found[start]; at < end; at += 3) {
        const item = found[at];
        if (found[at + 2] > bars[item]) continue;
        const estimate = screen.corrected(item, found[at + 1], found[at + 2]);
        if (estimate <= bars[item]) bars[item] = take(item, found[at + 1], estimate);
      }
      found[start] = 0;
    }
  };
  let measured = 0;
  const takeRound = (first: number, end: number): void => {
    const prefix = screen.isAllNear ? stride : bestPrefix(screen, bars);
    if (prefix !== measured) memory.exports.measureRows(rowCount, 2 * prefix, prefixNorms.byteOffset);
    measured = prefix;
    memory.set(Slot.PrefixBytes, 2 * prefix);
    memory.set(Slot.EndDiagonal, end);
    enterPart(first / diagonals, end / diagonals);
    while (nextDiagonals.some((diagonal) => diagonal < end)) {
      memory.run(Kind.Screen, blocks, (end - first) * diagonalWork);
      takeFound();
    }
  };
  for (let first = 0; first < diagonals; ) {
    const end = Math.min(diagonals, first + Math.min(MOST_DIAGONALS, Math.ceil(ROUND_GROWTH * first) || 1));
    uncounted(() => takeRound(first, end));
    countWork((end - first) * diagonalWork);
    first = end;
  }
}
