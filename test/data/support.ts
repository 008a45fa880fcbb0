import { readSheet } from '../../server/src/data/read';

export const sheetOf = (content, options = {}, name = 'a.txt') => readSheet(Buffer.from(content), name, options);

/** The header, then the rows. */
export function cellsOf(content, options = {}, name = 'a.txt') {
  const { columns, rowCount } = sheetOf(content, options, name);
  return [
    columns.map((column) => column.name),
    ...Array.from({ length: rowCount }, (_, row) => columns.map((column) => column.text(row))),
  ];
}

/** As `cellsOf`, on one line. */
export const tableOf = (content, options = {}) =>
  cellsOf(content, options)
    .map((row) => row.join('|'))
    .join(' / ');
