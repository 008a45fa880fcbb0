import { memoized } from '../../base/lazy';
import { formatNumber, quoted, shortened, wordsOf } from '../../base/wording';
import { type ColumnProfile, MOST_KINDS, type Profile } from '../../data/profile';

/** What a table's columns are good for, judged by their names and their cells. */

/** What says which rows reach which. */
export interface Reach {
  /**
   * A globe's columns are latitude and longitude. Those of pairs (one way) and roads (both ways) are two ends and a
   * length. A matrix has one for each row.
   */
  kind: 'globe' | 'plane' | 'labels' | 'pairs' | 'roads' | 'matrix';
  columns: ColumnProfile[];
  /** How many there are to pick from, where those are not the rows. */
  siteCount?: number;
  /** Whether every site is at some finite distance from every target. */
  isComplete: boolean;
}

export interface Shape {
  rowCount: number;
  /** The columns that can be `id:`, the most readable first. */
  ids: ColumnProfile[];
  /** A column that the output shows by itself. */
  title?: ColumnProfile;
  /** All the columns of numbers that vary. */
  numbers: ColumnProfile[];
  /** Those that are no coordinates, ids, codes, years or row numbers. */
  measurements: ColumnProfile[];
  categories: ColumnProfile[];
  /** Columns of vectors or bit strings. */
  vectors: ColumnProfile[];
  reaches: Reach[];
  /** Why the columns that are named as coordinates are none. */
  placesFault?: string;
}

export const isPlace = ({ kind }: Reach): boolean => kind === 'globe' || kind === 'plane';

export const isCalled = ({ name }: ColumnProfile, word: RegExp): boolean => wordsOf(name).some((one) => word.test(one));

/** How many rows lack a cell in any of the columns. */
export function rowsWithGaps(columns: ColumnProfile[]): number {
  const all = columns.flatMap(({ gaps }) => (gaps ? [gaps] : []));
  return all[0]?.reduce((sum, _, row) => sum + Number(all.some((gaps) => gaps[row])), 0) ?? 0;
}

const LAST_WORD_OF_CODE =
  /^(id|geoid|fid|objectid|uid|code|key|zip|zipcode|postcode|fips|isbn|sku|phone|no|nr|number|row|rownames|label|class|cluster|digit|date|timestamp)$/;
/** Fewer rows than this count up by one too often by chance. */
const LEAST_NUMBERED_ROWS = 10;
/** Among this many rows, a measurement in whole numbers would repeat. */
const LEAST_KEYED_ROWS = 100;

function isCode(column: ColumnProfile, rowCount: number): boolean {
  const { name, range, isPadded, isUnique } = column;
  if (isPadded || !range) return true;
  if (!range.isWhole) return false;
  const words = wordsOf(name).filter((word) => !/^\d+$/.test(word));
  if (words[0] === 'id' || words.join() === 'index' || LAST_WORD_OF_CODE.test(words.at(-1) ?? '')) return true;
  const isYear = isCalled(column, /^(year|yr)$/) ? range.low >= 1000 : range.low >= 1900;
  if (isYear && range.high <= 2100) return true;
  if (isUnique && column.position === 0 && rowCount >= LEAST_KEYED_ROWS) return true;
  return isUnique && rowCount >= LEAST_NUMBERED_ROWS && range.high - range.low + 1 === rowCount;
}

const [LATITUDE, LONGITUDE] = [/^lat(itude)?$/, /^(lon|lng|long|longitude)$/];
const [EASTING, NORTHING] = [/^(x|easting)$/, /^(y|northing)$/];

/** The farthest from 0 that a coordinate of this name can be. */
const limitOf = (column: ColumnProfile): number =>
  isCalled(column, LATITUDE) ? 90 : isCalled(column, LONGITUDE) ? 360 : Number.POSITIVE_INFINITY;

function axisFault(column: ColumnProfile): string | undefined {
  const { name, firstWord, range } = column;
  if (firstWord) return `${firstWord.place} has ${quoted(firstWord.cell)} as ${shortened(name)}, which is no number`;
  const farthest = range && (range.high > -range.low ? range.high : range.low);
  return farthest && Math.abs(farthest) > limitOf(column)
    ? `${shortened(name)} has ${formatNumber(farthest)}, which is past ${limitOf(column)} degrees`
    : undefined;
}

