import type { Resume } from '../../base/work';
import type { ReadOptions, Sheet } from '../table';

export interface DataFile {
  bytes: Uint8Array;
  /** As messages call it. */
  name: string;
  options: ReadOptions;
}

/** A kind of data file. Each is listed once, in read.ts. */
export interface Format {
  recognises(file: DataFile): boolean;
  /** Throws a `Fault` for a bad file. Work after an `await` goes through `resume`, to show progress and be cancelled. */
  read(file: DataFile, resume: Resume): Sheet | Promise<Sheet>;
  /** Where it is not that of text. It goes by the name, since it applies before any byte is read. */
  sizeLimit?: { extension: RegExp; bytes: number };
}

export const [NPY_START, GZIP_START, PARQUET_START, ZIP_START] = ['\x93NUMPY', '\x1f\x8b', 'PAR1', 'PK\x03\x04'];

/** `start` is at most 16 bytes, one to a character. */
export const startsWith = (bytes: Uint8Array, start: string): boolean =>
  String.fromCharCode(...bytes.subarray(0, 16)).startsWith(start);
