/** Asks whom the sites serve and how far that is, and writes those tables and their distances. */

import { listed, plural } from '../../base/wording';
import type { DataTable } from '../../data/survey';
import { asColumn } from '../../syntax/words';
import type { Distance } from './distances';
import { defining, distanceOn, selectorOf } from './distances';
import { DraftTable, nameOf, nounOf, titleOf } from './draft-table';
import type { Choice, Interview } from './interview';
import { isPlace } from './table-shape';
import type { Paragraphs } from './usual-questions';
import { askId } from './usual-questions';
import type { Way } from './ways';
import { obstacleBetween } from './ways';

const REACH_NOTES = {
  globe: 'kilometres, as the crow flies',
  plane: 'straight lines, in these units',
  labels: 'a pick reaches the labels that it lists',
  pairs: 'one way: a site, one whom it can serve, and how far that is',
  roads: 'roads that go both ways, and join up into longer trips',
  matrix: 'a table of distances',
};

export interface Service {
  way: Way;
  /** Left out where the sites are only the ends of routes. */
  sites?: DraftTable;
  /** It may be `sites` itself. */
  people?: DraftTable;
  distance: Distance;
  /** The loads and the distance. Call it last. */
  setup(): Paragraphs;
}

function askWay(interview: Interview, sites: DataTable, ways: Way[], tables: DataTable[]): Way {
  const groups = [...new Set(ways.map(({ people }) => people))];
  const blocked = tables.flatMap((table) => {
    const reason = !groups.includes(table) && obstacleBetween(sites, table);
    return reason ? { label: titleOf(table), reason } : [];
  });
  const mayBeOthers = groups.length > 1 || groups[0] !== sites || ways.some(({ reach }) => isPlace(reach));
  const show = (people: DataTable | undefined): Omit<Choice, 'value'> => {
    if (people === sites) return { label: 'The same rows', note: `those of ${titleOf(sites)} serve each other` };
    if (!people) return { label: 'Only the travel times', note: 'each that they list counts the same' };
    const columns = listed(people.profile.columns.map(nameOf), 'and', 5);
    return { label: titleOf(people), note: `${plural(people.profile.rowCount, 'row')}: ${columns}` };
  };
  const question = { key: 'people', prompt: 'Which table lists those whom the picks serve?', takesFile: true };
  const people = mayBeOthers ? interview.among(question, groups, blocked, show) : groups[0];
  const fitting = ways.filter((way) => way.people === people);
  return interview.one('columns', 'Which columns say what is near what?', fitting, ({ reach, through }) => {
    const columns = reach.kind === 'matrix' ? 'All of them' : reach.columns.map(nameOf).join(', ');
    return { label: through ? `${titleOf(through.table)}: ${columns}` : columns, note: REACH_NOTES[reach.kind] };
  });
}

/** Where the one table is a list of routes, and the sites are their ends. */
function alongRoutes(table: DataTable, way: Way): Service {
  const routes = new DraftTable(table, 'routes');
  const [from, to, length] = way.reach.columns.map((column) => routes.cells(column));
  const [ends, measure, comment] =
    way.reach.kind === 'roads'
      ? [`${from}, ${to}`, 'shortest_paths', 'The shortest way along the routes, which go both ways.']
      : [from, 'links', 'A pair that is not listed is out of reach.'];
  const distance = { name: 'distance', expression: `${measure}(sites, ${from}, ${to}, weight: ${length})`, comment };
  const setup = (): Paragraphs => [[...routes.loading('let'), `ground sites = distinct(${ends})`], defining(distance)];
  return { way, distance, setup };
}

function distanceThrough(way: Way, sites: DraftTable, people: DraftTable | undefined, times: DraftTable): Distance {
  const { reach, isTransposed } = way;
  if (reach.kind === 'pairs') {
    const [from, to, length] = reach.columns.map((column) => times.cells(column));
    const expression = `links(${sites.name}, ${from}, ${to}, weight: ${length}${people ? `, of: ${people.name}` : ''})`;
    return { name: 'distance', expression, comment: 'A pair that is not listed is out of reach.' };
  }
  const own = `${times.name}${selectorOf(reach.columns)}`;
  const rows = times.id?.values ?? [];
  const matrix = isTransposed
    ? `join(${sites.name}, transpose(${own}))[${asColumn(rows[0])}..${asColumn(rows[rows.length - 1])}]`
    : times === sites
      ? own
      : `join(${sites.name}, ${own})${selectorOf(reach.columns)}`;
  return { name: 'distance', expression: `matrix(${matrix})`, comment: 'From each site to each whom it may serve.' };
}

function ownDistance(sites: DraftTable, people: DraftTable, { reach, theirs }: Way): Distance {
  if (reach.kind !== 'labels') {
    sites.require(...reach.columns);
    people.require(...(theirs?.columns ?? []));
    return distanceOn(sites, reach, theirs && `${people.name}${selectorOf(theirs.columns)}`);
  }
  const [list] = reach.columns;
  const expression = `tags(${sites.cells(list)}${list.separator === ';' ? '' : `, separator: "${list.separator}"`})`;
  return { name: 'labels', expression, comment: 'Which labels each row has.' };
}

export function askService(interview: Interview, table: DataTable, ways: Way[], tables: DataTable[]): Service {
  const way = askWay(interview, table, ways, tables);
  if (way.reach.siteCount !== undefined) return alongRoutes(table, way);

  const drafts = new Map<DataTable, DraftTable>();
  const drafted = (one: DataTable, ...names: (string | undefined)[]): DraftTable => {
    const name = names.find((wanted) => wanted && [...drafts.values()].every((other) => other.name !== wanted));
    return drafts.get(one) ?? (drafts.set(one, new DraftTable(one, name as string)).get(one) as DraftTable);
  };
  const sites = drafted(table, nounOf(table), way.reach.kind === 'labels' ? 'items' : 'sites');
  const people = way.people && drafted(way.people, nounOf(way.people), 'places', 'homes');
  const { through } = way;
  const times = through && drafted(through.table, nounOf(through.table), 'times', 'trips', 'routes');
  if (through && times) {
    times.id = through.ownId;
    for (const [one, id] of [[sites, through.siteId] as const, [people, through.peopleId] as const])
      if (one) Object.assign(one, { id, keepsRows: true });
  }
  askId(interview, sites);
  if (people && people !== sites) people.id ??= people.shape.ids[0];
  const distance = times ? distanceThrough(way, sites, people, times) : ownDistance(sites, people as DraftTable, way);
  const setup = (): Paragraphs => [
    [...drafts.values()].flatMap((one) => one.loading(one === sites ? 'ground' : 'let')),
    defining(distance),
  ];
  return { way, sites, people, distance, setup };
}
