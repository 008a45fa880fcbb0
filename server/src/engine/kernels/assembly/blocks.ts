import { Form, Slot, STORED_BLOCK_ITEMS } from './job';
import { addKept, cellOf, keepAbove, serves } from './kept';
import { applyCurve, fourRowsOfKeys, keyBetween, ROW_BYTES } from './keys';
import { highHalf, lowHalf, slot } from './lanes';

// Each task here is one block of items against many targets. No two tasks write the same place, and each adds in a
// fixed order, so the results do not depend on the number of threads.

function blockStart(block: usize): usize {
  return load<usize>(slot(Slot.BlockStarts) + 4 * block);
}

function fourRowsOfSimilarities(four: usize, first: usize, items: usize, rows: usize): void {
  fourRowsOfKeys(four, first, items, rows);
  for (let row: usize = 0; row < 4; row++) applyCurve(rows + row * ROW_BYTES, items);
}

function bandTerm(similarities: usize, weight: v128, low: v128, high: v128): v128 {
  return f32x4.mul(f32x4.sub(f32x4.pmin(f32x4.pmax(v128.load(similarities), low), high), low), weight);
}

/** Stored similarities lie block after block, and within a block target after target. */
function storedAt(item: usize, target: usize): usize {
  const within = item % STORED_BLOCK_ITEMS;
  return slot(Slot.Stored) + 4 * ((item - within) * slot(Slot.StoredTargets) + target * STORED_BLOCK_ITEMS + within);
}

function rowOf(four: usize, row: usize, first: usize, rows: usize): usize {
  return slot(Slot.Stored) ? storedAt(first, load<usize>(four + 4 * row)) : rows + row * ROW_BYTES;
}

/** `four` holds four targets, then their weights, lows and highs. */
function addFourBands(four: usize, block: usize, rows: usize): void {
  const first = blockStart(block);
  const items = blockStart(block + 1) - first;
  if (!slot(Slot.Stored)) fourRowsOfSimilarities(four, first, items, rows);
  const a = rowOf(four, 0, first, rows);
  const b = rowOf(four, 1, first, rows);
  const c = rowOf(four, 2, first, rows);
  const d = rowOf(four, 3, first, rows);
  const aWeight = v128.load32_splat(four, 16);
  const aLow = v128.load32_splat(four, 32);
  const aHigh = v128.load32_splat(four, 48);
  const bWeight = v128.load32_splat(four, 20);
  const bLow = v128.load32_splat(four, 36);
  const bHigh = v128.load32_splat(four, 52);
  const cWeight = v128.load32_splat(four, 24);
  const cLow = v128.load32_splat(four, 40);
  const cHigh = v128.load32_splat(four, 56);
  const dWeight = v128.load32_splat(four, 28);
  const dLow = v128.load32_splat(four, 44);
  const dHigh = v128.load32_splat(four, 60);
  let sums = slot(Slot.Sums) + 8 * first;
  for (let at: usize = 0; at < 4 * items; at += 16, sums += 32) {
    const upper = f32x4.add(bandTerm(a + at, aWeight, aLow, aHigh), bandTerm(b + at, bWeight, bLow, bHigh));
    const lower = f32x4.add(bandTerm(c + at, cWeight, cLow, cHigh), bandTerm(d + at, dWeight, dLow, dHigh));
    // The long sum is kept in double precision, so that it does not drift.
    const sum = f32x4.add(upper, lower);
    v128.store(sums, f64x2.add(v128.load(sums), inline.always(lowHalf(sum))));
    v128.store(sums, f64x2.add(v128.load(sums, 16), inline.always(highHalf(sum))), 16);
  }
  if (!slot(Slot.Cells)) return;
  for (let row: usize = 0; row < 4; row++) {
    const band = four + 4 * row;
    keepAbove(block, cellOf(block, load<usize>(band)), rows + row * ROW_BYTES, items, load<f32>(band, 48));
  }
}

