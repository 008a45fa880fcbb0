import { createScanner, type JSONScanner } from 'jsonc-parser';
import { Fault } from '../../base/diagnostic';
import { lazy } from '../../base/lazy';
import { limitColumns, limitItems } from '../../base/limits';
import { quoted } from '../../base/wording';
import { advance, countWork } from '../../base/work';
import { Cells } from '../cells/cells';
import { textColumns, witnessesAmong } from '../cells/text-columns';
import { type Column, cleanCell, type ReadOptions, type Sheet } from '../table';

const RECORDS_HINT = 'Write an array of records, as in [{"id": "a", "x": 1}], or one record on each line.';
const SCALAR = /^(?:true|false|null|NaN|-?Infinity|-?\d[\d.eE+-]*)$/;

/** What may stand in a list of numbers: Python also writes NaN and Infinity. */
const NUMBER_LIST = /\[[\d.,eE+\- \t\r\nNaInfityul]*\]/y;

/** A column's cells. A list of numbers is kept as it is written, and becomes "1; 2" only where its text is wanted. */
export class JsonCells extends Cells {
  readonly listRows = new Set<number>();
  /** By row: written as text, where a number could have a decimal comma. */
  readonly isText: boolean[] = [];

  list(row: number): string | undefined {
    return this.listRows.has(row) ? super.at(row) : undefined;
  }

  override at(row: number): string {
    const cell = super.at(row);
    return this.listRows.has(row) ? (cell.match(/[^[\],\s]+/g) ?? []).join('; ') : cell;
  }
}

/** Every record gets a cell for every name, so records with little in common would make a vast, empty table. */
export function requireAlike(cells: number, filledCells: number, file: string): void {
  if (cells < 5_000_000 || cells < 100 * filledCells) return;
  const message = `The records of ${file} share too few names: over 99% of their table would be empty.`;
  throw new Fault('too-large', message, { hint: 'List the entries as pairs, and use links(…).' });
}

/** Works on tokens, where JSON.parse would lose line numbers and how an id such as 1.50 was written. */
export class RecordReader {
  readonly columns = new Map<string, JsonCells>();
  readonly lines: number[] = [];
  private readonly scanner: JSONScanner;
  private token = '';
  private filledCells = 0;
  /** The line breaks in lists that the scanner has jumped over. */
  private skippedLines = 0;

  constructor(
    private readonly text: string,
    private readonly file: string,
  ) {
    this.scanner = createScanner(text, true);
    this.next();
  }

  readAll(): 'JSON' | 'JSON Lines' {
    const isArray = this.skip('[');
    if (isArray) this.list(']', () => this.record());
    else while (this.token !== '') this.record();
    if (this.token !== '') this.fail('the end of the file');
    return isArray ? 'JSON' : 'JSON Lines';
  }

  /** The members of the object that is all of the text, each as written. Undefined for any other text. */
  members(): Map<string, string> | undefined {
    if (!this.skip('{')) return undefined;
    const members = new Map<string, string>();
    this.list('}', () => {
      if (!this.token.startsWith('"')) this.fail('a name in double quotes');
      const name = this.scanner.getTokenValue();
      if (members.has(name)) this.fail('each name once in a record');
      this.next();
      if (!this.skip(':')) this.fail('":"');
      members.set(name, this.written());
    });
    return this.token === '' ? members : undefined;
  }

  /** The elements of an array, each as written. */
  elements(): string[] {
    const elements: string[] = [];
    if (!this.skip('[')) this.fail('a list in [ ]');
    this.list(']', () => elements.push(this.written()));
    return elements;
  }

  private written(): string {
    const start = this.scanner.getTokenOffset();
    if (!this.numberList()) this.value();
    return this.text.slice(start, this.scanner.getTokenOffset()).trimEnd();
  }

  private get line(): number {
    return this.scanner.getTokenStartLine() + this.skippedLines + 1;
  }

  private next(): void {
    this.scanner.scan();
    const start = this.scanner.getTokenOffset();
    this.token = this.text.slice(start, start + this.scanner.getTokenLength());
    if (this.scanner.getTokenError()) this.fail('valid JSON');
    countWork(50);
  }

  private fail(expected: string): never {
    const found = this.token ? quoted(this.token) : 'the end of the file';
    const message = `${this.file} line ${this.line}: expected ${expected}, but found ${found}.`;
    throw new Fault('bad-data', message, { hint: RECORDS_HINT });
  }

  private skip(mark: string): boolean {
    const isThere = this.token === mark;
    if (isThere) this.next();
    return isThere;
  }

