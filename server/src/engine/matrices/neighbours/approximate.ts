import seedrandom from 'seedrandom';
import { advance, countWork, currentSettings, inStage } from '../../../base/work';
import { countUp } from '../../kernels/packed';
import type { Part } from '../../kernels/part-screen';
import { PartScreen } from '../../kernels/part-screen';
import { MOST_NARROW_DIMENSIONS } from '../../kernels/screen';
import { sumOf } from '../matrix';
import { fillSquaredDistances, Points } from '../points/point-rows';
import type { Space } from '../points/space';
import { NearestHeaps } from './nearest-heaps';

/** Approximate neighbours. The points are parted into cells by k-means, and only those that share a cell are compared. */

/** A point joins up to three cells: those whose centre's key is at most this many times the least. */
const [MOST_CELLS_OF_POINT, SPILL] = [3, 1.35];
const LEAST_CELLS = 8;
/** A cell is compared in parts of at most so many times the usual size. */
const MOST_CELL_SIZES = 10;
const [SAMPLES_PER_CELL, DRAWS_PER_CENTRE, CENTRE_STEPS] = [24, 16, 3];
/** While the sample's recall is below the goal, the points are parted anew. */
const [RECALL_GOAL, MOST_ROUNDS] = [0.95, 4];
/** No further round begins once this share of all pairs is compared. */
const MOST_PAIRS_SHARE = 0.2;
const SAMPLED_ITEMS = 200;
/** 16 bits may put a true neighbour this many places too low. */
const SPARE_PLACES = 10;

export interface Approximation {
  /** An item's neighbours that were found, with their true keys. */
  nearestTo(item: number): { targets: Int32Array; keys: Float64Array };
  /** The share of the true neighbours that were found, on a seeded sample of the items. */
  recall: number;
  /** The items cell by cell, in which order their neighbours stay in the processor's cache. */
  order: Int32Array;
}

function slicesOf(rows: Int32Array, length: number): Int32Array[] {
  return Array.from({ length: Math.ceil(rows.length / length) }, (_, at) =>
    rows.subarray(at * length, (at + 1) * length),
  );
}

class CellSearch {
  readonly heaps: NearestHeaps;
  pairs = 0;
  order: Int32Array = new Int32Array(0);
  private readonly random = seedrandom('wsm:neighbours');
  /** Each sampled item, with the key of its farthest true neighbour. */
  private readonly truth: [item: number, key: number][];

  constructor(
    private readonly space: Space,
    private readonly screen: PartScreen,
    private readonly most: number,
    private readonly cellSize: number,
  ) {
    this.heaps = new NearestHeaps(space.rows, most);
    const sample = { points: space.items, rows: this.drawn(space.rows, SAMPLED_ITEMS) };
    const heaps = new NearestHeaps(sample.rows.length, most + SPARE_PLACES);
    for (const rows of slicesOf(countUp(space.columns), this.mostRows))
      screen.compare(sample, { points: space.targets, rows }, heaps, (place) => place);
    this.truth = Array.from(sample.rows, (item, place) => [
      item,
      this.keysTo(item, heaps.targetsOf(place)).sort()[most - 1],
    ]);
  }

  private get mostRows(): number {
    return mostRowsFor(this.cellSize);
  }

  get recall(): number {
    const found = this.truth.map(
      ([item, limit]) => this.keysTo(item, this.heaps.targetsOf(item)).filter((key) => key <= limit).length,
    );
    return sumOf(found) / (found.length * this.most);
  }

  keysTo(item: number, targets: Int32Array): Float64Array {
    const keys = new Float64Array(targets.length);
    this.space.fillKeys(item, targets.length, keys, targets);
    countWork(targets.length * this.space.dimensions);
    return keys;
  }

  round(): void {
    const { space, screen, heaps } = this;
    const centres = this.centres();
    const cellsOf = (points: Points): Int32Array[] =>
      this.cells({ points, rows: countUp(points.count) }, centres, SPILL);
    const items = cellsOf(space.items);
    const isListed = new Uint8Array(space.rows);
    this.order = Int32Array.from(items.flatMap((cell) => [...cell.filter((item) => isListed[item]++ === 0)]));
    const targets = space.isSymmetric ? undefined : cellsOf(space.targets);
    items.forEach((cell, at) => {
      for (const rows of slicesOf(cell, this.mostRows))
        for (const others of targets ? slicesOf(targets[at], this.mostRows) : [undefined]) {
          screen.compare({ points: space.items, rows }, others && { points: space.targets, rows: others }, heaps);
          this.pairs += rows.length * (others ?? rows).length;
        }
      advance(at / items.length);
    });
  }