export function addBands(block: usize, rows: usize): void {
  const four = rows + 4 * ROW_BYTES;
  const sums = slot(Slot.Sums) + 8 * blockStart(block);
  const keeps = slot(Slot.Cells) !== 0;
  const bytes: usize = 4 * slot(Slot.Stride);
  const centre = slot(Slot.BlockCentres) + block * bytes;
  const radius = load<f32>(slot(Slot.BlockRadii) + 4 * block);
  const targets = slot(Slot.Targets);
  const bandTargets = slot(Slot.BandTargets);
  const reaches = slot(Slot.BandReaches);
  const prunes = !slot(Slot.Stored);
  let waiting: usize = 0;
  for (let band: usize = 0, end: usize = 4 * slot(Slot.BandCount); band < end; band += 4) {
    const target = load<usize>(bandTargets + band);
    const weight = load<f32>(slot(Slot.BandWeights) + band);
    const low = load<f32>(slot(Slot.BandLows) + band);
    const high = load<f32>(slot(Slot.BandHighs) + band);
    if (keeps && serves(cellOf(block, target), low)) {
      addKept(block, cellOf(block, target), sums, weight, low, high);
      continue;
    }
    // By the triangle inequality, no item of a block this far away rises into the band.
    const reach = load<f32>(reaches + band) + radius;
    if (
      prunes &&
      inline.always(keyBetween(Form.Differences, centre, targets + target * bytes, bytes)) > reach * reach
    ) {
      if (keeps) keepAbove(block, cellOf(block, target), rows, 0, low);
      continue;
    }
    store<usize>(four + waiting, target);
    store<f32>(four + waiting, weight, 16);
    store<f32>(four + waiting, low, 32);
    store<f32>(four + waiting, high, 48);
    waiting = (waiting + 4) & 15;
    if (waiting === 0) addFourBands(four, block, rows);
  }
  if (waiting === 0) return;
  for (; waiting < 16; waiting += 4) {
    store<usize>(four + waiting, load<usize>(four));
    store<f32>(four + waiting, 0, 16);
    // Nothing is kept above 1.
    store<f32>(four + waiting, 1, 48);
  }
  addFourBands(four, block, rows);
}

/** Fills a block's part of the stored similarities. A symmetric matrix takes half the pairs. */
export function storeBlock(block: usize, rows: usize): void {
  const four = rows + 4 * ROW_BYTES;
  const first = blockStart(block);
  const items = blockStart(block + 1) - first;
  const isSymmetric = slot(Slot.IsSymmetric) !== 0;
  const end = isSymmetric ? first + items : slot(Slot.TargetCount);
  for (let target: usize = 0; target < end; target += 4) {
    v128.store(four, i32x4.add(i32x4.splat(<i32>target), i32x4(0, 1, 2, 3)));
    fourRowsOfSimilarities(four, first, items, rows);
    for (let row: usize = 0; row < 4; row++) {
      const from = rows + row * ROW_BYTES;
      const to = storedAt(first, target + row);
      for (let at: usize = 0; at < 4 * items; at += 16) v128.store(to + at, v128.load(from + at));
    }
    if (!isSymmetric || target >= first) continue;
    for (let item: usize = 0; item < items; item++) {
      const from = rows + 4 * item;
      const mirrored = f32x4(
        load<f32>(from),
        load<f32>(from + ROW_BYTES),
        load<f32>(from + 2 * ROW_BYTES),
        load<f32>(from + 3 * ROW_BYTES),
      );
      v128.store(storedAt(target, first + item), mirrored);
    }
  }
}

/** Each item's largest key to the first few of the listed targets. */
export function farthest(block: usize, rows: usize): void {
  const first = blockStart(block);
  const items = blockStart(block + 1) - first;
  const largest = slot(Slot.Results) + 4 * first;
  const count = load<usize>(slot(Slot.BlockTargetCounts) + 4 * block);
  for (let listed: usize = 0; listed < count; listed += 4) {
    fourRowsOfKeys(slot(Slot.BandTargets) + 4 * listed, first, items, rows);
    for (let at: usize = 0; at < 4 * items; at += 16) {
      const upper = f32x4.pmax(v128.load(rows + at), v128.load(rows + ROW_BYTES + at));
      const lower = f32x4.pmax(v128.load(rows + 2 * ROW_BYTES + at), v128.load(rows + 3 * ROW_BYTES + at));
      v128.store(largest + at, f32x4.pmax(v128.load(largest + at), f32x4.pmax(upper, lower)));
    }
  }
}
