import { FOUND_LENGTH, SCREEN_BLOCK, Slot } from './job';
import { slot } from './lanes';

// An *estimate* is the squared distance between two rows of 16-bit numbers. It is exact, and fits in 31 bits.

function plusProducts(sum: v128, a: v128, b: v128): v128 {
  return i32x4.add(sum, i32x4.dot_i16x8_s(a, b));
}

/** The sum of each vector's lanes. */
function fourSums(a: v128, b: v128, c: v128, d: v128): v128 {
  const ab = i32x4.add(v128.shuffle<i32>(a, b, 0, 4, 1, 5), v128.shuffle<i32>(a, b, 2, 6, 3, 7));
  const cd = i32x4.add(v128.shuffle<i32>(c, d, 0, 4, 1, 5), v128.shuffle<i32>(c, d, 2, 6, 3, 7));
  return i32x4.add(v128.shuffle<i32>(ab, cd, 0, 1, 4, 5), v128.shuffle<i32>(ab, cd, 2, 3, 6, 7));
}

function rowAt(row: usize): usize {
  return slot(Slot.Rows) + row * slot(Slot.RowBytes);
}

function entryOf(list: Slot, row: usize): i32 {
  return load<i32>(slot(list) + 4 * row);
}

function product(a: usize, b: usize, from: usize, to: usize): i32 {
  let sum = i32x4.splat(0);
  for (let at = from; at < to; at += 16) sum = plusProducts(sum, v128.load(a + at), v128.load(b + at));
  return (
    i32x4.extract_lane(sum, 0) + i32x4.extract_lane(sum, 1) + i32x4.extract_lane(sum, 2) + i32x4.extract_lane(sum, 3)
  );
}

/** The squared length of each row's first bytes. */
export function measureRows(rows: usize, bytes: usize, norms: usize): void {
  for (let row: usize = 0; row < rows; row++) store<i32>(norms + 4 * row, product(rowAt(row), rowAt(row), 0, bytes));
}

function note(found: usize, item: usize, target: usize, estimate: i32): void {
  const at = found + 4 + 12 * load<usize>(found);
  store<usize>(at, item);
  store<usize>(at, target, 4);
  store<i32>(at, estimate, 8);
  store<usize>(found, load<usize>(found) + 1);
}

/** Where a tile leaves its eight products. */
function startsIn(found: usize): usize {
  return found + 4 * FOUND_LENGTH - 32;
}

/** Completes the products that their starts did not rule out: those of a tile, by `lanes`. */
function finish(found: usize, firstItem: usize, firstTarget: usize, lanes: i32, isMirrored: bool): void {
  for (; lanes !== 0; lanes &= lanes - 1) {
    const lane = <usize>ctz(lanes);
    const item = firstItem + (lane >> 2);
    const target = firstTarget + (lane & 3);
    if (item >= slot(Slot.ItemCount) || target >= slot(Slot.TargetCount)) continue;
    const row = slot(Slot.FirstTarget) + target;
    const rest = product(rowAt(item), rowAt(row), slot(Slot.PrefixBytes), slot(Slot.RowBytes));
    const estimate =
      entryOf(Slot.RowNorms, item) + entryOf(Slot.RowNorms, row) - 2 * (load<i32>(startsIn(found) + 4 * lane) + rest);
    if (estimate <= entryOf(Slot.Bars, item)) note(found, item, target, estimate);
    if (isMirrored && estimate <= entryOf(Slot.Bars, target)) note(found, target, item, estimate);
  }
}

/** The lanes in which the starts of the rows are near enough. The whole rows can only be farther apart. */
function nearLanes(item: usize, products: v128, targetNorms: v128, targetBars: v128): i32 {
  const norms = i32x4.add(v128.load32_splat(slot(Slot.PrefixNorms) + 4 * item), targetNorms);
  const bars = i32x4.max_s(v128.load32_splat(slot(Slot.Bars) + 4 * item), targetBars);
  return i32x4.bitmask(i32x4.gt_s(i32x4.sub(norms, i32x4.add(products, products)), bars)) ^ 15;
}

