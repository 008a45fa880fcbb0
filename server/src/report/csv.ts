import Papa from 'papaparse';
import { memoized } from '../base/lazy';
import { looksNumeric } from '../data/cells/numbers';
import type { Sweep } from '../model/sweep';
import type { ProblemResult } from '../pipeline/results';
import { sweptCells, sweptNames } from './sweeps';

/** A leading apostrophe keeps a spreadsheet from running a cell as a formula. */
const asText = (cell: string): string => (/^\s*[=+\-@＝＋－＠]/.test(cell) && !looksNumeric(cell) ? `'${cell}` : cell);

interface Table {
  label: string;
  sweep?: Sweep;
  header: string[];
  rows: string[][];
  ids: readonly string[];
}

/** The name for a column of ours, which gives way to the user's own. */
function yielding(name: string, isTaken: (name: string) => boolean): string {
  return isTaken(name) ? yielding(`_${name}`, isTaken) : name;
}

/** Numbers the later columns of one name: x, x_2, x_3. Each number is the same in every table, and is no other's name. */
function withDistinctNames(tables: Table[]): Table[] {
  const taken = new Set(tables.flatMap(({ header }) => header));
  const namesFor = memoized((name: string) => ({ names: [name], suffix: 1 }));
  return tables.map((table) => {
    const repeats = new Map<string, number>();
    const header = table.header.map((name) => {
      const [earlier, known] = [repeats.get(name) ?? 0, namesFor(name)];
      repeats.set(name, earlier + 1);
      while (known.names.length <= earlier) {
        const numbered = asText(`${name}_${++known.suffix}`);
        if (!taken.has(numbered)) known.names.push(numbered);
        taken.add(numbered);
      }
      return known.names[earlier];
    });
    return { ...table, header };
  });
}

const holdsIds = ({ rows, ids }: Table, column: number): boolean =>
  rows.every((row, step) => row[column] === ids[step]);

/** One problem's `id` column must not merge with another's that has the name but holds something else. */
function withIdsApart(table: Table, tables: Table[]): Table {
  const [first, ...rest] = table.header;
  if (!/^_*id$/.test(first) || !holdsIds(table, 0)) return table;
  const holdsOtherCells = (name: string): boolean =>
    rest.includes(name) ||
    tables.some((other) => other.header.includes(name) && !holdsIds(other, other.header.indexOf(name)));
  return { ...table, header: [yielding(first, holdsOtherCells), ...rest] };
}

function tableOf(problems: ProblemResult[]): string[][] {
  const distinct = withDistinctNames(
    problems.flatMap(({ details, outcome, name, index, sweep }) =>
      details && outcome
        ? [
            {
              label: name ?? String(index + 1),
              sweep,
              header: details.header.map(asText),
              rows: details.rows,
              ids: outcome.selected,
            },
          ]
        : [],
    ),
  );
  const swept = sweptNames(distinct);
  const hasProblem = swept.length === 0 || new Set(distinct.map(({ label }) => label)).size > 1;
  if (distinct.length === 1 && swept.length === 0) return [distinct[0].header, ...distinct[0].rows];
  const tables = distinct.map((table) => withIdsApart(table, distinct));
  const names = [...new Set(tables.flatMap(({ header }) => header))];
  const rows = tables.flatMap(({ header, rows: own, label, sweep }) => {
    const columns = new Map(header.map((name, column) => [name, column]));
    return own.map((row) => [
      ...(hasProblem ? [label] : []),
      ...sweptCells(swept, sweep),
      ...names.map((name) => row[columns.get(name) ?? -1] ?? ''),
    ]);
  });
  const added = [...(hasProblem ? ['problem'] : []), ...swept];
  return [[...added.map((own) => yielding(own, (name) => names.includes(name))), ...names], ...rows];
}

const delimited = (rows: string[][], delimiter: string): string =>
  `${Papa.unparse(
    rows.map((row) => row.map(asText)),
    { delimiter, newline: '\n' },
  )}\n`;

export function csvOf(rows: string[][]): string {
  const text = delimited(rows, ',');
  // Without a byte-order mark, Excel misreads anything beyond ASCII.
  return Buffer.byteLength(text) === text.length ? text : `\ufeff${text}`;
}

/** The picked rows, in the order of picking. Those of several problems, or of a sweep, get columns that tell them apart. */
export const pickedRows = (problems: ProblemResult[], delimiter: string): string =>
  delimited(tableOf(problems), delimiter);

export const toCsv = (problems: ProblemResult[]): string => csvOf(tableOf(problems));
