import { closeSync, openSync, readSync, statSync } from 'node:fs';
import { getHeapStatistics } from 'node:v8';
import { unlessFault } from '../base/diagnostic';
import { LIMITS } from '../base/limits';
import { type Context, workDone } from '../base/work';
import { DiskSource } from '../data/disk';
import { shardsOf } from '../data/files';
import { GZIP_START, NPY_START, PARQUET_START, startsWith, ZIP_START } from '../data/formats/format';
import { type Access, type Loaded, type LoadRequest, locate } from '../data/source';
import type { Analysis } from '../model/analyze';
import type { Job } from './job';

/** Node aborts when its heap is full, and nothing in the process can catch that. So this is thrown well before. */
export class Outgrown extends Error {}

/** Any heap has this much to spare. Asking for the true figure takes longer than a small run does. */
const SURE_BYTES = 4 * 2 ** 20;
/** The part of the heap's limit that may be for young objects alone. */
const YOUNG_BYTES = 256 * 2 ** 20;
/** Generous costs: of a byte of text once it is parsed, and of an item in each expression. */
const BYTES_PER_BYTE = 400;
const BYTES_PER_ITEM = 200;
/** An array's numbers stay outside the heap, which holds only its columns. They count too, since memory may run out. */
const [BYTES_PER_COLUMN, BYTES_PER_ARRAY_BYTE] = [2000, 8];
/** The best that DEFLATE can do. */
const MOST_EXPANSION = 1032;
const PACKED_STARTS = [GZIP_START, PARQUET_START, ZIP_START];
const SMALL_WORK = 1_000_000;

function requireRoom(bytes: number): void {
  const { heap_size_limit: limit, used_heap_size: used } = getHeapStatistics();
  if (used + bytes > (limit - YOUNG_BYTES) / 2) throw new Outgrown();
}

/** Keeps work far from the heap's limit, by judging each input's size before it is taken in. */
export class Headroom {
  protected claimed = 0;

  /** The most threads that a job may use while it has this room. */
  readonly threads?: number;

  claimJob({ text }: Job): void {
    this.claim(BYTES_PER_BYTE * text.length);
  }

  claimFile(file: string | undefined): void {
    this.claim(bytesFor(file));
  }

  claimItems({ values }: Analysis): void {
    let most = 0;
    for (const value of values.values()) if (value.type === 'table') most = Math.max(most, value.items.count ?? 0);
    this.claim(BYTES_PER_ITEM * most * values.size);
  }

  /** For what grows with the work and not with the input. */
  watch(): void {
    if (workDone() > SMALL_WORK) requireRoom(0);
  }

  /** Any thread that the work starts has a heap of its own. */
  beforeThread(): void {}

  protected claim(bytes: number): void {
    this.claimed += bytes;
    if (this.claimed > SURE_BYTES) requireRoom(this.claimed);
  }
}

function startOf(file: string): Uint8Array {
  const [descriptor, start] = [openSync(file, 'r'), new Uint8Array(8)];
  try {
    readSync(descriptor, start);
    return start;
  } finally {
    closeSync(descriptor);
  }
}

/** The most that it can take once it is read. */
function bytesFor(file: string | undefined): number {
  try {
    const stat = file === undefined ? undefined : statSync(file);
    if (!stat?.isFile()) return 0;
    const [start, asText] = [startOf(file as string), BYTES_PER_BYTE * stat.size];
    if (startsWith(start, NPY_START))
      return Math.min(asText, BYTES_PER_COLUMN * LIMITS.columns + BYTES_PER_ARRAY_BYTE * stat.size);
    return PACKED_STARTS.some((mark) => startsWith(start, mark)) ? MOST_EXPANSION * asText : asText;
  } catch {
    // The reader will say what is wrong with it.
    return 0;
  }
}

/** Claims room for each file before reading it. */
export class CautiousSource extends DiskSource {
  constructor(
    access: Access,
    private readonly headroom: Headroom,
  ) {
    super(access);
  }

  override async load(request: LoadRequest, context: Context): Promise<Loaded> {
    const file = unlessFault(() => locate(request.path, this.access));
    for (const shard of (file && shardsOf(file)) || [file]) this.headroom.claimFile(shard);
    return super.load(request, context);
  }
}