  private list(closer: string, element: () => void): void {
    while (!this.skip(closer)) {
      element();
      if (!this.skip(',') && this.token !== closer) this.fail(`"," or "${closer}"`);
    }
  }

  private record(): void {
    const row = this.lines.push(this.line) - 1;
    limitItems(row + 1, this.file);
    if (!this.skip('{')) this.fail('a record in { }');
    this.list('}', () => {
      if (!this.token.startsWith('"')) this.fail('a name in double quotes');
      const name = cleanCell(this.scanner.getTokenValue());
      const cells = this.column(name, row);
      if (cells.length > row) this.fail('each name once in a record');
      this.next();
      if (!this.skip(':')) this.fail('":"');
      if (this.token.startsWith('"')) cells.isText[row] = true;
      this.filledCells++;
      const list = this.numberList();
      if (list) cells.listRows.add(row);
      cells.push(list ?? this.value().replaceAll('\0', '\ufffd'));
    });
    for (const cells of this.columns.values()) if (cells.length === row) cells.push('');
    requireAlike(this.lines.length * this.columns.size, this.filledCells, this.file);
    advance(this.scanner.getPosition() / this.text.length);
  }

  private column(name: string, row: number): JsonCells {
    let cells = this.columns.get(name);
    if (!cells) {
      limitColumns(this.columns.size + 1, this.file);
      cells = new JsonCells();
      while (cells.length < row) cells.push('');
      this.columns.set(name, cells);
    }
    return cells;
  }

  /** Takes a list of two or more numbers in one step, if that is what comes next. A list of one is just its number. */
  private numberList(): string | undefined {
    if (this.token !== '[') return undefined;
    NUMBER_LIST.lastIndex = this.scanner.getTokenOffset();
    const list = NUMBER_LIST.exec(this.text)?.[0];
    if (!list || !/[^[,\s]\s*,\s*[^\],\s]/.test(list)) return undefined;
    if (list.includes('\n') || list.includes('\r')) this.skippedLines += list.split(/\r\n?|\n/).length - 1;
    this.scanner.setPosition(NUMBER_LIST.lastIndex);
    countWork(list.length);
    this.next();
    return list;
  }

  value(): string {
    if (this.token === '[' || this.token === '{') return this.nested();
    const isText = this.token.startsWith('"');
    if (!isText && !SCALAR.test(this.token)) this.fail('a value');
    const value = isText ? this.scanner.getTokenValue() : this.token;
    this.next();
    return !isText && value === 'null' ? '' : value;
  }

  /** A list of plain values becomes "a; b", as tags(…) reads it. Anything deeper stays as it is written. */
  private nested(): string {
    const start = this.scanner.getTokenOffset();
    const plain: string[] = [];
    let [depth, end, isPlain] = [0, start, this.token === '['];
    do {
      if (this.token === '') this.fail('a closing bracket');
      if (this.token === '[' || this.token === '{') isPlain &&= depth === 0;
      if (this.token === '[' || this.token === '{') depth++;
      else if (this.token === ']' || this.token === '}') depth--;
      else if (isPlain && this.token !== ',')
        plain.push(this.token.startsWith('"') ? this.scanner.getTokenValue() : this.token);
      end = this.scanner.getPosition();
      this.next();
    } while (depth > 0);
    return isPlain ? plain.join('; ') : this.text.slice(start, end);
  }
}

export function jsonColumns(named: [string, JsonCells][], place: Column['place'], options: ReadOptions = {}): Column[] {
  const texts = named.map(([name, cells]) => ({
    name,
    text: (row: number) => (cells.isText[row] ? cells.at(row) : ''),
  }));
  const witnesses = lazy(() => witnessesAmong(texts, named[0][1].length));
  return named.map(([name, cells]) => {
    const decimal = cells.isText.length > 0 ? options.decimal : '.';
    const isNumber = (row: number): boolean => !cells.isText[row];
    const [column] = textColumns({ names: [name], cells: [cells], place, decimal, isNumber, witnesses });
    return cells.listRows.size > 0 ? { ...column, list: (row) => cells.list(row) } : column;
  });
}

/** Reads an array of records, or JSON Lines. */
export function readJson(text: string, file: string, options: ReadOptions, placeOf?: (row: number) => string): Sheet {
  const reader = new RecordReader(text, file);
  const format = reader.readAll();
  const { columns, lines } = reader;
  const place = (row: number): { words: string } => ({
    words: placeOf?.(row) ?? `${file} line ${lines[row]} (record ${row + 1})`,
  });
  return {
    rowCount: lines.length,
    columns: jsonColumns([...columns], place, options),
    reading: [format],
  };
}
