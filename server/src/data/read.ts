import { Fault } from '../base/diagnostic';
import { inStage } from '../base/work';
import { decode } from './decode';
import { readDelimited } from './delimited';
import { readJson } from './json';
import { readNpy } from './npy';
import type { ReadOptions, Sheet } from './table';

const SAVE_AS_CSV = 'Open it in a spreadsheet program, and save it as "CSV UTF-8".';
const viaPandas = (reader: string): string =>
  `Convert it to CSV: pandas.${reader}(name).to_csv("data.csv", index=False).`;

/** Formats that are not read, by their first bytes and, where those are shared, their extension. */
const FOREIGN: { start: string; extension?: RegExp; what: string; hint: string }[] = [
  {
    start: 'PK\x03\x04',
    extension: /\.npz$/i,
    what: 'a NumPy .npz archive',
    hint: 'Save one array with numpy.save, as .npy.',
  },
  {
    start: 'PK\x03\x04',
    extension: /\.zip$/i,
    what: 'a zip archive',
    hint: 'Unpack it, and load the CSV file inside.',
  },
  { start: 'PK\x03\x04', what: 'a spreadsheet workbook (such as Excel .xlsx)', hint: SAVE_AS_CSV },
  { start: '\xd0\xcf\x11\xe0', what: 'an Excel .xls workbook', hint: SAVE_AS_CSV },
  { start: 'PAR1\x15', what: 'a Parquet file', hint: viaPandas('read_parquet') },
  { start: 'PAR1', extension: /\.(parquet|pq)$/i, what: 'a Parquet file', hint: viaPandas('read_parquet') },
  { start: 'ARROW1', what: 'an Arrow file', hint: viaPandas('read_feather') },
  { start: '\x89HDF', what: 'an HDF5 file', hint: viaPandas('read_hdf') },
  { start: 'SQLite format', what: 'an SQLite database', hint: 'Export a table from it as CSV.' },
  { start: '\x1f\x8b', what: 'compressed with gzip', hint: 'Unpack it, and load the CSV file inside.' },
  { start: '%PDF-', what: 'a PDF document', hint: 'Copy its table to a spreadsheet, and save that as CSV.' },
  ...['\x80\x02', '\x80\x03', '\x80\x04', '\x80\x05'].map((start) => ({
    start,
    what: 'a Python pickle',
    hint: 'Load it in Python, and save it with numpy.save or as CSV.',
  })),
];

const startOf = (bytes: Uint8Array): string => String.fromCharCode(...bytes.subarray(0, 16));

const isNpy = (bytes: Uint8Array): boolean => startOf(bytes).startsWith('\x93NUMPY');

/** Data copied from a chat or a README may still be in its Markdown fence. Lines keep their numbers. */
function withoutFence(text: string): string {
  const opener = /^```\w*(?=[\r\n])/.exec(text)?.[0];
  return opener && text.trimEnd().endsWith('```') ? text.trimEnd().slice(opener.length, -3) : text;
}

function readText(bytes: Uint8Array, file: string, options: ReadOptions): Sheet {
  const { text: whole, encoding } = decode(bytes, file, options.encoding);
  const text = withoutFence(whole);
  const head = text.slice(0, 1000);
  if (/^\s*<(\?xml|!doctype|html)/i.test(head)) {
    throw new Fault('unknown-format', `${file} is an HTML or XML page, not a table.`, {
      hint: 'Export the data as CSV.',
    });
  }
  const isJson = /\.(json|jsonl|ndjson)$/i.test(file) || /^\s*(\[\s*)?\{\s*"/.test(head);
  const sheet = isJson ? readJson(text, file, options) : readDelimited(text, file, options);
  return { ...sheet, reading: [`${encoding} text`, ...sheet.reading] };
}

/** Any supported file as columns. Its content tells the format; `file` is the name that messages use. */
export function readSheet(bytes: Uint8Array, file: string, options: ReadOptions = {}): Sheet {
  const foreign = FOREIGN.find(
    ({ start, extension }) => startOf(bytes).startsWith(start) && extension?.test(file) !== false,
  );
  if (foreign)
    throw new Fault('unknown-format', `${file} is ${foreign.what}, which cannot be read.`, { hint: foreign.hint });
  const sheet = inStage(`Reading ${file}`, () =>
    isNpy(bytes) ? readNpy(bytes, file) : readText(bytes, file, options),
  );
  if (sheet.rowCount === 0 || sheet.columns.length === 0)
    throw new Fault('empty-table', `${file} has no rows of data.`);
  return sheet;
}
