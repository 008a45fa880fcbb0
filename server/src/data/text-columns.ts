import { lazy } from '../base/lazy';
import { quoted } from '../base/wording';
import { spend } from '../base/work';
import type { Cells } from './cells';
import { type DecimalMark, type Evidence, parseNumber, weighMarks } from './numbers';
import { type Column, cellFault, cleanCell, type Place, plainNumbers } from './table';

const ROWS_TO_SAMPLE = 200;

export interface TextSource {
  names: string[];
  cells: Cells[];
  place(row: number, column: number): Place;
  /** As the user or the format fixes it. */
  decimal?: DecimalMark;
  /** Semicolons are the sign of a place where 1.234 may mean a thousand and more. */
  pointMayGroup?: boolean;
}

/** The decimal mark that the file's unambiguous numbers agree on, if they do. */
export function markOfFile({ cells }: TextSource): DecimalMark | undefined {
  const sampled = cells.map((column) =>
    weighMarks((row) => column.at(row).trim(), Math.min(column.length, ROWS_TO_SAMPLE)),
  );
  const hasPoint = sampled.some(({ point }) => point !== undefined);
  const hasComma = sampled.some(({ comma }) => comma !== undefined);
  if (hasPoint === hasComma) return undefined;
  return hasPoint ? '.' : ',';
}

function chooseMark(
  column: Column,
  evidence: Evidence,
  source: TextSource,
  fileMark: () => DecimalMark | undefined,
): DecimalMark {
  const { point, comma, either } = evidence;
  if (point !== undefined && comma !== undefined) {
    const [earlier, later] = [Math.min(point, comma), Math.max(point, comma)];
    const what = `${quoted(column.text(later))} and ${quoted(column.text(earlier))} above it have different decimal marks.`;
    throw cellFault('ambiguous-number', column, later, what, 'Write all numbers in the column one way.');
  }
  if (comma !== undefined) return ',';
  if (point !== undefined || either === undefined) return '.';
  const cell = column.text(either);
  const mark = cell.includes('.') && !source.pointMayGroup && fileMark() !== ',' ? '.' : fileMark();
  if (mark) return mark;
  const what = `${quoted(cell)} could be ${parseNumber(cell, '.')} or ${parseNumber(cell, ',')}, and no other number settles it.`;
  throw cellFault(
    'ambiguous-number',
    column,
    either,
    what,
    'Name the decimal mark in load: decimal: "." or decimal: ",".',
  );
}

/** Columns of text, each read as numbers only when something asks, and in one way throughout. */
export function textColumns(source: TextSource): Column[] {
  const fileMark = lazy(() => markOfFile(source));
  return source.names.map((name, position) => {
    const cells = source.cells[position];
    const cellAt = (row: number): string => cells.at(row).trim();
    const column: Column = {
      name,
      text: (row) => cleanCell(cells.at(row)),
      place: (row) => source.place(row, position),
      numbers: lazy(() => {
        const values = new Float64Array(cells.length);
        const readAll = (mark: DecimalMark): boolean => {
          let hasComma = false;
          for (let row = 0; row < values.length; row++) {
            const cell = cellAt(row);
            values[row] = parseNumber(cell, mark);
            hasComma ||= cell.includes(',');
            spend(50);
          }
          return hasComma;
        };
        const hasComma = readAll(source.decimal ?? '.');
        const isSettled = source.decimal || !(hasComma || source.pointMayGroup || fileMark() === ',');
        if (!isSettled && chooseMark(column, weighMarks(cellAt, cells.length), source, fileMark) === ',') readAll(',');
        return plainNumbers(values);
      }),
    };
    return column;
  });
}
