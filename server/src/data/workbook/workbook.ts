import { posix } from 'node:path';
import { Fault, withFurtherHint } from '../../base/diagnostic';
import { lazy } from '../../base/lazy';
import { listed, plural, quoted } from '../../base/wording';
import type { Resume } from '../../base/work';
import { Cells } from '../cells/cells';
import { textColumns, witnessesAmong } from '../cells/text-columns';
import type { DataFile } from '../formats/format';
import { type Column, cleanCell, DAYS, type Place, positionalName, type Sheet } from '../table';
import { countTitleRows, requireHeader, SAMPLE_ROWS, totalsRowOf } from '../text/layout';
import { type Archive, damaged, openArchive } from './archive';
import { cellStyles } from './dates';
import { type Grid, readGrid, type Shared, sharedStrings } from './grid';
import { mainTableOf } from './main-table';
import { type CellRange, parseRange, rangeText, WHOLE_SHEET } from './ranges';
import { elementsOf, isTrue, visitXml } from './xml';

interface Worksheet {
  name: string;
  path: string;
  isHidden: boolean;
}

/** A table that the workbook declares. Its cells are without its totals, which are on the line after them. */
interface DeclaredTable {
  name: string;
  cells: CellRange;
  hasTotals: boolean;
}

function tableOf(grid: Grid, { name: file, options }: DataFile, sheet: string, declared: DeclaredTable[]): Sheet {
  const { lines, columns: all, hidden } = grid;
  const filled = all.filter((column) => column !== undefined);
  const sample = lines.slice(0, SAMPLE_ROWS).map((_, row) => filled.map(({ cells }) => cleanCell(cells.at(row))));
  const titleRows =
    options.range || options.header === 'first' || options.header === 'none' ? 0 : countTitleRows(sample);
  const first = titleRows + (options.header === 'none' ? 0 : 1);
  const isNamed = options.header !== 'none' && options.header !== 'skip';
  const kept = filled.flatMap(({ numbers, lastText }, at) =>
    Math.max(numbers.at(-1) ?? -1, lastText) >= (isNamed ? titleRows : first) ? [at] : [],
  );
  if (!options.header && !options.range)
    requireHeader(
      sample.slice(titleRows).map((row) => kept.map((at) => row[at])),
      file,
    );
  const rowCount = lines.length - first;
  const texts: Pick<Column, 'name' | 'text'>[] = [];
  const witnesses = lazy(() => witnessesAmong(texts, rowCount));
  const columns = kept.flatMap((at, position) => {
    const column = filled[at];
    const uncalculated = new Set(column.isCalculated ? [] : column.formulas);
    const numbers = lazy(() => new Set(column.numbers));
    const isNumber = (row: number): boolean => numbers().has(first + row);
    const place = (row: number): Place => {
      const note = uncalculated.has(first + row) ? ' (a formula with no value yet: open the workbook and save it)' : '';
      return { words: `${file} sheet ${quoted(sheet)} row ${lines[first + row]}${note}` };
    };
    const mergedUntil = new Map(column.merged);
    const body = new Cells();
    let merged = { text: '', last: 0 };
    for (let row = first; row < lines.length; row++) {
      const text = uncalculated.has(row) ? '' : column.cells.at(row);
      // A merged label names each of its rows. A merged number may be their total, and is not repeated.
      if (mergedUntil.has(lines[row]) && !isNumber(row - first))
        merged = { text, last: mergedUntil.get(lines[row]) as number };
      body.push(lines[row] <= merged.last ? merged.text : text);
    }
    const header = sample[titleRows][at];
    const name = isNamed && (header || position === 0) ? header : positionalName(position);
    const decimal = column.lastText < first ? '.' : options.decimal;
    if (column.lastText >= first) texts.push({ name, text: (row) => (isNumber(row) ? '' : body.at(row)) });
    const [read] = textColumns({ names: [name], cells: [body], place, decimal, isNumber, witnesses });
    return column.hasDurations ? { ...read, unit: () => DAYS } : read;
  });
  const reading = [
    'an Excel workbook',
    `sheet ${quoted(sheet)}`,
    ...(options.range ? [`range ${quoted(options.range)}`] : []),
    ...(titleRows > 0 ? [`${plural(titleRows, 'row')} above the header skipped`] : []),
    ...(kept.some((at) => filled[at].hasDurations) ? ['durations in days'] : []),
  ];
  const body = lines.slice(first);
  const totalled = declared.find(
    ({ cells, hasTotals }) =>
      hasTotals && body.includes(cells.bottom + 1) && all.slice(cells.left, cells.right + 1).some(Boolean),
  );
  const totals = totalled ? body.indexOf(totalled.cells.bottom + 1) : -1;
  const main = options.range || options.header === 'none' || totalled ? undefined : mainTableOf(grid);
  return {
    rowCount,
    columns,
    reading,
    totalsRow: totals >= 0 ? columns[0].place(totals).words : totalsRowOf(columns, rowCount),
    doubts: {
      hiddenRows: body.filter((line) => hidden.has(line)).length,
      totalledTable: totalled?.name,
      mainTable: main && rangeText(main),
    },
  };
}

