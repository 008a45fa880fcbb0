import { boundary } from '../../base/boundary';
import { countWork } from '../../base/work';

const BLOCK_ITEMS = 256;

/** Some items by falling score, with ties to the earlier item. They lie in short blocks, so that a change moves few. */
export class SortedItems {
  size: number;
  /** NaN for an item that is not here. */
  readonly scores: Float64Array;
  private readonly blocks: number[][] = [];
  /** The place of each block's first item. Undefined after a change. */
  private knownStarts: number[] | undefined;

  constructor(scores: Float64Array, items: number[]) {
    this.scores = new Float64Array(scores.length).fill(Number.NaN);
    for (const item of items) this.scores[item] = scores[item];
    items.sort((a, b) => scores[b] - scores[a] || a - b);
    for (let at = 0; at < items.length; at += BLOCK_ITEMS) this.blocks.push(items.slice(at, at + BLOCK_ITEMS));
    this.size = items.length;
    countWork(scores.length + 60 * items.length);
  }

  at(place: number): number {
    const { starts } = this;
    const block = boundary(starts.length, (other) => starts[other] <= place) - 1;
    return this.blocks[block][place - starts[block]];
  }

  /** How many come before an item with this score. */
  placeOf(score: number, item: number): number {
    if (this.size === 0) return 0;
    const block = this.blockOf(score, item);
    return this.starts[block] + this.placeIn(block, score, item);
  }

  add(item: number, score: number): void {
    const { blocks } = this;
    if (this.size++ === 0) blocks.push([item]);
    else {
      const block = this.blockOf(score, item);
      blocks[block].splice(this.placeIn(block, score, item), 0, item);
      if (blocks[block].length === 2 * BLOCK_ITEMS) blocks.splice(block + 1, 0, blocks[block].splice(BLOCK_ITEMS));
    }
    this.scores[item] = score;
    this.knownStarts = undefined;
  }

  /** The item need not be here. */
  delete(item: number): void {
    const score = this.scores[item];
    if (Number.isNaN(score)) return;
    const block = this.blockOf(score, item);
    this.blocks[block].splice(this.placeIn(block, score, item), 1);
    if (this.blocks[block].length === 0) this.blocks.splice(block, 1);
    this.scores[item] = Number.NaN;
    this.size--;
    this.knownStarts = undefined;
  }

  private get starts(): number[] {
    let start = 0;
    this.knownStarts ??= this.blocks.map(({ length }) => {
      start += length;
      return start - length;
    });
    return this.knownStarts;
  }

  private isBefore(other: number, score: number, item: number): boolean {
    return this.scores[other] > score || (this.scores[other] === score && other < item);
  }

  private blockOf(score: number, item: number): number {
    const { blocks } = this;
    countWork(100);
    return boundary(blocks.length - 1, (block) => this.isBefore(blocks[block][blocks[block].length - 1], score, item));
  }

  private placeIn(block: number, score: number, item: number): number {
    const items = this.blocks[block];
    return boundary(items.length, (place) => this.isBefore(items[place], score, item));
  }
}
