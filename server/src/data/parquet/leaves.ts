import type { ColumnChunk, ColumnMetaData, RowGroup } from 'hyparquet';
import { boundary } from '../../base/boundary';
import { Fault } from '../../base/diagnostic';
import { LIMITS, mebibytes, reserve } from '../../base/limits';
import { quoted } from '../../base/wording';
import { uncounted } from '../../base/work';
import type { DataFile } from '../formats/format';
import { compressors } from './codecs';
import { Damage, type Leaf, type Page, PageReader, requireSound } from './pages';

export interface ParquetFile extends DataFile {
  rowCount: number;
  groups: RowGroup[];
  /** Each group's first row. */
  starts: number[];
  /** Its columns of text, which can settle each other's decimal mark. */
  texts: { name: string; text(row: number): string }[];
}

const FEWER = 'Pick from a sample, or from one part at a time.';
export const COPY_AGAIN = 'Download or copy it again.';
export const DECRYPT = 'Read it with its key in the program that wrote it, and save a copy without encryption.';

/** The last position whose start is at most `row`. */
const lastAtMost = (starts: number[], row: number): number =>
  boundary(starts.length - 1, (place) => starts[place + 1] <= row);

/** One leaf of one row group, decoded only as far as the rows that were asked for. */
class Chunk {
  readonly pages: Page[] = [];
  /** Each page's first entry. */
  readonly starts: number[] = [];
  private entries = 0;
  /** Each row's first entry, where rows hold lists. */
  private readonly rowStarts: number[] = [];

  constructor(
    private readonly reader: PageReader,
    private readonly rowCount: number,
    private readonly hasLists: boolean,
  ) {}

  has(row: number): boolean {
    // A list may go on in the next page.
    return this.hasLists ? row + 1 < this.rowStarts.length : row < this.entries;
  }

  decodeTo(row: number): void {
    while (!this.has(row)) {
      requireSound(!this.reader.isDone);
      const page = this.reader.next();
      for (let at = page.repetitions.indexOf(0); at >= 0; at = page.repetitions.indexOf(0, at + 1))
        requireSound(this.rowStarts.push(this.entries + at) <= this.rowCount);
      this.pages.push(page);
      this.starts.push(this.entries);
      this.entries += page.length;
      if (!this.reader.isDone) continue;
      requireSound((this.hasLists ? this.rowStarts.length : this.entries) === this.rowCount);
      this.rowStarts.push(this.entries);
    }
  }

  visit(row: number, visitor: (page: Page, entry: number) => void): void {
    const [first, end] = this.hasLists ? [this.rowStarts[row], this.rowStarts[row + 1]] : [row, row + 1];
    for (let entry = first, at = lastAtMost(this.starts, first); entry < end; entry++) {
      while (entry >= this.starts[at] + this.pages[at].length) at++;
      visitor(this.pages[at], entry - this.starts[at]);
    }
  }
}

/** One leaf through all the row groups. Whatever goes wrong with it is a fault that names the file and column. */
export class LeafValues {
  private readonly chunks: Chunk[] = [];
  private unpacked = 0;
  private fault: Fault | undefined;

  constructor(
    private readonly file: ParquetFile,
    readonly leaf: Leaf,
    private readonly position: number,
  ) {}

  private get what(): string {
    return `${this.file.name}, column ${quoted(this.leaf.path[1].element.name)}`;
  }

  /** A group, with at least this row of it decoded. */
  chunk(group: number, row: number): Chunk {
    if (this.fault) throw this.fault;
    if (this.chunks[group]?.has(row)) return this.chunks[group];
    try {
      if (this.chunks.length === 0) this.open();
      uncounted(() => this.chunks[group].decodeTo(row));
      return this.chunks[group];
    } catch (error) {
      // What the supervisor throws to stop the work says nothing of the file.
      if (!(error instanceof Damage || error instanceof Fault)) throw error;
      const message = `${this.what} is damaged, and cannot be read.`;
      this.fault = error instanceof Fault ? error : new Fault('bad-data', message, { hint: COPY_AGAIN });
      throw this.fault;
    }
  }

  visit(row: number, visitor: (page: Page, entry: number) => void): void {
    const group = lastAtMost(this.file.starts, row);
    const inGroup = row - this.file.starts[group];
    this.chunk(group, inGroup).visit(inGroup, visitor);
  }

  /** Judges the column by the sizes that the file states, before anything is unpacked. */
  private open(): void {
    const { bytes, groups } = this.file;
    const stated = groups.map(({ columns }) => this.describe(columns[this.position]));
    const total = (size: 'num_values' | 'total_uncompressed_size'): number =>
      stated.reduce((sum, chunk) => sum + Number(chunk[size]), 0);
    this.limit(total('total_uncompressed_size'));
    reserve(8 * total('num_values'), this.what, FEWER);
    const claim = (size: number): void => {
      this.unpacked += size;
      this.limit(this.unpacked);
    };
    stated.forEach((chunk, group) => {
      const [rowCount, hasLists] = [Number(groups[group].num_rows), this.leaf.depth > 0];
      requireSound(hasLists ? chunk.num_values >= rowCount : Number(chunk.num_values) === rowCount);
      this.chunks.push(new Chunk(new PageReader(bytes, chunk, this.leaf, claim), rowCount, hasLists));
    });
  }

  private describe(chunk: ColumnChunk | undefined): ColumnMetaData {
    if (chunk?.crypto_metadata) throw new Fault('bad-data', `${this.what} is encrypted.`, { hint: DECRYPT });
    requireSound(chunk?.meta_data && !chunk.file_path);
    const { codec, type } = chunk.meta_data;
    requireSound(codec && type === this.leaf.path.at(-1)?.element.type);
    if (codec === 'UNCOMPRESSED' || compressors[codec]) return chunk.meta_data;
    throw new Fault('unknown-format', `${this.what} is compressed with ${codec}, which cannot be read.`, {
      hint: 'Save it with Snappy or Zstandard.',
    });
  }

  private limit(size: number): void {
    const most = this.leaf.type.decode ? LIMITS.textBytes : LIMITS.arrayBytes;
    if (size <= most) return;
    const message = `${this.what} expands to more than ${mebibytes(most)}, which is the limit.`;
    throw new Fault('too-large', message, { hint: FEWER });
  }
}