/** The parts that a part refers to, by their paths in the archive. */
async function partsOf(
  archive: Archive,
  path: string,
  file: string,
): Promise<{ id?: string; type: string; path: string }[]> {
  const { dir, base } = posix.parse(path);
  const relations = await archive(posix.join(dir, '_rels', `${base}.rels`));
  return (relations ? elementsOf(relations, file, 'Relationship') : []).map(({ Id: id, Type = '', Target = '' }) => ({
    id,
    type: posix.basename(Type),
    path: Target.startsWith('/') ? Target.slice(1) : posix.join(dir, Target),
  }));
}

async function tablesOn(archive: Archive, sheet: Worksheet, file: string): Promise<DeclaredTable[]> {
  const tables: DeclaredTable[] = [];
  for (const { path } of (await partsOf(archive, sheet.path, file)).filter(({ type }) => type === 'table')) {
    for (const { displayName = '', ref = '', totalsRowCount } of elementsOf(
      (await archive(path)) ?? '',
      file,
      'table',
    )) {
      const hasTotals = Number(totalsRowCount) > 0;
      const cells = parseRange(ref)?.cells;
      if (cells)
        tables.push({ name: displayName, cells: { ...cells, bottom: cells.bottom - Number(hasTotals) }, hasTotals });
    }
  }
  return tables;
}

interface NamedRange {
  name: string;
  sheet?: string;
  cells: CellRange;
}

function definedRanges(workbook: string, file: string): NamedRange[] {
  const ranges: NamedRange[] = [];
  let name = '';
  visitXml(workbook, file, {
    open(tag, attributes, decode) {
      if (tag === 'definedName') name = decode(attributes().name ?? '');
    },
    close(tag, text) {
      const range = tag === 'definedName' && !name.startsWith('_xlnm.') && parseRange(text);
      if (range) ranges.push({ name, ...range });
    },
  });
  return ranges;
}

/** The sheet and the cells that `range:` stands for. */
async function rangeIn(
  archive: Archive,
  workbook: string,
  sheets: Worksheet[],
  { name: file, options }: DataFile,
): Promise<Omit<NamedRange, 'name'>> {
  const { range = '', sheet: asked } = options;
  const isSame = (one = '', other = ''): boolean => cleanCell(one).toLowerCase() === cleanCell(other).toLowerCase();
  const named = definedRanges(workbook, file);
  for (const sheet of sheets)
    for (const table of await tablesOn(archive, sheet, file)) named.push({ ...table, sheet: sheet.name });
  const all = [parseRange(range) ?? [], named.filter(({ name }) => isSame(name, range))].flat();
  const found = all.filter(({ sheet }) => !asked || !sheet || isSame(sheet, asked));
  if (found.length === 1) return found[0];
  const where = listed(all.map(({ sheet = '' }) => quoted(sheet)));
  if (all.length > 0)
    throw new Fault('bad-range', `In ${file}, ${quoted(range)} is on ${where}.`, {
      hint: found.length > 1 ? 'Choose one with sheet:.' : 'Leave out sheet:.',
    });
  const names = named.length > 0 ? ` Its names are ${listed(named.map(({ name }) => quoted(name)))}.` : '';
  throw new Fault('bad-range', `${file} has no table or range named ${quoted(range)}.`, {
    hint: `For cells, write two corners, as in "B4:F60".${names}`,
  });
}

function outsideSheet({ name: file, options }: DataFile, sheet: string, { lines, columns }: Grid): Fault {
  const left = columns.findIndex(Boolean);
  const filled = rangeText({ top: lines[0], bottom: lines[lines.length - 1], left, right: columns.length - 1 });
  return new Fault(
    'bad-range',
    `${file} sheet ${quoted(sheet)} has no rows of data in ${quoted(options.range ?? '')}.`,
    {
      hint: `Its cells are in ${filled}. For another sheet, write sheet: in load.`,
    },
  );
}

