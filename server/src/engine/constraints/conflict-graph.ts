import { countWork } from '../../base/work';
import type { Matrix } from '../matrices/matrix';
import { TooLarge } from './rows';

const MOST_ITEMS = 3000;

/** Calls `visit` with each member of a set of bits. */
function eachBit(bits: Int32Array, visit: (member: number) => void): void {
  for (let at = 0; at < bits.length; at++)
    for (let word = bits[at]; word !== 0; word &= word - 1) visit(32 * at + 31 - Math.clz32(word & -word));
}

/** Which of some items are too near each other to be picked together. At most one of a clique can be picked. */
export class ConflictGraph {
  private readonly neighbours: Int32Array[];

  constructor(
    separation: { distances: Matrix; eachConflict(item: number, visit: (other: number) => void): void },
    private readonly items: Int32Array,
  ) {
    if (items.length > MOST_ITEMS) throw new TooLarge();
    const places = new Int32Array(separation.distances.rows).fill(-1);
    for (const [place, item] of items.entries()) places[item] = place;
    this.neighbours = Array.from(items, (item) => {
      const bits = new Int32Array(Math.ceil(items.length / 32));
      separation.eachConflict(item, (other) => {
        if (places[other] >= 0) bits[places[other] >> 5] |= 1 << places[other];
      });
      return bits;
    });
  }

  /** Cliques that hold every item between them. Those with the fewest conflicts go first, as corners do. */
  partition(): number[][] {
    const left = new Int32Array(Math.ceil(this.items.length / 32));
    for (const place of this.items.keys()) left[place >> 5] |= 1 << place;
    const cliques: number[][] = [];
    for (const place of this.sparsestFirst()) {
      if ((left[place >> 5] & (1 << place)) === 0) continue;
      const clique = this.grown(place, left);
      for (const member of clique) left[member >> 5] &= ~(1 << member);
      cliques.push(clique.map((member) => this.items[member]));
    }
    return cliques;
  }

  /** Cliques, each as large as it can be, that hold every conflict between them. */
  *coveringCliques(): Generator<number[]> {
    const uncovered = this.neighbours.map((bits) => bits.slice());
    for (const place of this.sparsestFirst()) {
      while (uncovered[place].some((word) => word !== 0)) {
        const clique = this.grown(place, uncovered[place]);
        const members = new Int32Array(uncovered[place].length);
        for (const member of clique) members[member >> 5] |= 1 << member;
        for (const member of clique) for (const [at, word] of members.entries()) uncovered[member][at] &= ~word;
        yield clique.map((member) => this.items[member]);
      }
    }
  }

  private sparsestFirst(): number[] {
    const degrees = this.neighbours.map((bits) => {
      let degree = 0;
      eachBit(bits, () => degree++);
      countWork(4 * degree);
      return degree;
    });
    return [...degrees.keys()].sort((a, b) => degrees[a] - degrees[b]);
  }

  /** A clique around one item, which takes the `wanted` ones first. */
  private grown(first: number, wanted: Int32Array): number[] {
    const clique = [first];
    const open = this.neighbours[first].slice();
    for (const mask of [wanted, open]) {
      for (let at = 0; at < open.length; at++) {
        for (let word = open[at] & mask[at]; word !== 0; word = open[at] & mask[at]) {
          const member = 32 * at + 31 - Math.clz32(word & -word);
          clique.push(member);
          const bits = this.neighbours[member];
          for (let other = 0; other < open.length; other++) open[other] &= bits[other];
        }
      }
    }
    countWork(4 * clique.length * open.length);
    return clique;
  }
}
