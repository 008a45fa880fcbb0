import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { closeSync, existsSync, linkSync, openSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import Papa from 'papaparse';
import { expect, test } from 'vitest';
import { EXAMPLES, examples, folderWith, scatter, WSM, wsm } from '../support/files';
import { TABLE } from '../support/product';

const TWO = `${TABLE}maximize one: total(g.x) with k = 1\nmaximize two: cut(s) with k = 2`;

test.each(examples)('$name runs with a bound, and is formatted', ({ name }) => {
  const { status, json } = wsm(EXAMPLES, 'run', name, '--json');
  expect([status, json.diagnostics]).toEqual([0, []]);
  for (const { selected, guarantee, value, certified } of json.problems) {
    expect(new Set(selected).size).toBe(selected.length);
    expect([guarantee.basis === 'assumed', value > 0, certified > 0 && certified <= 1]).toEqual([false, true, true]);
  }
  expect(wsm(EXAMPLES, 'format', '--check', name).status).toBe(0);
});

test('--json has every promised field, and flags override the file', () => {
  const { json, stderr } = wsm(
    folderWith({ 'a.wsm': TWO }),
    ...'run a.wsm --json --problem one --k 2 --seed 3 --trials 2 --algorithm greedy --threads 1'.split(' '),
  );
  expect(stderr).toBe('');
  expect(json).toEqual({
    diagnostics: [],
    assumptions: [],
    problems: [
      {
        ...{
          name: 'one',
          file: 'a.wsm',
          n: 4,
          headline: '2 of 4 items. Total x: 9. No 2 items have a higher total.',
          k: 2,
          algorithm: 'greedy',
          seed: 3,
          selected: ['c', 'b'],
          gains: [5, 4],
          value: 9,
          dummies: 0,
        },
        guarantee: {
          ratio: 0.75,
          basis: 'proven',
          theorem: '2.3',
          gammas: [1, 1],
          bounds: { 2.3: 0.75, '1.10': expect.closeTo(1 - 1 / Math.E, 15) },
        },
        ...{ trials: { count: 1, mean: 9, min: 9, max: 9, values: [9] }, upperBound: 9, certified: 1, optimal: true },
        parts: [{ expression: 'total(g.x)', value: 9 }],
        ...{ sense: 'maximize', status: 'optimal', lowerBound: null, constraints: [] },
      },
    ],
  });
});

test('an error shows its line with the place underlined and a hint, and exits with 1', () => {
  const folder = folderWith({ 'a.wsm': `${TABLE}\tlet a = g.zome` });
  expect(wsm(folder, 'check', 'a.wsm')).toMatchObject({
    status: 1,
    stderr:
      'a.wsm:9:12: error: There is no column "zome". [unknown-column]\n    9 |  let a = g.zome\n      |            ^^^^\n      = Did you mean "zone"?\n\n',
  });
  expect(wsm(folder, 'check', 'a.wsm', 'none.wsm', '--json').json.diagnostics).toMatchObject([
    { line: 9, column: 12 },
    { code: 'missing-file', file: 'none.wsm' },
  ]);
});

test.each([
  '',
  'frobnicate',
  'run',
  'run a.wsm --k 0',
  'run a.wsm --k x',
  'run a.wsm --algorithm best',
  'run a.wsm --problem three',
  'solve a.wsm --time-limit -1',
  'check a.wsm --k 2',
])('"wsm %s" is a wrong call', (words) => {
  expect(wsm(folderWith({ 'a.wsm': TWO }), ...words.split(' ').filter(Boolean))).toMatchObject({
    status: 2,
    stdout: '',
    stderr: expect.stringMatching(words ? /^error: / : /Usage/),
  });
});

test('a .wsm file in UTF-16 with CRLF runs, and formatting keeps both', () => {
  const encode = (text) => Buffer.from(`\ufeff${text.replaceAll('\n', '\r\n')}`, 'utf16le');
  const folder = folderWith({ 'a.wsm': encode(`${TABLE}maximize  total( g.x ) with k=1`), 'b.wsm': 'let  a = (' });
  expect(wsm(folder, 'run', 'a.wsm', '--json').json.problems[0].value).toBe(5);
  expect(
    [['--check', 'a.wsm'], ['a.wsm'], ['--check', 'a.wsm'], ['b.wsm']].map(
      (words) => wsm(folder, 'format', ...words).status,
    ),
  ).toEqual([1, 0, 0, 1]);
  expect(readFileSync(join(folder, 'a.wsm'))).toEqual(encode(`${TABLE}maximize total(g.x) with k = 1\n`));
  expect(readFileSync(join(folder, 'b.wsm'), 'utf8')).toBe('let  a = (');
});

const HOSTILE = {
  'a.csv': 'id,v,note\n=1+1,-3,"</script><img src=x onerror=alert(1)>"\n\x1b[2Jé,-4,@cmd\n',
  'a.wsm': 'ground g = load("a.csv", id: "id")[v] maximize 0 - total(g.v) with k = 2, algorithm = "greedy"',
};

test("users' cells stay text on the terminal, in the CSV and in the report", () => {
  const folder = folderWith(HOSTILE);
  expect(wsm(folder, 'run', 'a.wsm', '--csv', 'out.csv', '--report', 'out.html').stdout).toContain('\ufffd[2Jé');
  const [csv, html] = ['out.csv', 'out.html'].map((name) => readFileSync(join(folder, name), 'utf8'));
  expect(csv[0]).toBe('\ufeff');
  expect(Papa.parse(csv.trim()).data).toEqual([
    ['id', 'v', 'note'],
    ['\x1b[2Jé', '-4', "'@cmd"],
    ["'=1+1", '-3', '</script><img src=x onerror=alert(1)>'],
  ]);
  expect(html).not.toContain('<img');
  expect(html.match(/<\/script>/g)).toHaveLength(2);
  expect(html).toMatch(/content="default-src 'none'; script-src 'sha256-[^ ]+'; style-src 'sha256-[^ ]+';/);
});

const STEERING = '\x1b\x7f\x85\x9b\u061c\u200e\u200f\u2028\u2029\u202a\u202b\u202c\u202d\u202e\u2066\u2067\u2068\u2069';
const steeringIn = ({ stdout, stderr }) => [...STEERING].filter((mark) => (stdout + stderr).includes(mark));

test.skipIf(process.platform === 'win32')('no id, group, file name or argument steers the terminal', () => {
  const odd = `a${STEERING}z`;
  const folder = folderWith({
    'p.csv': `name,v,zone\n${odd},2,${odd}\nb,1,south\n`,
    [`${odd}.wsm`]:
      'ground g = load("p.csv", id: "name") maximize total(g.v) with k = 1, group = g.zone, per_group = 1, algorithm = "greedy"',
    'wrong.wsm': `ground g = load("p.csv") let c = g."${odd}"`,
  });
  const asJson = wsm(folder, 'run', `${odd}.wsm`, '--json');
  expect(steeringIn(asJson)).toEqual([]);
  expect(asJson.json.problems[0]).toMatchObject({ file: `${odd}.wsm`, selected: [odd], groups: { [odd]: 1 } });
  for (const args of [
    ...['run', 'check', 'format'].flatMap((command) => [
      [command, `${odd}.wsm`],
      [command, `${odd}-missing.wsm`],
    ]),
    ['check', 'wrong.wsm'],
    ['check', 'wrong.wsm', '--json'],
    ...['--k', '--problem', '--algorithm'].map((flag) => ['run', `${odd}.wsm`, flag, odd]),
    ['run', `${odd}.wsm`, `--${odd}`],
    [odd],
  ]) {
    const output = wsm(folder, ...args);
    expect(output.stdout + output.stderr).toContain('\ufffd');
    expect(steeringIn(output)).toEqual([]);
  }
});

test('an export never overwrites an input, under any name, and a failed one leaves nothing', () => {
  const folder = folderWith(HOSTILE);
  linkSync(join(folder, 'a.csv'), join(folder, 'same.csv'));
  for (const target of ['a.csv', 'same.csv', './a.wsm', 'no/such.csv', '.']) {
    expect(wsm(folder, 'run', 'a.wsm', '--json', '--csv', target)).toMatchObject({
      status: 1,
      json: { diagnostics: expect.arrayContaining([expect.objectContaining({ code: 'export-failed' })]) },
    });
  }
  expect(readdirSync(folder).sort()).toEqual(['a.csv', 'a.wsm', 'same.csv']);
  expect(readFileSync(join(folder, 'a.csv'), 'utf8')).toBe(HOSTILE['a.csv']);
});

function start(folder, args, { stdout = 'pipe', stderr = 'pipe' } = {}) {
  const child = spawn(process.execPath, [WSM, ...args], { cwd: folder, stdio: ['pipe', stdout, stderr] });
  const output = { stdout: '', stderr: '' };
  for (const name of ['stdout', 'stderr']) {
    child[name]?.on('data', (chunk) => {
      output[name] += chunk;
    });
  }
  return { child, ended: once(child, 'close').then(([status]) => ({ status, ...output })) };
}

const INITIALIZE = JSON.stringify({ jsonrpc: '2.0', id: 1, method: 'initialize', params: { capabilities: {} } });

/** Each way to print, with its output and its status when all goes well. */
const PRINTING = [
  ['--help', 'stdout', 0],
  ['--version', 'stdout', 0],
  ['help run', 'stdout', 0],
  ['run a.wsm', 'stdout', 0],
  ['check a.wsm --json', 'stdout', 0],
  ['solve a.wsm --problem one', 'stdout', 0],
  ['format a.wsm', 'stdout', 0],
  ['lsp', 'stdout', 0],
  ['frobnicate', 'stderr', 2],
  ['check none.wsm', 'stderr', 1],
  ['check warns.wsm', 'stderr', 0],
];

function startPrinting(words, outputs = {}) {
  const folder = folderWith({ 'a.wsm': `${TWO}  `, 'warns.wsm': `${TABLE}maximize total(g.x) with k = 9` });
  const started = start(folder, words.split(' '), outputs);
  if (words === 'lsp') started.child.stdin.write(`Content-Length: ${INITIALIZE.length}\r\n\r\n${INITIALIZE}`);
  return started;
}

test.each(PRINTING)('"wsm %s" ends quietly when its %s is a closed pipe', async (words, output, status) => {
  const { child, ended } = startPrinting(words);
  child[output].destroy();
  expect(await ended).toMatchObject({ status, stderr: '' });
});

test.runIf(existsSync('/dev/full')).each(PRINTING)(
  '"wsm %s" fails when its %s is on a full disk',
  async (words, output, status) => {
    const full = openSync('/dev/full', 'w');
    const { ended } = startPrinting(words, { [output]: full });
    closeSync(full);
    expect(await ended).toMatchObject({
      status: status || 1,
      stderr: output === 'stdout' ? 'error: The output could not be written: the disk is full.\n' : '',
    });
  },
);

/** Runs the command on a terminal, and types Ctrl-C once its progress shows these words. */
async function interrupted(folder, args, words) {
  const command = `exec '${process.execPath}' '${WSM}' ${args} > out.txt`;
  const terminal = spawn('script', ['--quiet', '--command', command, '/dev/null'], { cwd: folder });
  let shown = '';
  terminal.stdout.on('data', (chunk) => {
    if (!shown.includes(words) && (shown + chunk).includes(words)) terminal.stdin.write('\x03');
    shown += chunk;
  });
  await once(terminal, 'close');
  return { shown, printed: readFileSync(join(folder, 'out.txt'), 'utf8') };
}

test.runIf(process.platform === 'linux')(
  'Ctrl-C makes a solve print its best so far, and ends a run with no trace',
  async () => {
    const folder = folderWith({
      'p.csv': scatter(1900),
      'a.wsm':
        'ground g = load("p.csv") maximize facility_location(gaussian(euclidean(g[x, y]), width: 0.1)) with k = 150, trials = 100000',
    });
    const solve = await interrupted(folder, 'solve a.wsm --json --time-limit 100', 'Solving');
    expect(JSON.parse(solve.printed).problems[0]).toMatchObject({ ending: 'cancelled', value: expect.any(Number) });
    expect(await interrupted(folder, 'run a.wsm', '%')).toEqual({
      shown: expect.not.stringMatching(/error/i),
      printed: '',
    });
  },
);

test.runIf(process.platform === 'linux')('Ctrl-C in a sweep prints the values that are done', async () => {
  const folder = folderWith({
    'p.csv': scatter(1900),
    'a.wsm': `ground g = load("p.csv") let many = 1
      maximize facility_location(gaussian(euclidean(g[x, y]), width: 0.1)) with k = 50, trials = many, set many = {1, 100000}`,
  });
  const { printed } = await interrupted(folder, 'run a.wsm --json', '(2 of 2)');
  expect(JSON.parse(printed).problems.map(({ status }) => status)).toEqual(['feasible', undefined]);
});

test.runIf(process.platform === 'linux')('so it does where k is a name for a range', async () => {
  const folder = folderWith({
    'p.csv': scatter(1900),
    'a.wsm': `ground g = load("p.csv") let sizes = 1..300
      maximize facility_location(gaussian(euclidean(g[x, y]), width: 0.1)) with k = sizes, trials = 3`,
  });
  const { problems } = JSON.parse((await interrupted(folder, 'run a.wsm --json', 'k = 2')).printed);
  expect([problems[0].status, problems[299].status]).toEqual([undefined, 'feasible']);
});

test('the flags of the questions replace the file, and one that fits no problem is a wrong call', () => {
  const folder = folderWith({
    'a.wsm': `${TABLE}let most = 5\nmaximize total(g.y) with total(g.x) <= most, why = {a}, set most = 9`,
  });
  const solved = (flags) => wsm(folder, 'solve', 'a.wsm', '--json', ...flags.split(' '));
  expect(solved('--set most=1..5 --step 4').json.problems.map(({ sweep, value }) => [sweep, value])).toEqual([
    [{ name: 'most', value: 1 }, 6],
    [{ name: 'most', value: 5 }, 9],
  ]);
  const asked = (flags) => solved(flags).json.problems[0].why.map(({ id, loss }) => `${id} ${loss}`);
  expect(asked('--why c --why d')).toEqual(['c 2', 'd 5']);
  expect(asked('--why c --why-picks')).toEqual(expect.arrayContaining(['b 2', 'c 2', 'd 5']));
  for (const flags of ['--set other=1', '--set most=900,000', '--set most', '--step 0'])
    expect(solved(flags).status, flags).toBe(2);
});
