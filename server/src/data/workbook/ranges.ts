/** A rectangle of a sheet. Lines count from 1 as the sheet shows them, and columns from 0. Both ends belong to it. */
export interface CellRange {
  top: number;
  bottom: number;
  left: number;
  right: number;
}

export const WHOLE_SHEET: CellRange = { top: 1, bottom: 2 ** 20, left: 0, right: 2 ** 14 - 1 };

export function columnOf(address: string): number {
  let column = 0;
  for (let at = 0; address.charCodeAt(at) >= 65; at++) column = 26 * column + address.charCodeAt(at) - 64;
  return column - 1;
}

const lettersOf = (column: number): string =>
  (column < 26 ? '' : lettersOf(Math.floor(column / 26) - 1)) + String.fromCharCode(65 + (column % 26));

export const rangeText = ({ top, bottom, left, right }: CellRange): string =>
  `${lettersOf(left)}${top}:${lettersOf(right)}${bottom}`;

/** Reads B4:F60, $B$4:$F$60 or B:F, with or without a sheet in front, as in 'Bids 2027'!B4:F60. */
export function parseRange(text: string): { sheet?: string; cells: CellRange } | undefined {
  const parts = /^(?:'(.+)'!|([^'!]+)!)?\$?([a-z]{1,3})\$?(\d+)?\s*:\s*\$?([a-z]{1,3})\$?(\d+)?$/i.exec(text.trim());
  if (!parts) return undefined;
  const [, quotedSheet, sheet, first, top = WHOLE_SHEET.top, last, bottom = WHOLE_SHEET.bottom] = parts;
  const lines = [Number(top), Number(bottom)];
  const columns = [first, last].map((letters) => columnOf(letters.toUpperCase()));
  return {
    sheet: quotedSheet?.replaceAll("''", "'") ?? sheet,
    cells: {
      top: Math.min(...lines),
      bottom: Math.max(...lines),
      left: Math.min(...columns),
      right: Math.max(...columns),
    },
  };
}