  /** Different numbers below `count`. */
  private drawn(count: number, wanted: number): Int32Array {
    const rows = new Set<number>();
    while (rows.size < Math.min(count, wanted)) rows.add(Math.floor(this.random() * count));
    return Int32Array.from(rows);
  }

  /** The rows that join each centre. */
  private cells({ points, rows: all }: Part, centres: Points, spill: number): Int32Array[] {
    const cells: number[][] = Array.from({ length: centres.count }, () => []);
    for (const rows of slicesOf(all, this.mostRows)) {
      const nearest = new NearestHeaps(rows.length, spill > 1 ? MOST_CELLS_OF_POINT : 1);
      this.screen.compare(
        { points, rows },
        { points: centres, rows: countUp(centres.count) },
        nearest,
        (place) => place,
      );
      rows.forEach((row, place) => {
        for (const cell of nearest.nearlyNearest(place, spill)) cells[cell].push(row);
      });
    }
    return cells.map((cell) => Int32Array.from(cell));
  }

  /** k-means on a sample. Each first centre is, of a few targets, the farthest from those before. */
  private centres(): Points {
    const { targets, dimensions, columns } = this.space;
    const count = Math.min(this.mostRows, Math.ceil(columns / this.cellSize));
    const values = new Float64Array(count * dimensions);
    const [centres, keys] = [new Points(values, dimensions), new Float64Array(count)];
    for (let centre = 0; centre < count; centre++) {
      const drawn = this.drawn(columns, DRAWS_PER_CENTRE);
      const gaps = Array.from(drawn, (row) => {
        fillSquaredDistances(targets, row, centres, 0, centre, keys);
        return keys.subarray(0, centre).reduce((least, key) => Math.min(least, key), Number.POSITIVE_INFINITY);
      });
      targets.copyRow(drawn[gaps.indexOf(Math.max(...gaps))], values, centre * dimensions);
      countWork(DRAWS_PER_CENTRE * centre * dimensions);
    }
    const sample = { points: targets, rows: this.drawn(columns, SAMPLES_PER_CELL * count) };
    const origin = new Float64Array(dimensions);
    for (let step = 0; step < CENTRE_STEPS; step++)
      this.cells(sample, centres, 1).forEach((rows, centre) => {
        const mean = values.subarray(centre * dimensions, (centre + 1) * dimensions);
        if (rows.length > 0) mean.fill(0);
        for (const row of rows) targets.addRow(row, 1 / rows.length, origin, mean);
      });
    return centres;
  }
}

const mostRowsFor = (cellSize: number): number => Math.max(SAMPLED_ITEMS, MOST_CELL_SIZES * cellSize);

/** Undefined where the exact search is about as quick, or 16 bits are too coarse. */
export function approximateNearest(space: Space, most: number): Approximation | undefined {
  const cellSize = Math.max(currentSettings().cellSize, 10 * most);
  const pays =
    !space.isManhattan &&
    space.dimensions > MOST_NARROW_DIMENSIONS &&
    Math.min(space.rows, space.columns) >= LEAST_CELLS * cellSize;
  const screen = pays ? PartScreen.create(space, mostRowsFor(cellSize)) : undefined;
  if (!screen) return undefined;
  const search = new CellSearch(space, screen, most, cellSize);
  const mostPairs = MOST_PAIRS_SHARE * space.rows * space.columns;
  for (let round = 1; round <= MOST_ROUNDS && search.pairs < mostPairs && search.recall < RECALL_GOAL; round++)
    inStage(`Comparing the pairs that lie near, round ${round}`, () => search.round());
  return {
    recall: search.recall,
    order: search.order,
    nearestTo(item) {
      const targets = search.heaps.targetsOf(item);
      return { targets, keys: search.keysTo(item, targets) };
    },
  };
}
