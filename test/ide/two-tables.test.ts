// Drafts on sites in one table, and people or travel times in others.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { survey } from '../../server/src/data/survey';
import { format } from '../../server/src/syntax/format';
import { parse } from '../../server/src/syntax/parse';
import { anyDraft, interview } from '../support/drafts';
import { folderWith, ROOT } from '../support/files';
import { forSeedsAwaited, subsets, sum, upTo } from '../support/instances';
import { awaitedJob } from '../support/product';

const csv = (rows) => `${rows.map((row) => row.join(',')).join('\n')}\n`;

async function drafted(files, wishes) {
  const folder = folderWith(files);
  const draft = interview(await survey(Object.keys(files).slice(0, 1), { folder }), wishes);
  const { diagnostics, problems } = await awaitedJob('solve', draft.text, folder, { threads: 1 });
  expect(diagnostics.map(({ message }) => `${message}\n${draft.text}`)).toEqual([]);
  expect(format(parse(draft.text))).toBe(draft.text);
  return { ...draft, ...problems[0], ...problems[0].outcome };
}

const WORKBOOK = { 'plan.xlsx': readFileSync(join(ROOT, 'test/data/workbooks/schools.xlsx')) };

test('on Enter alone, a workbook with a cover gives its schools to its blocks, with their desks and today', async () => {
  const { text, asked, n, served, baseline } = await drafted(WORKBOOK);
  expect(asked.sheet.choices.map(({ label }) => label)).toEqual(['Schools', 'Blocks']);
  expect(text).toContain('ground schools = load("plan.xlsx", sheet: "Schools", id: "school")');
  expect([n, served.targets, served.weightName, baseline.selected.length]).toEqual([16, 320, 'pupils', 8]);
  expect(served.fullness).toBeDefined();
  expect(text.split('\n').length).toBeLessThan(20);
});

test('each rule can be taken, and each can be skipped', async () => {
  const none = await drafted(WORKBOOK, { today: 'No', capacity: 'No' });
  expect(none.text).toContain('\nminimize total_distance(km, weight: blocks.pupils) with k = 5\n');
  const all = await drafted(WORKBOOK, {
    today: 'Keep those in open',
    capacity: 'No',
    cost: 'Yes, by upkeep',
    budget: 1200000,
    floor: 'A share in reach in each district',
    radius: 2,
    share: 60,
  });
  expect(all.baseline.dropped).toEqual([]);
  expect(all.constraints.map(({ value }) => value <= 1200000 && value >= 0.6)).toEqual([true, true]);
});

const SITES = 'site,lat,lon\nA,47.1,8.1\nB,47.5,8.6\nC,47.3,8.9\n';
const HOMES = 'a,47.2,8.2,10\nb,47.4,8.5,30\nc,47.3,8.7,25\n';

test.each([
  [`home,lat,lon,people\nunit,deg,deg,n\n${HOMES}`, 'homes.csv line 2 has "deg" as lat, which is no number'],
  [`home,lat,lon,people\n${HOMES}Total,141.9,25.4,65\n`, 'lat has 141.9, which is past 90 degrees'],
  [`home,lon,lat,people\n${HOMES}`, 'its places lie far from the sites'],
  [`home,x,y,people\n${HOMES}`, 'one table has latitude and longitude, and the other x and y'],
])('a table of people that cannot be used is listed with the reason: %#', async (homes, reason) => {
  const tables = await survey(['sites.csv'], { folder: folderWith({ 'sites.csv': SITES, 'homes.csv': homes }) });
  const { choices } = interview(tables).asked.people;
  expect(choices.at(-1)).toMatchObject({ label: 'homes.csv', note: expect.stringContaining(reason) });
  expect(() => interview(tables, { people: 'homes.csv' })).toThrow(`homes.csv cannot be used: ${reason}`);
});

test('sites whose coordinates cannot be read are told why they get no aim about places', async () => {
  const folder = folderWith({ 'sites.csv': `site,lat,lon,people\n${HOMES}d,tbc,8.4,12\n` });
  expect(interview(await survey(['sites.csv'], { folder })).asked.aim.choices.at(-1)).toMatchObject({
    label: 'The places',
    note: 'cannot be used: sites.csv line 5 has "tbc" as lat, which is no number',
  });
});