/** By their names alone. */
function coordinatesIn(columns: ColumnProfile[]): Reach[] {
  const called = (word: RegExp): ColumnProfile[] => columns.filter((one) => isCalled(one, word));
  const paired = (kind: Reach['kind'], firsts: ColumnProfile[], seconds: ColumnProfile[]): Reach[] =>
    firsts.flatMap((first, at) =>
      seconds[at] && seconds[at] !== first ? [{ kind, columns: [first, seconds[at]], isComplete: true }] : [],
    );
  // x1 and y1 are variables, and beside a z, x and y are no map.
  const axis = (word: RegExp): ColumnProfile[] => called(word).filter(({ name }) => !/\d/.test(name));
  return [
    ...paired('globe', called(LATITUDE), called(LONGITUDE)),
    ...(axis(/^z$/).length > 0 ? [] : paired('plane', axis(EASTING), axis(NORTHING))),
  ];
}

export const LENGTH =
  /^(distance|dist|length|km|kilomet(re|er)s|met(re|er)s|miles|time|duration|mins?|minutes|seconds|hours)$/;

/** A list of routes: two columns of ends that repeat, and then a length. */
function routesIn({ columns, rowCount, network }: Profile): Reach[] {
  const [site, target, length] = columns;

  const isEnd = ({ isUnique, gaps, range, isPadded, kinds }: ColumnProfile): boolean =>
    !isUnique && !gaps && kinds > 1 && (!range || range.isWhole || isPadded === true);
  if (!network || !length.range || length.range.low < 0 || length.gaps) return [];
  if (!isEnd(site) || !isEnd(target) || !isCalled(length, LENGTH)) return [];
  const isCounted = Math.max(site.kinds, target.kinds) < MOST_KINDS;
  const isComplete = isCounted && site.kinds * target.kinds === rowCount;
  const pairs: Reach = { kind: 'pairs', columns, siteCount: site.kinds, isComplete };
  const roads: Reach = { kind: 'roads', columns, siteCount: network.nodeCount, isComplete: network.isConnected };
  const mayBeRoads = isCalled(site, /^(a|u|i|from|source|src|start|origin|node\d?)$/) && !isComplete;
  const sharesNodes = !isCounted || network.nodeCount < site.kinds + target.kinds;
  return mayBeRoads && sharesNodes ? [roads, pairs] : [pairs];
}

/** Ids, and then a column of distances for each, with 0 on the diagonal. */
function matrixIn({ columns: [ids, ...columns], rowCount }: Profile): Reach[] {
  const isDistances = ({ range, gaps, sample }: ColumnProfile, at: number): boolean =>
    !gaps && range?.low === 0 && (sample?.length !== rowCount || sample[at] === 0);
  const isSquare = columns.length === rowCount && ids?.isUnique && columns[0]?.name === ids.example;
  return isSquare && columns.every(isDistances) ? [{ kind: 'matrix', columns, isComplete: true }] : [];
}

/** How many rows are seen to differ in these columns, or nothing where a sample cannot tell. */
export function distinctRows(columns: ColumnProfile[]): number | undefined {
  if (!columns.every(({ sample }) => sample)) return undefined;
  const rows = Array.from(columns[0].sample ?? [], (_, row) => columns.map(({ sample }) => sample?.[row]).join());
  return new Set(rows.filter((row) => !row.includes('NaN'))).size;
}

export const shapeOf = memoized(judged, new WeakMap());

function judged(profile: Profile): Shape {
  const { columns, rowCount } = profile;
  const [routes, matrices] = [routesIn(profile), matrixIn(profile)];
  if (routes.length + matrices.length > 0) {
    const [ids, reaches] = [columns.slice(0, matrices.length), [...routes, ...matrices]];
    return { rowCount, ids, numbers: [], measurements: [], categories: [], vectors: [], reaches };
  }
  const numbers = columns.filter(({ range }) => range && range.low < range.high);
  const places = coordinatesIn(numbers.filter((one) => !axisFault(one)));
  const named = places.length > 0 ? [] : coordinatesIn(columns).flatMap((place) => place.columns);
  const coordinates = new Set(places.flatMap((place) => place.columns));
  const title = columns.find(({ name, range }) => !range && /^(name|title|label)$/i.test(name));
  const rank = (column: ColumnProfile): number => (column === title ? 0 : column.range ? 2 : 1);
  const lists = columns.filter(({ separator }) => separator);
  return {
    rowCount,
    title,
    numbers,
    placesFault: named.map(axisFault).find(Boolean),

    ids: columns
      .filter((one) => one.isUnique && !one.separator && !coordinates.has(one) && isCode(one, rowCount))
      .sort((a, b) => rank(a) - rank(b)),
    measurements: numbers.filter((one) => !coordinates.has(one) && !isCode(one, rowCount)),
    categories: columns.filter((one) => one.isCategory && !one.separator && one !== title),
    vectors: columns.filter(({ width, isBits }) => width || isBits),
    reaches: [...places, ...lists.map((list): Reach => ({ kind: 'labels', columns: [list], isComplete: false }))],
  };
}
