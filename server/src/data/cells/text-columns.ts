import { lazy } from '../../base/lazy';
import { countWork } from '../../base/work';
import { type Column, cleanCell, type Numbers, type Place, plainNumbers } from '../table';
import type { Cells } from './cells';
import { agreedMark, inferMark, ownMark, type Witness, witnessOf } from './marks';
import { type DecimalMark, losesDigits, weighMarks } from './numbers';
import { PART_OF_UNIT, parseInUnit, unitOf, withoutUnit } from './units';

const ROWS_TO_SAMPLE = 200;

export interface TextSource {
  names: string[];
  cells: Cells[];
  place(row: number, column: number): Place;
  /** As the user or the format fixes it. */
  decimal?: DecimalMark;
  separator?: string;
  /** Whether the file holds this row's cell as a number, which has a point whatever the text beside it has. */
  isNumber?(row: number): boolean;
  /** Where these are only some of a file's columns. */
  witnesses?(): Witness[];
}

/** What a file's columns of text say of its decimal mark. A cell that it holds as a number says nothing, and is left empty. */
export const witnessesAmong = (columns: Pick<Column, 'name' | 'text'>[], rowCount: number): Witness[] =>
  columns.flatMap(({ name, text }) => {
    const sample = Array.from({ length: Math.min(rowCount, ROWS_TO_SAMPLE) }, (_, row) => text(row).trim());
    return witnessOf(name, sample) ?? [];
  });

const witnessesIn = ({ names, cells, witnesses }: TextSource): Witness[] =>
  witnesses?.() ??
  witnessesAmong(
    cells.map((column, position) => ({ name: names[position], text: (row) => column.at(row) })),
    cells[0]?.length ?? 0,
  );

/** The decimal mark that the file's columns of numbers agree on, if they do. */
export const markOfFile = (source: TextSource): DecimalMark | undefined =>
  agreedMark(witnessesIn(source).map(({ mark }) => mark));

function parseCells(
  bareAt: (row: number) => string,
  rowCount: number,
  markAt: (row: number) => DecimalMark,
  unit?: string,
): Numbers {
  const values = new Float64Array(rowCount);
  let rounded: Uint8Array | undefined;
  for (let row = 0; row < values.length; row++) {
    const cell = bareAt(row);
    const mark = markAt(row);
    values[row] = parseInUnit(cell, mark, unit);
    if (losesDigits(cell, unit === '%' ? parseInUnit(cell, mark) : values[row])) {
      rounded ??= new Uint8Array(values.length);
      rounded[row] = 1;
    }
    countWork(50);
  }
  return { ...plainNumbers(values), rounded };
}

/** Columns of text, each read as numbers only when something asks, and in one way throughout. */
export function textColumns(source: TextSource): Column[] {
  const witnesses = lazy(() => witnessesIn(source));
  return source.names.map((name, position) => {
    const cells = source.cells[position];
    const cellAt = (row: number): string => cells.at(row).trim();
    const unit = lazy(() => (cells.hasAny(PART_OF_UNIT) ? unitOf(column, cellAt, cells.length) : undefined));
    const bareCells = lazy(() => (unit() ? (row: number): string => withoutUnit(cellAt(row)) : cellAt));
    const evidence = lazy(() => weighMarks(bareCells(), cells.length, cells.hasAny(/,/)));
    const parsed = {
      '.': lazy(() => parseCells(bareCells(), cells.length, () => '.', unit())),
      ',': lazy(() => parseCells(bareCells(), cells.length, (row) => (source.isNumber?.(row) ? '.' : ','), unit())),
    };
    const shownMark = (): DecimalMark | undefined => source.decimal ?? ownMark(column, evidence());
    const column: Column = {
      name,
      unit,
      text: (row) => cleanCell(cells.at(row)),
      place: (row) => source.place(row, position),
      // Cells with a unit have no say in another column's mark.
      shownMark: () => (unit() ? source.decimal : shownMark()),
      numbers(markOfCompanions) {
        const shown = shownMark();
        const either = shown ? undefined : evidence().either;
        if (either === undefined) return parsed[shown ?? '.']();
        const shared = markOfCompanions?.();
        if (shared) return parsed[shared]();
        const { mark, doubt } = inferMark({ ...column, text: bareCells() }, either, source.separator, witnesses());
        return { ...parsed[mark](), doubt };
      },
    };
    return column;
  });
}
