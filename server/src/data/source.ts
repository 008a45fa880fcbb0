import { contentKey } from '../base/cache';
import { Fault } from '../base/diagnostic';
import { shortened } from '../base/wording';
import type { Context } from '../base/work';
import { isInside, resolvePath } from './files';
import type { ReadOptions, Sheet } from './table';

export interface LoadRequest {
  /** As written in the `.wsm` file. */
  path: string;
  options: ReadOptions;
}

/** What names and types need to know of a data file. It is plain data, so it can cross between threads. */
export type Outline = { file?: string; stamp: string } & (
  | (Omit<Sheet, 'columns'> & { columns: string[] })
  /** `meant` is the path of a file that is there, and is named much like the missing one. */
  | { fault: { code: string; message: string; hint?: string; meant?: string } }
);

/** A table, or in its outline why there is none. */
export interface Loaded {
  outline: Outline;
  sheet?: Sheet;
}

/** Where a job's tables come from. It is asked once for each different request, so a job sees one version of each. */
export interface TableSource {
  /** A bad file is no rejection: its fault is in the outline. Long work is done in `context`. */
  load(request: LoadRequest, context: Context): Promise<Loaded>;
  /** Whether what was loaded is no longer what is there. */
  hasChanged?(outline: Outline): boolean;
}

/** What analysis sees of the data: only what has been loaded. */
export interface DataSource {
  /** Undefined until it is loaded. */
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
  contentKey(path, options.separator, options.decimal, options.encoding, options.header, options.sheet, options.range);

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

/** Results are kept by `stamp` and `file`, so two different tables must differ in one of them. */
export function loadedSheet(sheet: Sheet, stamp: string, file?: string): Loaded {
  return { sheet, outline: { ...sheet, file, stamp, columns: sheet.columns.map(({ name }) => name) } };
}

export const failedLoad = (
  { code, message, details }: Fault,
  stamp: string,
  file?: string,
  meant?: string,
): Loaded => ({
  outline: { file, stamp, fault: { code, message, hint: details.hint, meant } },
});
