import { Fault } from '../../base/diagnostic';
import { bufferOf } from '../bytes';
import { type DataFile, type Format, startsWith } from './format';

interface Foreign {
  start: string;
  /** Where formats share their first bytes. */
  extension?: RegExp;
  holds?: Buffer;
  what: string;
  hint: string;
}

const SAVE_AS_CSV = 'Open it in a spreadsheet program, and save it as .xlsx or "CSV UTF-8".';
const viaPandas = (reader: string): string =>
  `Convert it to CSV: pandas.${reader}(name).to_csv("data.csv", index=False).`;

const FOREIGN: Foreign[] = [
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
  { start: 'PK\x03\x04', what: 'a workbook or a zip archive', hint: 'Unpack it first.' },
  {
    start: '\xd0\xcf\x11\xe0',
    holds: Buffer.from('EncryptedPackage', 'utf16le'),
    what: 'protected by a password',
    hint: 'Save a copy without the password.',
  },
  { start: '\xd0\xcf\x11\xe0', what: 'an Excel .xls workbook', hint: SAVE_AS_CSV },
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

const kindOf = ({ bytes, name }: DataFile): Foreign | undefined =>
  FOREIGN.find(
    ({ start, extension, holds }) =>
      startsWith(bytes, start) && extension?.test(name) !== false && (!holds || bufferOf(bytes).includes(holds)),
  );

/** The formats that are known but not read: each is refused with a way to convert it. */
export const foreign: Format = {
  recognises: (file) => kindOf(file) !== undefined,
  read(file) {
    const { what, hint } = kindOf(file) as Foreign;
    throw new Fault('unknown-format', `${file.name} is ${what}, and cannot be read.`, { hint });
  },
};
