import { count, plural, quoted } from '../../base/wording';
import { countWork } from '../../base/work';
import { type Column, cleanCell, isMissing } from '../../data/table';
import type { WarningText } from '../environment';

/** How the cells given to `tags` list their labels. */

const BRACKETS = new Set(['[]', '()', '{}']);
const QUOTED = String.raw`'[^'\\]*(?:\\.[^'\\]*)*'|"[^"\\]*(?:\\.[^"\\]*)*"`;
/** One element as Python, NumPy or JSON prints it, with what follows it. */
const ELEMENT = new RegExp(String.raw`\s*(?:u?(${QUOTED})|np\.str_\((${QUOTED})\)|None|nan|null)\s*,?\s*`, 'ys');
const ESCAPE = /\\(x[\da-fA-F]{2}|u[\da-fA-F]{4}|U00(?:0[\da-fA-F]|10)[\da-fA-F]{4}|[\\'"/bfnrt])/g;
const CONTROLS: Record<string, string> = { b: '\b', f: '\f', n: '\n', r: '\r', t: '\t' };
const USUAL_SEPARATORS = { ',': 'a comma', '|': 'a pipe', ';': 'a semicolon' };

const unescaped = (text: string): string =>
  text.replace(ESCAPE, (_, code: string) =>
    code.length > 1 ? String.fromCodePoint(Number.parseInt(code.slice(1), 16)) : (CONTROLS[code] ?? code),
  );

const isBracketed = (cell: string): boolean => BRACKETS.has(cell[0] + cell.at(-1));

/** The texts of a list such as ['a', 'b'], or undefined if the cell is not one. */
function bracketedLabels(cell: string): string[] | undefined {
  if (cell === 'set()') return [];
  if (!isBracketed(cell)) return undefined;
  const inside = cell.slice(1, -1).trim();
  const labels: string[] = [];
  for (ELEMENT.lastIndex = 0; ELEMENT.lastIndex < inside.length; ) {
    const element = ELEMENT.exec(inside);
    if (!element) return undefined;
    const written = element[1] ?? element[2];
    if (written) labels.push(unescaped(written.slice(1, -1)));
  }
  return labels;
}

function* filledCells(column: Column, rowCount: number): Generator<string> {
  for (let row = 0; row < rowCount; row++) {
    const cell = column.text(row);
    countWork(20 * cell.length);
    if (!isMissing(cell)) yield cell;
  }
}

function areBracketedLists(column: Column, rowCount: number): boolean {
  for (const cell of filledCells(column, rowCount)) if (!bracketedLabels(cell)) return false;
  return true;
}

/** Gives each row's labels, trimmed. */
export function labelReader(column: Column, rowCount: number, separator: string): (row: number) => string[] {
  const areLists = areBracketedLists(column, rowCount);
  return (row) => {
    const cell = column.text(row);
    countWork(20 * cell.length);
    if (isMissing(cell)) return [];
    return (areLists ? (bracketedLabels(cell) as string[]) : cell.split(separator)).map(cleanCell).filter(Boolean);
  };
}

/** Finds that the cells are lists under another separator, which is the `suggestion` where naming it would be enough. */
export function otherSeparator(column: Column, rowCount: number, separator: string): WarningText | undefined {
  const uses = new Map<string, number>();
  let filled = 0;
  for (const cell of filledCells(column, rowCount)) {
    if (cell.includes(separator)) return undefined;
    uses.set(cell, (uses.get(cell) ?? 0) + 1);
    filled++;
  }
  if (areBracketedLists(column, rowCount)) return undefined;
  const rowsOf = (cells: string[]): number => cells.reduce((sum, cell) => sum + (uses.get(cell) as number), 0);
  const likely = Object.entries(USUAL_SEPARATORS).flatMap(([mark, words]) => {
    // The comma of "(0, 10]" or "Congo (Rep., West)" parts nothing.
    const marked = [...uses.keys()].filter((cell) => cell.replace(/\([^()]*[)\]]/g, '').includes(mark));
    const rows = rowsOf(marked);
    // A few such cells are lists too, if their parts stand alone elsewhere.
    const recurring = marked.filter((cell) => cell.split(mark).some((part) => uses.has(part.trim())));
    const isMany =
      rows > filled / 2 || (marked.length > 1 && (rows >= filled / 3 || recurring.length > marked.length / 2));
    return isMany ? [{ mark, words, marked, rows }] : [];
  });
  if (likely.length === 0) return undefined;
  // A comma is often part of a label, and a pipe hardly ever.
  const { mark, words, marked, rows } = likely[likely.length - 1];
  const isEnough = !marked.some(isBracketed);
  return {
    message: `No cell has the separator ${quoted(separator)}, so each is one label, but ${count(rows)} of ${plural(filled, 'cell')} ${rows === 1 ? 'has' : 'have'} ${words}, as in ${quoted(marked[0])}.`,
    hint: isEnough
      ? `If these are lists, write separator: "${mark}".`
      : "Lists in brackets are read only where every cell is one, with each label in quotes, as in ['a', 'b'].",
    suggestion: isEnough ? mark : undefined,
  };
}
