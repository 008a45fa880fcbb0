import Papa from 'papaparse';
import { looksNumeric } from '../data/numbers';
import type { ProblemResult } from '../session/results';

/** A leading apostrophe keeps a spreadsheet from running a cell as a formula. */
const asText = (cell: string): string => (/^\s*[=+\-@＝＋－＠]/.test(cell) && !looksNumeric(cell) ? `'${cell}` : cell);

function tableOf(problems: ProblemResult[]): string[][] {
  const tables = problems.flatMap(({ details, name, index }) =>
    details ? [{ ...details, label: name ?? String(index + 1) }] : [],
  );
  if (tables.length === 1) return [tables[0].header, ...tables[0].rows];
  const names = [...new Set(tables.flatMap(({ header }) => header))];
  const rows = tables.flatMap(({ header, rows: own, label }) =>
    own.map((row) => [label, ...names.map((name) => row[header.indexOf(name)] ?? '')]),
  );
  return [['problem', ...names], ...rows];
}

/** The picked rows, in the order of picking. The rows of several problems get a first column that tells them apart. */
export const pickedRows = (problems: ProblemResult[], delimiter = ','): string =>
  `${Papa.unparse(
    tableOf(problems).map((row) => row.map(asText)),
    { delimiter, newline: '\n' },
  )}\n`;

export function toCsv(problems: ProblemResult[]): string {
  const text = pickedRows(problems);
  // Without a byte-order mark, Excel misreads anything beyond ASCII.
  return Buffer.byteLength(text) === text.length ? text : `\ufeff${text}`;
}
