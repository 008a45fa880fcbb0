import { expect, test } from 'vitest';
import { profileSheet } from '../../server/src/data/profile';
import { nextStep } from '../../server/src/ide/wizard/draft';
import { aimsOf, anyDraft, interview } from '../support/drafts';
import { EXAMPLES, folderWith } from '../support/files';
import { dice, forSeeds, subsets, sum, upTo } from '../support/instances';
import { job, tablesIn } from '../support/product';

const SITES = ['Nearest to everyone', 'No one too far', 'Reach the most', 'Fewest that reach all'];
const LIKENESS = ['Most representative', 'Most different'];
const [PREDICTORS, TOTAL] = ['Best predictors', 'Best total'];

const csv = (header, rows) => `${header}\n${rows.map((row) => row.join(',')).join('\n')}\n`;

/** A data file, with what is offered for it and the answer to each draft. */
function tableAt(path, content?) {
  const folder = content === undefined ? EXAMPLES : folderWith({ [path]: content });
  const tables = [{ file: path, profile: profileSheet(tablesIn(folder).sheet({ path, options: {} })) }];
  return {
    tables,
    aims: () => aimsOf(tables),
    answer(wishes, mode = 'solve') {
      const draft = interview(tables, wishes);
      const { diagnostics, problems } = job(mode, draft.text, folder, { threads: 1 });
      expect([draft.text, diagnostics.filter(({ severity }) => severity === 'error')]).toEqual([draft.text, []]);
      return { ...draft, ...problems[0].outcome, codes: diagnostics.map(({ code }) => code) };
    },
  };
}

const OWN = {
  'messy "file".csv':
    ',Full name,with,Petal Width,const,"a""b",minimize\n0,A,1,2,7,3,1\n1,B,NA,5,7,1,4\n2,C,3,1,7,9,4\n3,D,8,4,7,2,0\n4,E,2,2.5,7,4,9\n5,F,6,0.5,7,8,2\n',
  'words.csv': 'a,b\nx,p; q\ny,q\nz,r; s\n',
  'swapped.csv': 'name;Longitude;Latitude\nA;10,5;50,1\nB;11,25;51,7\nC;;52,2\nD;13,5;49,9\nE;9,75;48,3\n',
  'vectors.jsonl': upTo(9)
    .map((row) => JSON.stringify({ title: `t${row}`, e: upTo(20).map((at) => Math.sin(row * 7 + at * at * row + 1)) }))
    .join('\n'),
  'routes.csv': 'site,tract,minutes\nA,06.01,3\nA,06.02,9\nA,07.00,4\nB,06.01,8\nB,06.02,2\nB,07.00,6\n',
  'some-routes.csv': 'site,tract,minutes\nA,p,3\nA,q,9\nB,q,2\nB,r,6\n',
  'roads.csv': 'from,to,km\nA,B,3\nA,C,9\nB,C,2\nC,D,6\n',
  'islands.csv': 'from,to,km\nA,B,3\nA,C,9\nB,C,2\nD,E,6\n',
  'matrix.csv': 'town,A,B,C\nA,0,4,7\nB,5,0,2\nC,7,3,0\n',
};

test.each([
  ['data/towns.csv', [...SITES, ...LIKENESS, PREDICTORS, TOTAL]],
  ['data/customers.csv', [...LIKENESS, PREDICTORS, TOTAL]],
  ['data/houses.csv', [...LIKENESS, PREDICTORS, TOTAL]],
  ['data/volunteers.csv', [...LIKENESS, PREDICTORS, TOTAL]],
  ['data/compounds.csv', [...LIKENESS, TOTAL]],
  ['messy "file".csv', [...LIKENESS, PREDICTORS, TOTAL]],
  ['words.csv', SITES.slice(2)],
  ['swapped.csv', [...SITES, ...LIKENESS]],
  ['vectors.jsonl', LIKENESS],
  ['routes.csv', SITES.slice(0, 3)],
  ['some-routes.csv', [SITES[2]]],
  ['roads.csv', SITES],
  ['islands.csv', SITES.slice(2)],
  ['matrix.csv', SITES],
])('%s is offered the aims that it can serve, and each runs on Enter alone', (path, aims) => {
  const table = tableAt(path, OWN[path]);
  expect(table.aims()).toEqual(aims);
  for (const aim of aims) {
    const { selected, codes, text } = table.answer({ aim }, 'run');
    expect([aim, codes]).toEqual([aim, []]);
    expect(selected.length).toBeGreaterThan(0);
    expect(text.split('\n').length).toBeLessThan(18);
  }
});

test('a table with nothing to choose by is refused in words', () => {
  expect(tableAt('t.csv', 'name,note\nA,one\nB,two\nC,three\n').aims).toThrow('has no measurements');
});

test('the aims on places give the optimum of what was asked, by brute force', () => {
  forSeeds(4, ({ between }) => {
    const rows = upTo(8).map((row) => [`p${row}`, between(0, 99) + 0.5, between(0, 99) + 0.5, between(1, 50)]);
    const table = tableAt('t.csv', csv('name,x,y,people', rows));
    const apart = (a, b) => Math.hypot(rows[a][1] - rows[b][1], rows[a][2] - rows[b][2]);
    const trips = (set) => upTo(8).map((row) => Math.min(...set.map((pick) => apart(pick, row))));
    const weighed = (amounts) => sum(amounts.map((amount, row) => amount * rows[row][3]));
    const triples = subsets(8).filter(({ length }) => length === 3);
    const expected = {
      'Nearest to everyone': Math.min(...triples.map((set) => weighed(trips(set)))),
      'No one too far': Math.min(...triples.map((set) => Math.max(...trips(set)))),
      'Reach the most': Math.max(...triples.map((set) => weighed(trips(set).map((trip) => Number(trip <= 30.1))))),
      'Fewest that reach all': Math.min(
        ...subsets(8).flatMap((set) => (Math.max(...trips(set)) <= 30.1 ? [set.length] : [])),
      ),
      'Most different': Math.max(...triples.map(([a, b, c]) => Math.min(apart(a, b), apart(a, c), apart(b, c)))),
    };
    for (const [aim, value] of Object.entries(expected))
      expect(table.answer({ aim, k: 3, radius: 30.1 }).value).toBeCloseTo(value, 6);
  });
});

