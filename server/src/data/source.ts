import { contentKey } from '../base/cache';
import { Fault } from '../base/diagnostic';
import { LIMITS } from '../base/limits';
import { shortened } from '../base/wording';
import { isInside, readBytes, resolvePath, stampOf } from './files';
import { readSheet } from './read';
import type { ReadOptions, Sheet } from './table';

export interface LoadRequest {
  /** As written in the `.wsm` file. */
  path: string;
  options: ReadOptions;
}

/** What names and types need to know of a data file. It is plain data, so it can cross between threads. */
export type Outline = { file?: string; stamp: string } & (
  | { columns: string[]; rowCount: number; reading: string[]; totalsRow?: string }
  | { fault: { code: string; message: string; hint?: string } }
);

/** The analysis does no I/O of its own: it asks one of these. */
export interface DataSource {
  /** Undefined while the file is still being read elsewhere. */
  outline(request: LoadRequest): Outline | undefined;
  sheet(request: LoadRequest): Sheet;
}

/** Where a document's data may come from. */
export interface Access {
  /** Paths are relative to it. An untitled document has none. */
  folder?: string;
  /** If given, nothing outside these folders is read. */
  confinedTo?: string[];
}

export const requestKey = ({ path, options }: LoadRequest): string =>
  contentKey(path, options.separator, options.decimal, options.encoding, options.header);

/** The file that a written path names, if `access` allows it. */
export function locate(written: string, { folder, confinedTo }: Access): string {
  if (/^[a-z][a-z+]+:\/\//i.test(written)) {
    throw new Fault('missing-file', 'load reads files, not web addresses.', { hint: 'Download the file first.' });
  }
  if (folder === undefined && !/^([a-z]:)?[\\/]/i.test(written)) {
    throw new Fault('missing-file', `${shortened(written)} cannot be found, because this document is in no folder.`, {
      hint: 'Save the document, or write the whole path.',
    });
  }
  const file = resolvePath(folder ?? '', written);
  if (confinedTo && !isInside(file, confinedTo)) {
    throw new Fault(
      'restricted',
      `${shortened(written)} is outside the workspace, so Restricted Mode does not read it.`,
      {
        hint: 'Trust the workspace, or move the file into it.',
      },
    );
  }
  return file;
}

const outlineOfFault = ({ code, message, details }: Fault, stamp: string, file?: string): Outline => ({
  file,
  stamp,
  fault: { code, message, hint: details.hint },
});

interface Loaded {
  outline: Outline;
  sheet?: Sheet;
}

/** Sheets by file and options, each read again only when its file changes. */
export type SheetStore = Map<string, Loaded>;

/** Reads from disk. Each file is looked at once, so one analysis or run sees one version of it. */
export class DiskSource implements DataSource {
  private readonly seen = new Map<string, Loaded>();

  constructor(
    private readonly access: Access,
    private readonly store: SheetStore = new Map(),
  ) {}

  outline(request: LoadRequest): Outline {
    return this.load(request).outline;
  }

  sheet(request: LoadRequest): Sheet {
    return this.load(request).sheet as Sheet;
  }

  get outlines(): Map<string, Outline> {
    return new Map([...this.seen].map(([key, { outline }]) => [key, outline]));
  }

  private load(request: LoadRequest): Loaded {
    const key = requestKey(request);
    const loaded = this.seen.get(key) ?? this.refresh(request, key);
    this.seen.set(key, loaded);
    return loaded;
  }

  private refresh({ path, options }: LoadRequest, key: string): Loaded {
    let [file, stamp]: [string | undefined, string] = [undefined, ''];
    let loaded: Loaded;
    try {
      file = locate(path, this.access);
      stamp = stampOf(file);
      const stored = this.store.get(key);
      if (stored?.outline.stamp === stamp && stored.outline.file === file) return stored;
      const name = shortened(path, 200);
      const mostBytes = /\.npy$/i.test(file) ? LIMITS.arrayBytes : LIMITS.textBytes;
      const bytes = readBytes(
        file,
        name,
        mostBytes,
        'Keep only the columns that you use, or save the numbers as .npy.',
      );
      if (stampOf(file) !== stamp) {
        throw new Fault('unreadable-file', `${name} changed while it was read.`, { hint: 'Try again.' });
      }
      const sheet = readSheet(bytes, name, options);
      const { rowCount, reading, totalsRow } = sheet;
      loaded = {
        sheet,
        outline: { file, stamp, rowCount, reading, totalsRow, columns: sheet.columns.map((column) => column.name) },
      };
    } catch (error) {
      if (!(error instanceof Fault)) throw error;
      loaded = { outline: outlineOfFault(error, stamp, file) };
    }
    this.store.delete(key);
    this.store.set(key, loaded);
    // Outdated sheets are let go, oldest first, but never one that this document uses.
    for (const old of this.store.keys())
      if (this.store.size > this.seen.size + 8 && !this.seen.has(old)) this.store.delete(old);
    return loaded;
  }
}
