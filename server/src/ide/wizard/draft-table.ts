/** One table of a draft: its name, its `load`, and what is done about the gaps in the columns that are used. */

import { count, formatNumber, listed, nounFor, shortened, wordsOf } from '../../base/wording';
import type { ColumnProfile } from '../../data/profile';
import type { DataTable } from '../../data/survey';
import { isKeyword, isName } from '../../syntax/lexer';
import { asColumn, asString } from '../../syntax/words';
import type { Choice } from './interview';
import type { Shape } from './table-shape';
import { rowsWithGaps, shapeOf } from './table-shape';

const MOST_NAMED_ROWS = 5;
/** The words that a draft uses for something else, and those that say nothing about the rows. */
const UNFIT_NAME = /^(size|data|tables?|sheets?|exports?|files?|inputs?|results|rows|labels|predictors)$/;

export const nameOf = ({ name }: ColumnProfile): string => shortened(name);

export const titleOf = ({ file, sheet }: DataTable): string => shortened(sheet ?? file, 60);

export function shown(column: ColumnProfile): Omit<Choice, 'value'> {
  const { range, example, isPadded } = column;
  const isSpan = range && !isPadded;
  const note = isSpan
    ? `${formatNumber(range.low)} to ${formatNumber(range.high)}`
    : `such as ${shortened(example, 30)}`;
  return { label: nameOf(column), note };
}

/** The plural in the name of its sheet or file, as in "Candidate sites 2024". The answer then speaks of those. */
export function nounOf({ file, sheet }: DataTable): string | undefined {
  const words = wordsOf(sheet ?? file.replace(/^.*[\\/]|\..*$/g, ''));
  return words.findLast((word) => nounFor(word, '') && isName(word) && !isKeyword(word) && !UNFIT_NAME.test(word));
}

export class DraftTable {
  readonly shape: Shape;
  id: ColumnProfile | undefined;
  /** Another table lists its rows by id, so none may be left out. */
  keepsRows = false;
  private readonly needed = new Set<ColumnProfile>();
  private readonly notes = new Set<string>();

  constructor(
    readonly table: DataTable,
    readonly name: string,
  ) {
    this.shape = shapeOf(table.profile);
  }

  /** The rows that are left. */
  get size(): number {
    return this.shape.rowCount - rowsWithGaps([...this.needed]);
  }

  cells(column: ColumnProfile): string {
    return `${this.name}.${asColumn(column.name)}`;
  }

  /** The rows with a gap in these columns are left out. */
  require(...columns: ColumnProfile[]): void {
    for (const column of columns) if (column.gaps) this.needed.add(column);
  }

  /** The column with no gap. Where rows must be kept, a gap is 0, and `effect` says what that means for its row. */
  filled(column: ColumnProfile, effect: string): string {
    if (!column.gaps || !this.keepsRows) {
      this.require(column);
      return this.cells(column);
    }
    this.notes.add(`# With no ${nameOf(column)}, and so ${effect}: ${this.rowsLacking(column)}.`);
    return `if_missing(${this.cells(column)}, 0)`;
  }

  /** Call it last, when all the columns in use are known. */
  loading(keyword: 'ground' | 'let'): string[] {
    const { file, sheet, range } = this.table;
    const named = Object.entries({ sheet, range, id: this.id?.name }).flatMap(([name, value]) =>
      value === undefined ? [] : `${name}: ${asString(value)}`,
    );
    const load = `load(${[asString(file), ...named].join(', ')})`;
    const needed = [...this.needed].sort((a, b) => a.position - b.position);
    if (needed.length === 0) return [...this.notes, `${keyword} ${this.name} = ${load}`];
    const reasons =
      needed.length > MOST_NAMED_ROWS
        ? [`# Left out for a gap in one of these columns: ${this.rowsLacking(...needed)}.`]
        : needed.map((column) => `# Left out, for having no ${nameOf(column)}: ${this.rowsLacking(column)}.`);
    return [
      `let all_${this.name} = ${load}`,
      ...reasons,
      `${keyword} ${this.name} = drop_missing(all_${this.name}, ${needed.map(({ name }) => asString(name)).join(', ')})`,
    ];
  }

  private rowsLacking(...columns: ColumnProfile[]): string {
    const total = rowsWithGaps(columns);
    const rows: number[] = [];
    for (let row = 0; rows.length < Math.min(total, MOST_NAMED_ROWS); row++)
      if (columns.some(({ gaps }) => gaps?.[row])) rows.push(row);
    const labels = rows.map((row) => shortened(this.id?.values?.[row] ?? `row ${row + 1}`, 30));
    return listed(total > rows.length ? [...labels, `${count(total - rows.length)} more`] : labels);
  }
}
