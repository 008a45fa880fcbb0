import type { Grid } from './grid';
import type { CellRange } from './ranges';

/** Finds a table that shares its sheet with notes or other tables, which would be read as its rows and columns. */

/** Rows of the grid with no empty line between them. */
function runsOf({ lines }: Grid): number[][] {
  const runs: number[][] = [];
  for (const [row, line] of lines.entries()) {
    if (line !== lines[row - 1] + 1) runs.push([]);
    runs[runs.length - 1].push(row);
  }
  return runs;
}

/** Undefined where the sheet holds nothing but one table and its titles. */
export function mainTableOf(grid: Grid): CellRange | undefined {
  const { lines, columns } = grid;
  const cellAt = (row: number, column: number): string => columns[column]?.cells.at(row) ?? '';
  const used = [...columns.keys()].filter((column) => columns[column]);
  const filledIn = (row: number): number[] => used.filter((column) => cellAt(row, column) !== '');
  const isNumber = (row: number, column: number): boolean => /^-?\d[\d.e+-]*$/.test(cellAt(row, column));
  const isNote = (row: number): boolean => filledIn(row).length === 1 && !isNumber(row, filledIn(row)[0]);
  const runs = runsOf(grid).map((run) => {
    const start = run.findIndex((row) => !isNote(row));
    const rows = start < 0 ? [] : run.slice(start);
    const header = rows.length > 1 ? filledIn(rows[0]) : [];
    const isTable = !header.some((at) => isNumber(rows[0], at)) && header.some((at) => isNumber(rows[1], at));
    return { rows, header, isTable };
  });
  const [main] = runs.filter(({ isTable }) => isTable).sort((a, b) => b.rows.length - a.rows.length);
  // Rows that are neither notes nor a table go on with some table, after an empty line.
  const goesOn = runs.slice(runs.indexOf(main) + 1).some(({ rows, isTable }) => rows.length > 0 && !isTable);
  if (!main || goesOn) return undefined;

  const { rows, header } = main;
  const [top, ...body] = rows;
  const isSparse = (column: number): boolean => 2 * body.filter((row) => cellAt(row, column)).length < body.length;
  const isRepeated = (column: number): boolean =>
    header.some((other) => other < column && cellAt(top, other) === cellAt(top, column));
  const isAside = (column: number): boolean =>
    (cellAt(top, column) === '' || !columns[column - 1] || isRepeated(column)) && isSparse(column);
  const filled = used.filter((column) => rows.some((row) => cellAt(row, column)));
  const aside = filled.slice(1).find(isAside);
  const hasNotesAside = aside !== undefined && filled.every((column) => column < aside || isSparse(column));
  const hasOthers = main !== runs.at(-1) || runs.some((run) => run.isTable && run !== main);
  if (!hasNotesAside && (!hasOthers || header.length < 2)) return undefined;
  const own = filled.filter((column) => !hasNotesAside || column < aside);
  const last = rows.findLast((row) => own.some((column) => cellAt(row, column))) as number;
  return { top: lines[top], bottom: lines[last], left: own[0], right: own[own.length - 1] };
}