interface Opened {
  archive: Archive;
  workbook: string;
  parts: Awaited<ReturnType<typeof partsOf>>;
  sheets: Worksheet[];
}

async function openWorkbook(data: DataFile, resume: Resume): Promise<Opened> {
  const { name: file } = data;
  const archive = await openArchive(data, resume);
  const main = (await partsOf(archive, '', file)).find(({ type }) => type === 'officeDocument')?.path ?? '';
  const workbook = main.endsWith('.xml') ? await archive(main) : undefined;
  // A Word document has a main part too.
  if (workbook === undefined || !/<(\w+:)?workbook[\s>]/.test(workbook)) {
    throw new Fault('unknown-format', `${file} is a zip archive or a workbook, but not an .xlsx one.`, {
      hint: 'Save it from a spreadsheet program as .xlsx, or unpack it and load the file inside.',
    });
  }
  const parts = await partsOf(archive, main, file);
  const sheets = elementsOf(workbook, file, 'sheet').flatMap(({ name = '', id, state = 'visible' }) => {
    const part = parts.find((one) => one.id === id && one.type === 'worksheet');
    return part ? [{ name: cleanCell(name), path: part.path, isHidden: state !== 'visible' }] : [];
  });
  return { archive, workbook, parts, sheets };
}

export const visibleSheetsOf = async (data: DataFile, resume: Resume): Promise<string[]> =>
  (await openWorkbook(data, resume)).sheets.flatMap(({ name, isHidden }) => (isHidden ? [] : name));

export async function readWorkbook(data: DataFile, resume: Resume): Promise<Sheet> {
  const { name: file, options } = data;
  const { archive, workbook, parts, sheets } = await openWorkbook(data, resume);
  const required = async (path: string): Promise<string> => (await archive(path)) ?? Promise.reject(damaged(file));
  const partOf = async (wanted: string): Promise<string | undefined> => {
    const part = parts.find(({ type }) => type === wanted);
    return part && required(part.path);
  };
  const sheetNames = sheets.map(({ name }) => name);
  const range = options.range ? await rangeIn(archive, workbook, sheets, data) : undefined;
  const asked = range?.sheet ?? options.sheet ?? '';
  const wanted = cleanCell(asked).toLowerCase();
  const candidates = sheets.filter(({ name, isHidden }) => (wanted ? name.toLowerCase() === wanted : !isHidden));
  if (wanted && candidates.length === 0) {
    throw new Fault('unknown-sheet', `${file} has no sheet ${quoted(asked)}.`, {
      hint: `Its sheets are ${listed(sheetNames.map(quoted))}.`,
    });
  }
  const [strings, styles] = [await partOf('sharedStrings'), await partOf('styles')];
  const isSet = (tag: string, name: string): boolean =>
    elementsOf(workbook, file, tag).some((element) => isTrue(element[name]));
  const shared = resume(
    (): Shared => ({
      file,
      strings: strings ? sharedStrings(strings, file) : [],
      styles: styles ? cellStyles(styles, file) : [],
      startsIn1904: isSet('workbookPr', 'date1904'),
      awaitsCalculation: isSet('calcPr', 'fullCalcOnLoad'),
    }),
  );
  for (const sheet of candidates) {
    const { name, path } = sheet;
    const xml = await required(path);
    const whole = resume(() => readGrid(xml, shared, WHOLE_SHEET));
    const isBare = ({ lines }: Grid): boolean => lines.length <= (options.header === 'none' ? 0 : 1);
    // A sheet with a single line is a cover or a note.
    if (isBare(whole)) continue;
    const grid = range ? resume(() => readGrid(xml, shared, range.cells)) : whole;
    if (isBare(grid)) throw outsideSheet(data, name, whole);
    const declared = await tablesOn(archive, sheet, file);
    const others = listed(
      candidates.flatMap((other) => (other.name === name ? [] : quoted(other.name))),
      'or',
    );
    const sheetHint = others && `This is the sheet ${quoted(name)}. For ${others}, write sheet: in load.`;
    try {
      return { ...resume(() => tableOf(grid, data, name, declared)), sheetNames, sheetHint };
    } catch (error) {
      throw withFurtherHint(error, sheetHint);
    }
  }
  return { rowCount: 0, columns: [], reading: [] };
}