/** The same sites and homes, in each way that people keep them. */
function layoutsOf({ between }) {
  const sites = upTo(5).map((at) => [`S${at}`, between(0, 50) + at / 8, between(0, 50)]);
  const homes = upTo(7).map((at) => [`home ${at}`, between(0, 50), between(0, 50) + at / 8, between(1, 90) + 100 * at]);
  const apart = (site, home) => Math.hypot(site[1] - home[1], site[2] - home[2]);
  const ids = (rows) => rows.map(([id]) => id);
  const bare = {
    'sites.csv': csv([['site', 'staff'], ...sites.map(([id], at) => [id, 3 + (at % 2)])]),
    'homes.csv': csv([['home', 'people'], ...homes.map(([id, , , people]) => [id, people])]),
  };
  const backwards = homes.toReversed();
  const layouts = [
    { 'sites.csv': csv([['site', 'x', 'y'], ...sites]), 'homes.csv': csv([['home', 'x', 'y', 'people'], ...homes]) },
    {
      ...bare,
      't.csv': csv([
        ['from', 'to', 'mode', 'minutes'],
        ...backwards.flatMap((home) => sites.map((site) => [home[0], site[0], 'car', apart(site, home)])),
      ]),
    },
    {
      ...bare,
      't.csv': csv([
        ['site', ...ids(backwards)],
        ...sites.toReversed().map((site) => [site[0], ...backwards.map((home) => apart(site, home))]),
      ]),
    },
    {
      ...bare,
      't.csv': csv([
        ['home', ...ids(sites)],
        ...backwards.map((home) => [home[0], ...sites.map((site) => apart(site, home))]),
      ]),
    },
    {
      ...bare,
      'homes.csv': csv([
        ['home', 'people', ...ids(sites)],
        ...homes.map((home) => [home[0], home[3], ...sites.map((site) => apart(site, home))]),
      ]),
    },
  ];
  const trips = (set) => homes.map((home) => Math.min(...set.map((site) => apart(sites[site], home))));
  return { layouts, trips, homes };
}

test('coordinates, a list of times, and a matrix either way round all give the optimum, by brute force', () =>
  forSeedsAwaited(3, async (roll) => {
    const { layouts, trips, homes } = layoutsOf(roll);
    const pairs = subsets(5).filter(({ length }) => length === 2);
    const weighed = (amounts) => sum(amounts.map((amount, at) => amount * homes[at][3]));
    const expected = {
      'Nearest to everyone': Math.min(...pairs.map((set) => weighed(trips(set)))),
      'No one too far': Math.min(...pairs.map((set) => Math.max(...trips(set)))),
      'Reach the most': Math.max(...pairs.map((set) => weighed(trips(set).map((trip) => Number(trip <= 20.01))))),
    };
    for (const files of layouts) {
      for (const [aim, value] of Object.entries(expected))
        expect((await drafted(files, { aim, k: 2, radius: 20.01 })).value).toBeCloseTo(value, 6);
      expect((await drafted(files, { aim: 'Fewest that reach all' })).optimal).toBe(true);
    }
  }));

const GAPS = {
  'sites.csv': 'site,x,y,beds,rent,phone\nA,0,0,90,1,\nB,5,,90,2,\nC,9,9,,3,1\nD,4,8,90,,2\nE,8,1,90,2,\nF,2,6,90,2,\n',
  'homes.csv': 'home,x,y,people,note\np,1,1,10,\nq,8,2,,\nr,5,7,30,x\ns,9,8,5,\n',
};

test('a row is left out only for a column in use, and the file says which and why', async () => {
  const plain = await drafted(GAPS, { capacity: 'No', weight: 'No' });
  expect([plain.n, plain.served.targets]).toEqual([5, 4]);
  const { n, served, text } = await drafted(GAPS, { cost: 'Yes, by rent' });
  expect([n, served.targets]).toEqual([3, 3]);
  for (const words of ['no y: B.', 'no beds: C.', 'no rent: D.', 'no people: q.']) expect(text).toContain(words);
});

test('beside travel times no row can be left out, and a site with no cost is not picked as if it were free', async () => {
  const trips = [...'ABCDEF'].flatMap((site) => [...'pqrs'].map((home) => [site, home, site === 'D' ? 1 : 9]));
  const files = { ...GAPS, 'trips.csv': csv([['site', 'home', 'minutes'], ...trips]) };
  const { n, selected, text } = await drafted(files, { cost: 'Yes, by rent' });
  expect([n, selected.includes('D')]).toEqual([6, false]);
  for (const words of ['never picked: D.', 'counted as nobody: q.']) expect(text).toContain(words);
});

test('a table of another region cannot be used, and a broken file beside them is passed over', async () => {
  const files = { ...GAPS, 'far.csv': 'id,x,y,people\na,900,900,1\nb,950,990,2\n', 'broken.xlsx': 'PK\x03\x04' };
  const { asked } = await drafted(files);
  expect(asked.people.choices.map(({ label, note }) => [label, note.startsWith('cannot')])).toEqual([
    ['homes.csv', false],
    ['The same rows', false],
    ['far.csv', true],
  ]);
});

test('any answers on the workbook give a file that checks', async () => {
  const folder = folderWith(WORKBOOK);
  const tables = await survey(['plan.xlsx'], { folder });
  await forSeedsAwaited(40, async (roll) => {
    const text = anyDraft(tables, {}, roll);
    const { diagnostics } = await awaitedJob('check', text, folder);
    const faults = diagnostics.filter(({ code }) => !['no-guarantee', 'nearest-not-assigned'].includes(code));
    expect(faults.map(({ message }) => `${message}\n${text}`)).toEqual([]);
  });
});
