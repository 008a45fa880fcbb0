import { basename } from 'node:path';
import { Fault } from '../base/diagnostic';
import { mebibytes } from '../base/limits';
import { shortened } from '../base/wording';
import type { Context } from '../base/work';
import { readBytes, shardsOf, sizeOnDisk, stampOf } from './files';
import { nearFile } from './near-file';
import { readSheet, sizeLimitOf } from './read';
import type { Shard } from './shards';
import { joinShards } from './shards';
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
import type { Sheet } from './table';

const SPARE_SHEETS = 8;

const tooLargeHint = (file: string): string =>
  /\.npy$/i.test(file)
    ? 'Save it as 32-bit floats, with fewer dimensions, or in parts.'
    : 'Keep only the columns that you use, or save the numbers as .npy.';

function readFile(file: string, name: string, { options }: LoadRequest, context: Context): Sheet | Promise<Sheet> {
  const stamp = stampOf(file);
  const bytes = readBytes(file, name, sizeLimitOf(file), tooLargeHint(file));
  if (stampOf(file) !== stamp)
    throw new Fault('unreadable-file', `${name} changed while it was read.`, { hint: 'Try again.' });
  return readSheet(bytes, name, options, context);
}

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
      const shards = shardsOf(file);
      const sheet = await (shards ? this.readShards(shards, request, context) : readFile(file, name, request, context));
      return this.keep(key, loadedSheet(sheet, stamp, file));
    } catch (error) {
      if (!(error instanceof Fault)) throw error;
      const meant = stamp === 'missing' ? nearFile(this.access.folder ?? '', request.path) : undefined;
      return this.keep(key, failedLoad(error, stamp, file, meant));
    }
  }

  hasChanged({ file, stamp }: Outline): boolean {
    return file !== undefined && stampOf(file) !== stamp;
  }

  private async readShards(files: string[], request: LoadRequest, context: Context): Promise<Sheet> {
    const pattern = shortened(request.path, 200);
    if (files.length === 0)
      throw new Fault('missing-file', `No file matches ${pattern}.`, {
        hint: "A * stands for any part of a file's name, and not of a folder's.",
      });
    const [bytes, limit] = [files.reduce((sum, file) => sum + sizeOnDisk(file), 0), sizeLimitOf(files[0])];
    if (bytes > limit)
      throw new Fault(
        'too-large',
        `The files of ${pattern} are ${mebibytes(bytes)} together; the limit is ${mebibytes(limit)}.`,
        { hint: 'Use fewer of them.' },
      );
    const shards: Shard[] = [];
    for (const file of files) {
      const name = request.path.replace(/[^\\/]*$/, () => basename(file));
      try {
        shards.push({ name, sheet: await readFile(locate(name, this.access), shortened(name, 200), request, context) });
      } catch (error) {
        // Programs that write shards leave some with a header alone.
        if (!(error instanceof Fault && error.code === 'empty-table' && sizeOnDisk(file) > 0)) throw error;
      }
    }
    if (shards.length === 0) throw new Fault('empty-table', `The files of ${pattern} have no rows of data.`);
    return joinShards(shards, pattern);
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
