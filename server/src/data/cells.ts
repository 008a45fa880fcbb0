const CHUNK = 256;
const JOINT = '\0';

/** A column's cells, joined in chunks: a string for each cell would take several times the file's size. */
export class Cells {
  length = 0;
  private readonly chunks: string[] = [];
  private pending: string[] = [];
  private openChunk = -1;
  private openCells: string[] = [];

  /** The cell must hold no NUL. */
  push(cell: string): void {
    this.length++;
    if (this.pending.push(cell) < CHUNK) return;
    this.chunks.push(this.pending.join(JOINT));
    this.pending = [];
  }

  at(row: number): string {
    const chunk = Math.floor(row / CHUNK);
    if (chunk === this.chunks.length) return this.pending[row % CHUNK];
    if (chunk !== this.openChunk) {
      this.openCells = this.chunks[chunk].split(JOINT);
      this.openChunk = chunk;
    }
    return this.openCells[row % CHUNK];
  }

  static of(cells: string[]): Cells {
    const packed = new Cells();
    for (const cell of cells) packed.push(cell.replaceAll(JOINT, '\ufffd'));
    return packed;
  }
}
