import { join } from 'node:path';
import { expect, test } from 'vitest';
import { newMemory, perform } from '../../server/src/jobs/perform';
import { toHtml } from '../../server/src/report/html';
import { folderWith, ROOT, wsm } from '../support/files';
import { applyEdits, complaints, job, solved } from '../support/product';

const FILES = {
  'sites.csv': `code,lat,lng,rent,note,uses,floors
11,48.1,11.6,5,,"bar, shop",1
2,52.4,9.7,3,<b>,shop,2
1,50.9,6.9,4,,"gym, bar",1
14,53.6,10.0,9,,gym,3
`,
  'trips.csv':
    'site,zone,driveMinutes,fit,km,minutes_saved,trips_per_hour\n11,n,4,0.5,-1,3,2\n2,n,9,0.2,7,1,4\n1,s,2,1,2,8,1\n',
  'square.csv': 'id,x,y,z\nx,0,2,7\ny,3,0,4\nz,7,4,0\n',
  'serves.csv': 'id,n,s,e\na,3,0,1\nb,0,2,1\n',
  'zones.csv': 'zone,label,people\ne,e,1\ns,S,100\nn,N,10\n',
  'open.csv': 'code,since\n14,1999\n',
  'mislabelled.csv': 'lon,lat\n35.7,139.7\n37.6,127.0\n',
};
const START = 'ground g = load("sites.csv", id: "code")\nlet t = load("trips.csv")\n';
const listing = (column) => `links(g, t.site, t.zone, weight: t.${column})`;
const SQUARE = 'matrix(load("square.csv", id: "id"))';
const weighed = (zones) =>
  `ground h = load("serves.csv", id: "id") maximize facility_location(matrix(h), weight: ${zones}.people) with k = 1`;

const MENDED = [
  ['looks-like-distance', `let f = facility_location(${listing('driveMinutes')})`, listing('driveMinutes')],
  ['looks-like-distance', `let f = nearest(${SQUARE}, 1)`, SQUARE],
  ['swapped-coordinates', 'let d = haversine(g[lng, lat])', 'g[lng, lat]'],
  ['swapped-coordinates', 'let p = g[lng, lat] let d = haversine(g[lat, lng], p)', 'p'],
  ['label-separator', 'let s = tags(g.uses,)', 'g.uses'],
  ['label-separator', 'let s = tags(g.uses, separator: "|")', 'g.uses'],
  ['ids-are-row-numbers', 'let o = load("open.csv") maximize total(g.rent) with k = 2, exclude = o', 'o'],
  ['weights-by-position', weighed('load("zones.csv")'), 'load("zones.csv").people'],
];
const WARNED = [
  ...MENDED,
  ['negative-distance', `let d = ${listing('km')} let a = closeness(d) let b = within(d, radius: 2)`, 't.km'],
  ['rows-dropped', 'let h = drop_missing(g)', 'drop_missing(g)'],
  ['weights-by-position', weighed('load("zones.csv", id: "label")'), 'load("zones.csv", id: "label").people'],
];

test.each(WARNED)('%s: %s', (code, line, at) => {
  expect(complaints(START + line, folderWith(FILES))).toMatchObject([{ severity: 'warning', code, at }]);
});

test.each(MENDED)('the fix of %s mends: %s', (_, line) => {
  const [text, folder] = [START + line, folderWith(FILES)];
  expect(complaints(applyEdits(text, complaints(text, folder)[0].fixes[0].edits), folder)).toEqual([]);
});

test.each(WARNED)('%s comes back from the cache, at its new place: %s', async (_, line) => {
  const [folder, memory] = [folderWith(FILES), newMemory()];
  const edited = `# Moved.\n\n${START}${line}`;
  const checkOf = async (text) =>
    (await perform({ mode: 'check', text, access: { folder } }, {}, { memory })).diagnostics;
  await checkOf(START + line);
  expect(await checkOf(edited)).toEqual(job('check', edited, folder).diagnostics);
});

test.each([
  ...['fit', 'minutes_saved', 'trips_per_hour'].map((column) => `let f = facility_location(${listing(column)})`),
  `let f = facility_location(closeness(${listing('driveMinutes')}))`,
  'let e =\n| id | a | b | km |\n| e | 1 | 2 | 3 |\nlet f = cut(graph(g, e.a, e.b, weight: e.km))',
  'let e =\n| a | b |\n| p | q |\nlet f = coverage(graph({p, q}, e.a, e.b))',
  'let d = haversine(g[lat, lng])',
  'let d = haversine(load("mislabelled.csv"))',
  'let h = drop_missing(g[lat, lng])',
  'let u =\n| use |\n| bar, shop |\n| shop |\n| gym, bar |\n| gym |\nlet s = tags(g.uses, of: u)',
  'maximize total(g.rent) with k = 2, include = load("open.csv", id: "code")',
  'ground h = load("sites.csv") maximize total(h.rent) with k = 4, include = drop_missing(h[floors])',
  weighed('load("zones.csv", id: "zone")'),
  weighed('load("zones.csv")[people]'),
])('no warning: %s', (line) => {
  expect(complaints(START + line, folderWith(FILES))).toEqual([]);
});

