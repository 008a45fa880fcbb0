/** The ways to tell how far each site is from those whom it may serve, among the tables at hand. */

import { memoized } from '../../base/lazy';
import type { ColumnProfile } from '../../data/profile';
import type { DataTable } from '../../data/survey';
import type { Reach } from './table-shape';
import { isCalled, isPlace, LENGTH, shapeOf } from './table-shape';
import { headcountsIn } from './usual-questions';

/** `reach` is in the table that `through` names, or else in the sites' own. */
export interface Way {
  /** Left out where only the travel times list them. */
  people?: DataTable;
  reach: Reach;
  /** The people's own coordinates. */
  theirs?: Reach;
  /** A table of travel times, and the ids by which it names the sites and the people. */
  through?: { table: DataTable; siteId: ColumnProfile; peopleId?: ColumnProfile; ownId?: ColumnProfile };
  /** For a matrix whose rows are the people. */
  isTransposed?: boolean;
}

const idsOf = ({ profile }: DataTable): ColumnProfile[] => shapeOf(profile).ids.filter(({ values }) => values);

const setOf = memoized(({ values }: ColumnProfile) => new Set(values), new WeakMap());
const isAmong = (values: string[] | undefined, id: ColumnProfile): boolean =>
  values !== undefined && values.length > 0 && values.every((value) => setOf(id).has(value));

/** How alike the two tables' extents are, from 0 to 1. It is below 0 where they lie far apart. */
function overlapOf(one: Reach, other: Reach): number {
  const shares = [0, 1].map((axis) => {
    const [a, b] = [one, other].map(({ columns }) => columns[axis].range as { low: number; high: number });
    const whole = Math.max(a.high, b.high) - Math.min(a.low, b.low);
    return (Math.min(a.high, b.high) - Math.max(a.low, b.low)) / whole;
  });
  return Math.min(...shares);
}

/** Farther apart than this, two tables are taken to be about different places. */
const LEAST_OVERLAP = -0.5;

function byCoordinates(sites: DataTable, people: DataTable): Way[] {
  const [own, others] = [sites, people].map(({ profile }) => shapeOf(profile).reaches.filter(isPlace));
  return own.flatMap((reach) =>
    others
      .filter((theirs) => theirs.kind === reach.kind && overlapOf(reach, theirs) > LEAST_OVERLAP)
      .map((theirs) => ({ people, reach, theirs })),
  );
}

/** Why a table that seems to have places cannot be served from the sites' coordinates. */
export function obstacleBetween(sites: DataTable, people: DataTable): string | undefined {
  const [own, theirs] = [sites, people].map(({ profile }) => shapeOf(profile).reaches.find(isPlace));
  if (!own || !theirs) return own && shapeOf(people.profile).placesFault;
  return own.kind === theirs.kind
    ? 'its places lie far from the sites, so its coordinates may be swapped or in other units'
    : 'one table has latitude and longitude, and the other x and y';
}

/** A row for each pair: a site, one whom it may serve, and how far that is. */
function byList(sites: DataTable, people: DataTable | undefined, table: DataTable): Way[] {
  const { columns, rowCount } = table.profile;
  const ends = columns.filter(({ isUnique, gaps, values, kinds }) => !isUnique && !gaps && values && kinds > 1);
  // Where both ends are numbered from 1, the counts tell them apart.
  const endFor = (
    ids: ColumnProfile[],
    size: number,
    taken?: ColumnProfile,
  ): [ColumnProfile, ColumnProfile] | undefined =>
    ends
      .filter((end) => end !== taken && !isCalled(end, LENGTH))
      .toSorted((a, b) => Math.abs(a.kinds - size) - Math.abs(b.kinds - size))
      .flatMap((end) =>
        ids.filter((id) => isAmong(end.values, id)).map((id): [ColumnProfile, ColumnProfile] => [end, id]),
      )
      .at(0);
  const [from, siteId] = endFor(idsOf(sites), sites.profile.rowCount) ?? [];
  if (!from || !siteId) return [];
  const [to, peopleId] = people
    ? (endFor(idsOf(people), people.profile.rowCount, from) ?? [])
    : [ends.find((end) => end !== from && !isCalled(end, LENGTH))];
  if (!to) return [];
  const isComplete = from.kinds * (people?.profile.rowCount ?? to.kinds) === rowCount;
  const lengths = columns.filter(
    (one) => one !== from && one !== to && (one.range?.low ?? -1) >= 0 && isCalled(one, LENGTH),
  );
  return lengths.map((length) => ({
    people,
    reach: { kind: 'pairs', columns: [from, to, length], isComplete: isComplete && !length.gaps },
    through: { table, siteId, peopleId },
  }));
}

/** A row for each site and a column for each of the people, or the other way round. It may be one of their own tables. */
function byMatrix(sites: DataTable, people: DataTable | undefined, table: DataTable): Way[] {
  const lengths = table.profile.columns.filter(({ range }) => range && range.low >= 0);
  const headedBy = (id: ColumnProfile): ColumnProfile[] => {
    const columns = lengths.filter(({ name }) => setOf(id).has(name));
    return columns.length > 1 && columns.length === id.values?.length ? columns : [];
  };
  const isSame = (one: ColumnProfile, other: ColumnProfile): boolean =>
    one.values?.length === other.values?.length && isAmong(one.values, other);
  const ways = idsOf(sites).flatMap((siteId) =>
    idsOf(table).flatMap((ownId) =>
      (people ? idsOf(people) : [undefined]).flatMap((peopleId): Way[] => {
        const isTransposed = table !== sites && headedBy(siteId).length > 0 && (!peopleId || isSame(ownId, peopleId));
        const columns = isTransposed ? headedBy(siteId) : peopleId && isSame(ownId, siteId) ? headedBy(peopleId) : [];
        const reach: Reach = { kind: 'matrix', columns, isComplete: columns.every(({ gaps }) => !gaps) };
        return columns.length > 0 ? [{ people, reach, through: { table, siteId, peopleId, ownId }, isTransposed }] : [];
      }),
    ),
  );
  return ways.slice(0, 1);
}

/** The likeliest first. */
export function waysFrom(sites: DataTable, tables: DataTable[]): Way[] {
  const shape = shapeOf(sites.profile);
  const own = shape.reaches.map((reach): Way => ({ people: sites, reach }));
  const others = tables.filter((table) => table !== sites);
  const ways = [...others, undefined].flatMap((people) => [
    ...others.flatMap((table) => (table === people ? [] : byList(sites, people, table))),
    ...tables.flatMap((table) => byMatrix(sites, people, table)),
    ...(people ? byCoordinates(sites, people) : []),
  ]);
  const hasPeople = (table?: DataTable): boolean => !!table && headcountsIn(shapeOf(table.profile)).length > 0;
  const likelihood = ({ people, reach, theirs, through }: Way): number => {
    if (people === sites) return hasPeople(sites) ? 3 : 1.2;
    if (!people) return 1.1;
    const isLinked = through !== undefined || people.file === sites.file;
    return (isLinked ? 3 : 0) + Number(hasPeople(people)) + (theirs ? overlapOf(reach, theirs) : 1);
  };
  return [...own, ...ways].sort((a, b) => likelihood(b) - likelihood(a));
}
