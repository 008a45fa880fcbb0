/** Finds the tables that a problem could be drafted on: those of one file, and of the files around it. */

import { statSync } from 'node:fs';
import { extname, join } from 'node:path';
import { Fault } from '../base/diagnostic';
import { resumableStage } from '../base/work';
import { DiskSource } from './disk';
import { DATA_EXTENSIONS } from './extensions';
import { listFolder, readBytes } from './files';
import { xlsx } from './formats/xlsx';
import type { Profile } from './profile';
import { profileSheet } from './profile';
import { sizeLimitOf } from './read';
import type { Access } from './source';
import { locate } from './source';
import type { ReadOptions, Sheet } from './table';

/** A file, or one sheet of a workbook. */
export interface DataTable extends Pick<ReadOptions, 'sheet' | 'range'> {
  /** As `load` takes it. */
  file: string;
  profile: Profile;
}

/** The files beside it are read without being asked for, so only where that is quick. */
const MOST_NEIGHBOURS = 30;
const MOST_NEIGHBOUR_BYTES = 10_000_000;

async function tableOf(source: DiskSource, file: string, options: ReadOptions): Promise<DataTable> {
  const { outline, sheet } = await source.load({ path: file, options }, {});
  if ('fault' in outline) throw new Fault(outline.fault.code, outline.fault.message, outline.fault);
  const range = options.range ? undefined : (outline.doubts?.totalledTable ?? outline.doubts?.mainTable);
  return range
    ? tableOf(source, file, { ...options, range })
    : { file, ...options, profile: profileSheet(sheet as Sheet) };
}

/** A cover sheet is left out. It throws only if the file has no table at all. */
async function tablesOf(file: string, access: Access): Promise<DataTable[]> {
  const source = new DiskSource(access);
  const path = locate(file, access);
  const sheets = /\.xlsx$/i.test(file) ? await visibleSheets(readBytes(path, file, sizeLimitOf(path), ''), file) : [];
  const results = await Promise.allSettled(
    (sheets.length > 1 ? sheets : [undefined]).map((sheet) => tableOf(source, file, sheet ? { sheet } : {})),
  );
  const tables = results.flatMap((result) => (result.status === 'fulfilled' ? result.value : []));
  if (tables.length === 0) throw (results.at(-1) as PromiseRejectedResult).reason;
  return tables;
}

function neighboursIn(folder: string): string[] {
  const files = listFolder(folder)
    .filter((entry) => entry.isFile() && !/^(\.|~\$)/.test(entry.name))
    .filter(({ name }) => DATA_EXTENSIONS.includes(extname(name).slice(1).toLowerCase()))
    .map(({ name }) => ({ name, size: statSync(join(folder, name), { throwIfNoEntry: false })?.size ?? Infinity }))
    .sort((a, b) => a.size - b.size);
  let bytes = 0;
  const isAffordable = ({ size }: { size: number }): boolean => {
    bytes += size;
    return bytes <= MOST_NEIGHBOUR_BYTES;
  };
  return files
    .slice(0, MOST_NEIGHBOURS)
    .filter(isAffordable)
    .map(({ name }) => name)
    .sort();
}

/** The tables of these files in order, and then those of the folder's other files that can be read. */
export async function survey(files: string[], access: Access): Promise<DataTable[]> {
  const tables: DataTable[] = [];
  for (const file of files) tables.push(...(await tablesOf(file, access)));
  for (const file of neighboursIn(access.folder as string).filter((name) => !files.includes(name)))
    tables.push(...(await tablesOf(file, access).catch(() => [])));
  return tables;
}

const visibleSheets = async (bytes: Uint8Array, name: string): Promise<string[]> =>
  xlsx.recognises({ bytes, name, options: {} })
    ? (await import('./workbook/workbook')).visibleSheetsOf({ bytes, name, options: {} }, resumableStage(name, {}))
    : [];
