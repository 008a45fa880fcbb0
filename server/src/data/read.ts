import { Fault } from '../base/diagnostic';
import { LIMITS } from '../base/limits';
import { type Context, resumableStage } from '../base/work';
import { foreign } from './formats/foreign';
import type { Format } from './formats/format';
import { gzip } from './formats/gzip';
import { npy } from './formats/npy';
import { parquet } from './formats/parquet';
import { text } from './formats/text';
import { xlsx } from './formats/xlsx';
import type { ReadOptions, Sheet } from './table';

/** The first that recognises a file reads it, so a new one goes before `foreign`. */
const FORMATS: Format[] = [npy, xlsx, parquet, gzip([parquet, foreign, text]), foreign, text];

export const sizeLimitOf = (file: string): number =>
  FORMATS.find(({ sizeLimit }) => sizeLimit?.extension.test(file))?.sizeLimit?.bytes ?? LIMITS.textBytes;

/** Any supported file as columns, or a promise of them. Its content tells the format; messages use `name`. */
export function readSheet(
  bytes: Uint8Array,
  name: string,
  options: ReadOptions = {},
  context: Context = {},
): Sheet | Promise<Sheet> {
  const requireRows = (sheet: Sheet): Sheet => {
    if (sheet.rowCount === 0 || sheet.columns.length === 0)
      throw new Fault('empty-table', `${name} has no rows of data.`);
    return sheet;
  };
  const file = { bytes, name, options };
  const format = FORMATS.find((one) => one.recognises(file)) as Format;
  const part = (['sheet', 'range'] as const).find((option) => options[option]);
  if (part && format !== xlsx && format !== foreign)
    throw new Fault('bad-argument', `${name} is not a workbook, so it has no ${part}s.`, {
      hint: `Leave out ${part}:.`,
    });
  const resume = resumableStage(`Reading ${name}`, context);
  const sheet = resume(() => format.read(file, resume));
  return sheet instanceof Promise ? sheet.then(requireRows) : requireRows(sheet);
}