test('roads go both ways and join up, and a matrix is read from row to column', () => {
  const nearest = (path) => tableAt(path, OWN[path]).answer({ aim: SITES[0], k: 1 }).value;
  expect([nearest('roads.csv'), nearest('matrix.csv')]).toEqual([3 + 2 + 8, 5 + 2]);
});

test.each(['run', 'solve'])('most different and most representative take one of each cluster, in a %s', (mode) => {
  const { random } = dice(1);
  const centres = [
    [0, 0],
    [100, 0.1],
    [50, 0],
    [45, 0.1],
  ];
  const rows = upTo(24).map((row) => [
    `c${row % 4}-${row}`,
    ...centres[row % 4].map((centre, axis) => centre + random() * [1, 0.001][axis]),
  ]);
  const table = tableAt('t.csv', csv('name,mass,share', rows));
  for (const aim of LIKENESS)
    expect(new Set(table.answer({ aim, k: 4 }, mode).selected.map((id) => id[1])).size).toBe(4);
});

test('most different suggests no more picks than there are different rows', () => {
  const rows = upTo(60).map((row) => [['red', 'blue'][row % 2], ['S', 'M', 'L'][row % 3]]);
  const { selected, value } = tableAt('t.csv', csv('colour,fit', rows)).answer({ aim: 'Most different' }, 'run');
  expect([selected.length, value]).toEqual([6, 0.5]);
});

test('best predictors finds the columns that made the target, a text column among them', () => {
  const { random } = dice(2);
  const rows = upTo(80).map((row) => {
    const [a, b, c] = [random(), random(), random()];
    return [a, row === 5 ? '' : b, ['n', 's'][row % 2], 3 * b + 2 * (row % 2), c];
  });
  const table = tableAt('t.csv', csv('a,b,zone,price,c', rows));
  expect(table.answer({ aim: PREDICTORS, k: 2 }, 'run').selected.sort()).toEqual(['b', 'zone']);
});

test.each(['run', 'solve'])('best total is the top or bottom k, whatever the signs and gaps, in a %s', (mode) => {
  const table = tableAt('t.csv', 'name,gain,score\nA,-1,7\nB,4,1\nC,,9\nD,-3,8\nE,-2,2\nF,-9,3\n');
  const picks = (columns, sense) => table.answer({ aim: TOTAL, columns, sense, k: 3 }, mode).selected.sort().join('');
  expect([picks('score', 'The highest'), picks('score', 'The lowest')]).toEqual(['ACD', 'BEF']);
  expect([picks('gain', 'The highest'), picks('gain', 'The lowest')]).toEqual(['ABE', 'DEF']);
});

test('any answers on any mix of columns give a file that runs', () => {
  let drafts = 0;
  forSeeds(25, ({ between, random, pick }) => {
    const cells = {
      name: (row) => `r${row}`,
      lat: () => (random() * 90).toFixed(3),
      lon: () => (random() * 90).toFixed(3),
      people: () => between(0, 900),
      'net gain (%)': () => (random() * 20 - 10).toFixed(2),
      ground: () => pick(['north', 'south', 'east']),
      open: () => pick(['yes', 'no']),
      größe: () => `$${between(1, 40)}`,
      topics: () => pick(['p; q', 'q', 'r; s', 's; p']),
      bits: () => `01${between(256, 511).toString(2)}`,
      e: () => `"[${upTo(3).map(() => random().toFixed(2))}]"`,
    };
    const headers = Object.keys(cells).filter((_, at) => at === 3 || random() < 0.7);
    const gaps = headers.map(() => pick([0, 0, 0.05, 0.25]));
    const rows = upTo(between(12, 30)).map((row) =>
      headers.map((one, at) => (random() < gaps[at] ? '' : cells[one](row))),
    );
    const folder = folderWith({ 't.csv': csv(headers, rows) });
    const tables = [{ file: 't.csv', profile: profileSheet(tablesIn(folder).sheet({ path: 't.csv', options: {} })) }];
    for (const { value } of nextStep(tables, {}).choices) {
      const text = anyDraft(tables, { aim: [value] }, { random, pick });
      const errors = job('run', text, folder).diagnostics.filter(({ severity }) => severity === 'error');
      // A floor or a budget that was chosen at random may leave no plan.
      const faults = errors.filter(({ code }) => !/each\(|money/.test(text) || !/infeasible|nothing-found/.test(code));
      expect(faults.map(({ message }) => `${message}\n${text}`)).toEqual([]);
      drafts++;
    }
  });
  expect(drafts).toBeGreaterThan(100);
});

test.each(['0', '2.5', '241', 'ten', ''])('%j is not taken for how many, and the question is asked again', (k) => {
  expect(() => interview(tableAt('data/towns.csv').tables, { k })).toThrow('The answer to k was refused.');
});
