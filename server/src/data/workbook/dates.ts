import { elementsOf } from './xml';

const DAY = 86_400_000;

/** The built-in number formats that are dates or times, as ranges of their ids. */
const DATE_FORMATS = [
  [14, 22],
  [27, 36],
  [45, 45],
  [47, 47],
  [50, 58],
];

const DURATION_FORMAT = 46;

/** What a style shows a number as. A duration, as in [h]:mm, stays a number of days. */
export type Shown = 'date' | 'duration' | 'number';

function shownBy(code: string): Shown {
  const bare = code.replace(/"[^"]*"|[\\_*].|general/gi, '');
  return /\[[hms]+\]/i.test(bare) ? 'duration' : /[dmyhs]/i.test(bare.replace(/\[[^\]]*\]/g, '')) ? 'date' : 'number';
}

export function cellStyles(styles: string, file: string): Shown[] {
  const custom = new Map(
    elementsOf(styles, file, 'numFmt').map(({ numFmtId, formatCode = '' }) => [numFmtId, formatCode]),
  );
  const ofCells = /<(\w+:)?cellXfs[\s>].*?<\/\1cellXfs>/s.exec(styles)?.[0];
  return (ofCells ? elementsOf(ofCells, file, 'xf') : []).map(({ numFmtId }) => {
    const [code, id] = [custom.get(numFmtId), Number(numFmtId)];
    if (code !== undefined) return shownBy(code);
    if (id === DURATION_FORMAT) return 'duration';
    return DATE_FORMATS.some(([first, last]) => first <= id && id <= last) ? 'date' : 'number';
  });
}

/** A count of days as ISO text. The usual calendar has a 29 February 1900, which never was. */
export function isoDate(days: number, startsIn1904: boolean): string {
  const start = startsIn1904 ? Date.UTC(1904, 0, 1) : Date.UTC(1899, 11, days < 60 ? 31 : 30);
  const date = new Date(start + Math.round(days * DAY));
  if (days < 0 || Number.isNaN(date.getTime())) return String(days);
  const text = date.toISOString().replace(/(\.000)?Z$/, '');
  return days < 1 && !startsIn1904 ? text.slice(11) : text.replace('T00:00:00', '');
}