test('weights go by name where the ids are the headers, and else by position', () => {
  const folder = folderWith({ ...FILES, 'w.csv': 'id,people\nz,1\nx,100\ny,10\n' });
  const value = (text) => solved('solve', text, folder).outcome.value;
  expect(value(weighed('load("zones.csv", id: "zone")'))).toBe(2 * 100 + 1);
  expect(value(weighed('load("zones.csv")'))).toBe(2 * 100 + 10);
  const towns = 'ground h = load("square.csv", id: "id") let w = load("w.csv", id: "id")';
  expect(value(`${towns} maximize coverage(within(matrix(h), radius: 2), weight: w.people) with k = 1`)).toBe(110);
});

test.each([
  ['X7,X30', '30', '7', ['weights-by-position']],
  ['007,030', '30', '7', ['weights-by-position']],
  ['7,30', '30.0', '7.0', ['weights-by-position']],
  ['X7,X30', '7', '30', []],
])('weights by position under the headers %s, with the ids %s and %s', (headers, first, second, codes) => {
  const folder = folderWith({
    'serves.csv': `id,${headers}\na,3,0\nb,0,2\n`,
    'w.csv': `zone,people\n${first},4\n${second},9\n`,
  });
  expect(complaints(weighed('load("w.csv", id: "zone")'), folder).map(({ code }) => code)).toEqual(codes);
});

test('rows-dropped names the columns at fault, and half is not over half', () => {
  const folder = folderWith({ 't.csv': 'a,b,c\n1,,\n2,5,\n3,6,7\n4,NA,\n' });
  expect(complaints('let t = drop_missing(load("t.csv"))', folder)[0].message).toContain(
    'drops 3 of the 4 rows, for missing cells in "c" (3) and "b" (2).',
  );
  expect(complaints('let t = drop_missing(load("t.csv")[a, b])', folder)).toEqual([]);
});

const THREE_PROBLEMS = `${START}let m = ${listing('km')}
let near = facility_location(closeness(m))
maximize first: near + total(g.rent) with k = 1
maximize second: total(g.rent) with k = 1
maximize third: facility_location(m) with k = 1`;

test('a warning stands beside the answers that rest on it, and once in the JSON', () => {
  const folder = folderWith({ ...FILES, 'p.wsm': THREE_PROBLEMS });
  const answers = wsm(folder, 'run', 'p.wsm').stdout.split(/^maximize /m);
  expect(answers.slice(1).map((answer) => answer.match(/(?<=Warning +)Line \d+|(?<=\[)[a-z-]+(?=\])/g))).toEqual([
    ['Line 3', 'negative-distance'],
    null,
    ['Line 7', 'looks-like-distance'],
  ]);
  expect(wsm(folder, 'solve', 'p.wsm', '--json').json.diagnostics.map(({ code }) => code)).toEqual([
    'negative-distance',
    'looks-like-distance',
  ]);
});

test('the report shows the warning, as text', () => {
  const folder = folderWith({ 't.csv': 'id,v,<i>\na,1,\nb,2,\nc,3,x\n' });
  const text = 'ground g = drop_missing(load("t.csv", id: "id")) maximize total(g.v) with k = 1';
  const page = toHtml(
    { file: 'p.wsm', text, result: job('run', text, folder, { wantsDetails: true }) },
    { assetFolder: join(ROOT, 'dist') },
  );
  expect(page).toMatch(/<p class="warning".*drops 2 of the 3 rows.*&#60;i&#62;/);
});

test.each([
  ['shop,note,v\np,"Big,1\nq,12",2\n', ['joined-lines']],
  ['shop,v,note\np,1,"Mill\nDock Road, 4, Leeds"\n', []],
  ['shop\tv\np\t12\t2021\nq\t80\t2018\n', ['guessed-row-names']],
  ['"shop" "v"\n"1" "p" 5\n"2" "q" 6\n', []],
])('a file that could be read in another way gets a warning: %j', (content, codes) => {
  const found = complaints('let t = load("t.txt", id: "shop")', folderWith({ 't.txt': content }));
  expect(found.map(({ code }) => code)).toEqual(codes);
});