/** Two items against four targets. Their eight sums and six rows about fill the sixteen vector registers. */
function tile(found: usize, item: usize, target: usize, isMirrored: bool): void {
  const bytes = slot(Slot.RowBytes);
  const targetRow = slot(Slot.FirstTarget) + target;
  const a = rowAt(item);
  const b = a + bytes;
  const w = rowAt(targetRow);
  const x = w + bytes;
  const y = x + bytes;
  const z = y + bytes;
  const end = slot(Slot.PrefixBytes);
  let aw = i32x4.splat(0);
  let ax = aw;
  let ay = aw;
  let az = aw;
  let bw = aw;
  let bx = aw;
  let by = aw;
  let bz = aw;
  let at: usize = 0;
  do {
    const upper = v128.load(a + at);
    const lower = v128.load(b + at);
    let other = v128.load(w + at);
    aw = plusProducts(aw, upper, other);
    bw = plusProducts(bw, lower, other);
    other = v128.load(x + at);
    ax = plusProducts(ax, upper, other);
    bx = plusProducts(bx, lower, other);
    // Never true. Without a branch here, V8 does all the loads first, and runs out of registers.
    if (at > end) break;
    other = v128.load(y + at);
    ay = plusProducts(ay, upper, other);
    by = plusProducts(by, lower, other);
    other = v128.load(z + at);
    az = plusProducts(az, upper, other);
    bz = plusProducts(bz, lower, other);
    at += 16;
  } while (at < end);
  const norms = v128.load(slot(Slot.PrefixNorms) + 4 * targetRow);
  const bars = isMirrored ? v128.load(slot(Slot.Bars) + 4 * target) : i32x4.splat(-1);
  const upperProducts = inline.always(fourSums(aw, ax, ay, az));
  const lowerProducts = inline.always(fourSums(bw, bx, by, bz));
  const upperLanes = inline.always(nearLanes(item, upperProducts, norms, bars));
  const lowerLanes = inline.always(nearLanes(item + 1, lowerProducts, norms, bars));
  // A vector that is still needed after a call would be kept on the stack all through the loop.
  if ((upperLanes | lowerLanes) === 0) return;
  v128.store(startsIn(found), upperProducts);
  v128.store(startsIn(found), lowerProducts, 16);
  finish(found, item, target, upperLanes | (lowerLanes << 4), isMirrored);
}

/**
 * Notes the pairs within their bars, of one block of items and the blocks of targets that lie on its next diagonals.
 * Where the targets are the items, a pair serves both. It stops early if `Found` might overflow.
 */
export function screenBlock(block: usize, thread: usize): void {
  const found = slot(Slot.Found) + thread * 4 * FOUND_LENGTH;
  const next = slot(Slot.NextDiagonals) + 4 * block;
  const blocks = (slot(Slot.TargetCount) + SCREEN_BLOCK - 1) / SCREEN_BLOCK;
  const isSymmetric = slot(Slot.FirstTarget) === 0;
  let diagonal = load<usize>(next);
  for (; diagonal < slot(Slot.EndDiagonal); diagonal++) {
    if (3 * (load<i32>(found) + 2 * SCREEN_BLOCK * SCREEN_BLOCK) + 9 > FOUND_LENGTH) break;
    // Halfway round, two blocks would each meet the other.
    if (isSymmetric && diagonal + diagonal === blocks && block >= diagonal) continue;
    const firstTarget = ((block + diagonal) % blocks) * SCREEN_BLOCK;
    for (let target = firstTarget; target < firstTarget + SCREEN_BLOCK; target += 4)
      for (let item = block * SCREEN_BLOCK; item < (block + 1) * SCREEN_BLOCK; item += 2)
        tile(found, item, target, isSymmetric && diagonal > 0);
  }
  store<usize>(next, diagonal);
}

/** Writes the estimates from a row to the listed rows, and returns the least. The list is read four at a time. */
export function estimateListed(row: usize, count: usize): i32 {
  const own = rowAt(row);
  const bytes = slot(Slot.RowBytes);
  let least = i32.MAX_VALUE;
  for (let first: usize = 0; first < count; first += 4) {
    const w = rowAt(entryOf(Slot.Listed, first));
    const x = rowAt(entryOf(Slot.Listed, first + 1));
    const y = rowAt(entryOf(Slot.Listed, first + 2));
    const z = rowAt(entryOf(Slot.Listed, first + 3));
    let toW = i32x4.splat(0);
    let toX = toW;
    let toY = toW;
    let toZ = toW;
    let at: usize = 0;
    do {
      const values = v128.load(own + at);
      toW = plusProducts(toW, values, v128.load(w + at));
      toX = plusProducts(toX, values, v128.load(x + at));
      toY = plusProducts(toY, values, v128.load(y + at));
      toZ = plusProducts(toZ, values, v128.load(z + at));
      at += 16;
    } while (at < bytes);
    v128.store(slot(Slot.Estimates) + 4 * first, inline.always(fourSums(toW, toX, toY, toZ)));
  }
  for (let place: usize = 0; place < count; place++) {
    const norms = entryOf(Slot.RowNorms, row) + entryOf(Slot.RowNorms, entryOf(Slot.Listed, place));
    const estimate = norms - 2 * entryOf(Slot.Estimates, place);
    store<i32>(slot(Slot.Estimates) + 4 * place, estimate);
    least = min(least, estimate);
  }
  return least;
}
