import { Fault } from '../base/diagnostic';
import { shortened } from '../base/wording';
import type { Context } from '../base/work';
import { readBytes, stampOf } from './files';
import { nearFile } from './near-file';
import { readSheet, sizeLimitOf } from './read';
import {
  type Access,
  failedLoad,
  type Loaded,
  type LoadRequest,
  loadedSheet,
  locate,
  type Outline,
  requestKey,
  type TableSource,
} from './source';

const SPARE_SHEETS = 8;

const tooLargeHint = (file: string): string =>
  /\.npy$/i.test(file)
    ? 'Save it as 32-bit floats, with fewer dimensions, or in parts.'
    : 'Keep only the columns that you use, or save the numbers as .npy.';

/** Sheets by file and options, each read again only when its file changes. */
export type SheetStore = Map<string, Loaded>;

/** The files of one job. Its store may outlive it. */
export class DiskSource implements TableSource {
  private readonly used = new Set<string>();

  constructor(
    protected readonly access: Access,
    private readonly store: SheetStore = new Map(),
  ) {}

  async load(request: LoadRequest, context: Context): Promise<Loaded> {
    const key = requestKey(request);
    this.used.add(key);
    let [file, stamp]: [string | undefined, string] = [undefined, ''];
    try {
      file = locate(request.path, this.access);
      stamp = stampOf(file);
      const stored = this.store.get(key);
      if (stored?.outline.stamp === stamp && stored.outline.file === file) return stored;
      const name = shortened(request.path, 200);
      const bytes = readBytes(file, name, sizeLimitOf(file), tooLargeHint(file));
      if (stampOf(file) !== stamp) {
        throw new Fault('unreadable-file', `${name} changed while it was read.`, { hint: 'Try again.' });
      }
      return this.keep(key, loadedSheet(await readSheet(bytes, name, request.options, context), stamp, file));
    } catch (error) {
      if (!(error instanceof Fault)) throw error;
      const meant = stamp === 'missing' ? nearFile(this.access.folder ?? '', request.path) : undefined;
      return this.keep(key, failedLoad(error, stamp, file, meant));
    }
  }

  hasChanged({ file, stamp }: Outline): boolean {
    return file !== undefined && stampOf(file) !== stamp;
  }

  private keep(key: string, loaded: Loaded): Loaded {
    const { store, used } = this;
    store.delete(key);
    store.set(key, loaded);
    // Outdated sheets are let go, oldest first, but never one that this job uses.
    for (const old of store.keys()) if (store.size >= used.size + SPARE_SHEETS && !used.has(old)) store.delete(old);
    return loaded;
  }
}
