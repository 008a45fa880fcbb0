const CHUNK = 256;
/** Cells this long on average gain nothing by being joined, and would be slow to reach out of order. */
const LONG_CELL = 200;
export const JOINT = '\0';

/** A column's cells, joined in chunks: a string for each cell would take several times the file's size. */
export class Cells {
  length = 0;
  private readonly chunks: (string | string[])[] = [];
  private pending: string[] = [];
  private pendingLength = 0;
  private openChunk = -1;
  private openCells: string[] = [];

  /** The cell must hold no NUL. */
  push(cell: string): void {
    this.length++;
    this.pendingLength += cell.length;
    if (this.pending.push(cell) < CHUNK) return;
    this.chunks.push(this.pendingLength > CHUNK * LONG_CELL ? this.pending : this.pending.join(JOINT));
    this.pending = [];
    this.pendingLength = 0;
  }

  at(row: number): string {
    const chunk = Math.floor(row / CHUNK);
    if (chunk === this.chunks.length) return this.pending[row % CHUNK];
    if (chunk !== this.openChunk) {
      const stored = this.chunks[chunk];
      this.openCells = typeof stored === 'string' ? stored.split(JOINT) : stored;
      this.openChunk = chunk;
    }
    return this.openCells[row % CHUNK];
  }

  /** Whether any cell has a character of this class. It is far quicker than asking each cell. */
  hasAny(characters: RegExp): boolean {
    const has = (text: string): boolean => characters.test(text);
    return [...this.chunks, this.pending].some((chunk) => (typeof chunk === 'string' ? has(chunk) : chunk.some(has)));
  }

  static of(cells: string[]): Cells {
    const packed = new Cells();
    for (const cell of cells) packed.push(cell.replaceAll(JOINT, '\ufffd'));
    return packed;
  }
}
