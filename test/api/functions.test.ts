import { expect, test } from 'vitest';
import { streamFor } from '../../server/src/solver/greedy/algorithms';
import { answerIn, check, errorsIn, run, solve, spin, watched } from '../support/api';
import { constraints, forSeedsAwaited, instance, optimum, shortlist, slack, sum, upTo } from '../support/instances';

const ground = (n) => `ground g = 0..${n - 1}\n`;
const SUBMODULAR = 'assume own is monotone, nonnegative, submodular\n';
const given = (own, options = {}) => ({ functions: { own }, ...options });

/** Weighted coverage with many ties, at any scale. */
function coverage({ between, pick, random }, n) {
  const scale = pick([1, 1, 2 ** -30, 2 ** 30]);
  const weights = upTo(between(5, 40)).map(() => scale * between(0, 3));
  const covers = upTo(n).map(() => upTo(weights.length).filter(() => random() < 0.15));
  const f = (S) => sum([...new Set(S.flatMap((item) => covers[item]))].map((element) => weights[element]));
  return { f, scale };
}

/** Algorithm 1, with every gain computed at every step. */
function randomizedGreedy(f, items, k, seed) {
  const [picks, random] = [[], streamFor(seed, 0)];
  for (const _ of upTo(k))
    picks.push(
      ...shortlist(f, items, picks, k)
        .slice(Math.floor(random() * k))
        .slice(0, 1),
    );
  return picks;
}

test('refreshing few gains gives the picks of Algorithm 1, and no set is evaluated twice', () =>
  forSeedsAwaited(60, async (roll) => {
    const [n, k, seed] = [roll.between(13, 40), roll.between(2, 8), roll.between(0, 99)];
    const { f, scale } = coverage(roll, n);
    const x = upTo(n).map(() => scale * roll.between(0, 4));
    const total = (S) => sum(S.map((item) => x[item]));
    const [expression, whole] = roll.pick([
      ['own', f],
      ['2 * own + total(g.x)', (S) => 2 * f(S) + total(S)],
      ['own - total(g.x)', (S) => f(S) - total(S)],
      ['total(g.x) - own', (S) => total(S) - f(S)],
      ['sqrt(own) + sqrt(total(g.x))', (S) => Math.sqrt(f(S)) + Math.sqrt(total(S))],
      ['min(own, total(g.x))', (S) => Math.min(f(S), total(S))],
      ['own * (total(g.x) - size)', (S) => f(S) * (total(S) - S.length)],
      ['total(g.x) / (own + 1)', (S) => total(S) / (f(S) + 1)],
    ]);
    const own = watched(f);
    const tables = { rows: { id: 'id', columns: { id: upTo(n), x } } };
    const text = `ground g = rows\n${SUBMODULAR}maximize ${expression} with k = ${k}`;
    const result = await run(text, given(own, { tables, seed }));
    const answer = answerIn(result);
    expect([own.repeats(), result.evaluations]).toEqual([0, own.sets.length]);
    expect(answer.value).toBeCloseTo(whole(answer.selected.map(Number)), -Math.log10(slack(answer.value)));
    // The reference allows for rounding at the scale of 1.
    if (scale === 1) expect(answer.selected.map(Number)).toEqual(randomizedGreedy(whole, upTo(n), k, seed));
  }));

test('under any constraints, it picks what the same built-in does', () =>
  forSeedsAwaited(60, async (roll) => {
    const n = roll.between(13, 30);
    const rows = upTo(n).map((id) => ({
      id,
      price: roll.between(0, 12) / 10,
      zone: roll.pick([...'uvwxyz']),
      topics: ['all', ...upTo(25).filter(() => roll.random() < 0.15)].join('; '),
    }));
    const own = watched((S) => new Set(S.flatMap((item) => rows[item].topics.split('; '))).size);
    const options = roll.pick([
      constraints(roll, { n, rows }).options,
      `size == ${roll.between(2, 6)}`,
      `k = ${roll.between(2, 6)}, trials = 3`,
      'k = 2..5, algorithm = "greedy"',
    ]);
    const objective = roll.pick(['own', 'own + total(g.price)', 'own * size', 'own * own', 'own - 3 * size']);
    const [asked, tables] = [`maximize ${objective} with ${options}`, { rows: { id: 'id', records: rows } }];
    const [mine, builtIn] = await Promise.all([
      run(`ground g = rows\n${SUBMODULAR}${asked}`, given(own, { tables })),
      run(`ground g = rows\nlet own = coverage(tags(g.topics))\n${asked}`, { tables }),
    ]);
    const gist = ({ problems }) =>
      problems.map(({ selected, value, algorithm, guarantee }) => [selected, value, algorithm, guarantee.ratio]);
    expect([gist(mine), errorsIn(mine), own.repeats()]).toEqual([gist(builtIn), [], 0]);
  }));

test('on few items its claims are tried in full, and its bounds and proofs hold against brute force', () =>
  forSeedsAwaited(60, async (roll) => {
    const drawn = instance(roll);
    const { options, allows } = constraints(roll, drawn);
    const best = optimum(drawn, allows);
    const own = watched(drawn.f);
    const claims = ['monotone', 'nonnegative', 'submodular', 'weakly_submodular(0.3)'];
    const verdicts = async (name) =>
      (await check(`${drawn.head}assume ${name} is ${claims}`, given(own))).assumptions.map(({ verdict }) => verdict);
    const [mine, builtIn] = [await verdicts('own'), await verdicts('f')];
    expect([mine.length, builtIn.length]).toEqual([claims.length, claims.length]);
    const held = claims.filter((_, at) => mine[at] === 'verified');
    for (const at of claims.keys()) if (builtIn[at] === 'refuted') expect(mine[at]).toBe('refuted');
    const text = `${drawn.head}${held.length ? `assume own is ${held}` : ''}\nmaximize own with ${options}`;
    const [greedy, solved] = [answerIn(await run(text, given(own))), answerIn(await solve(text, given(own)))];
    expect(greedy.upperBound ?? Infinity).toBeGreaterThanOrEqual(best - slack(best));
    expect(allows(greedy.selected.map(Number))).toBe(true);
    expect(solved.optimal).toBe(true);
    expect(Math.abs(solved.value - best)).toBeLessThan(slack(best));
  }));

const concave = (S) => Math.sqrt(sum(S.map((item) => 1 + ((item * 7919) % 101))));

test('Theorems 1.9, 1.10 and 3.2 rest on its assumptions, and no bound does', async () => {
  const answerTo = async (text) => answerIn(await run(ground(40) + text, given(watched(concave))));
  const monotone = await answerTo(
    'assume own is monotone, nonnegative, weakly_submodular(0.5) maximize own with k = 5',
  );
  expect(monotone).toMatchObject({ guarantee: { basis: 'assumed' }, upperBound: null, optimal: false });
  expect(monotone.guarantee.bounds['1.10']).toBeGreaterThanOrEqual(1 - Math.exp(-0.5));
  const weak = await answerTo('assume own is nonnegative, weakly_submodular(0.5) maximize own with k = 5');
  expect(weak.guarantee.bounds['1.9']).toBeCloseTo(0.5 * (1 - 1 / 2.5) ** 4, 12);
  expect((await answerTo(`${SUBMODULAR}maximize own * sqrt(size) with k = 6`)).guarantee.theorem).toBe('3.2');
  const bare = await run(`${ground(40)}maximize own with k = 5`, given(watched(concave)));
  expect(bare.problems[0].guarantee.basis).toBe('none');
  expect(bare.diagnostics).toMatchObject([{ code: 'no-guarantee', message: expect.stringContaining('assume own is') }]);
});

test('a run evaluates each candidate once a step, and far fewer where it is assumed submodular', async () => {
  const [n, k] = [2000, 12];
  const f = (S) => sum(upTo(20).map((group) => concave(S.filter((item) => item % 20 === group))));
  const evaluations = async (text) => (await run(ground(n) + text, given(watched(f)))).evaluations;
  expect(await evaluations(`maximize own with k = ${k}`)).toBe(1 + sum(upTo(k).map((step) => n - step)));
  expect(await evaluations(`${SUBMODULAR}maximize own with k = ${k}`)).toBeLessThan((n * k) / 4);
});

test('items that are excluded or do not fit are not evaluated', async () => {
  const own = watched(concave);
  const tables = { rows: { id: 'id', columns: { id: upTo(20), price: upTo(20) } } };
  answerIn(
    await run('ground g = rows maximize own with cost = g.price, budget = 9, exclude = {3}', given(own, { tables })),
  );
  const sets = own.sets.map((ids) => ids.split(' ').map(Number));
  expect(sets.filter((S) => S.includes(3) || sum(S) > 9)).toEqual([]);
  expect(sets).toContainEqual([9]);
});

test.each(['monotone', 'nonnegative', 'submodular', 'proportionally_submodular', 'pseudo_submodular(0.5)'])(
  'the search for a counterexample to %s keeps to its stated number of evaluations',
  async (claim) => {
    for (const n of [13, 300, 100_000]) {
      const { evaluations, assumptions, diagnostics } = await check(
        `${ground(n)}assume own is ${claim}`,
        given(watched(concave)),
      );
      expect([assumptions[0].verdict, evaluations <= 250, evaluations > 100]).toEqual(['unrefuted', true, true]);
      expect(diagnostics[0].message).toContain('within 250 evaluations');
    }
  },
);

test.each([
  ['monotone', (S) => Math.min(S.length, 10 - S.length)],
  ['nonnegative', (S) => 5 - S.length],
  ['submodular', (S) => S.length ** 1.1],
  ['weakly_submodular(0.5)', (S) => S.length ** 3],
])('a false claim of %s is refuted, and nothing runs', async (claim, f) => {
  const result = await run(`${ground(200)}assume own is ${claim}\nmaximize own with k = 3`, given(watched(f)));
  expect(errorsIn(result)).toMatchObject([{ code: 'refuted-assumption', line: 2 }]);
  expect(result.problems[0].selected).toBeUndefined();
});

test.each([
  ['monotone', (S) => (S.includes(5) && S.includes(4321) ? -500 : 0)],
  ['nonnegative', (S) => (S.length === 2 && S.includes(4321) ? -5000 : 0)],
  ['submodular', (S) => (S.includes(5) && S.includes(7) ? 300 : 0)],
])('where only the run meets a counterexample to %s, the picks stay and the guarantee goes', async (claim, flaw) => {
  const f = (S) => sum(S.map((item) => ({ 5: 1000, 6: 900, 7: 800 })[item] ?? 1)) + flaw(S);
  const claims =
    claim === 'submodular' ? 'monotone, nonnegative, submodular' : 'monotone, nonnegative, weakly_submodular(0.001)';
  const text = `${ground(5000)}assume own is ${claims}\nmaximize own with k = 3, algorithm = "greedy"`;
  expect((await check(text, given(watched(f)))).problems[0].guarantee.basis).toBe('assumed');
  const { assumptions, problems, diagnostics } = await run(text, given(watched(f)));
  const { verdict, witness } = assumptions.find(({ property }) => property === claim);
  expect([verdict, flaw([...witness.A, ...witness.B].map(Number)) !== 0]).toEqual(['refuted', true]);
  expect([problems[0].selected.length, problems[0].guarantee.basis]).toEqual([3, 'none']);
  expect(diagnostics).toContainEqual(expect.objectContaining({ code: 'refuted-assumption', severity: 'error' }));
});

test.each([9, 40])("the function's own rounding refutes nothing, and proves nothing, on %d items", async (n) => {
  const single = (S) => S.reduce((total, item) => Math.fround(total + 1 / (item + 3)), 0);
  const chance = (S) => 1 - S.reduce((none, item) => none * (1 - 1e-8 * (1 + (item % 3))), 1);
  const text = `${ground(n)}${SUBMODULAR}maximize own with k = 5`;
  for (const f of [single, chance]) answerIn(await run(text, given(watched(f))));
  expect(answerIn(await run(text, given(watched(single))))).toMatchObject({
    guarantee: { basis: 'assumed' },
    // Only that it is monotone can be verified.
    upperBound: n > 12 ? null : expect.closeTo(single(upTo(n)), 9),
  });
  const offset = await run(text, given(watched((S) => 1e8 + S.length ** 2)));
  expect(errorsIn(offset)).toMatchObject([{ code: 'refuted-assumption' }]);
});

test('it serves as a constraint and as a cost', async () => {
  const fewest = answerIn(await solve(`${ground(14)}minimize size with own >= 16`, given(watched(concave))));
  const weights = upTo(14)
    .map((item) => concave([item]) ** 2)
    .sort((a, b) => b - a);
  const needed = weights.findIndex((_, at) => sum(weights.slice(0, at + 1)) >= 256) + 1;
  expect([fewest.value, fewest.optimal]).toEqual([needed, true]);
  const cheapest = answerIn(await solve(`${ground(14)}minimize own with size == 2`, given(watched(concave))));
  expect(cheapest.value).toBeCloseTo(Math.sqrt(sum(weights.slice(-2))), 9);
});

test('a slow or promised value changes nothing, though the work moves to a thread', async () => {
  const text = `${ground(30)}${SUBMODULAR}maximize own with k = 4`;
  const quick = await run(text, given(watched(concave)));
  let calls = 0;
  const slow = watched((S) => {
    spin(++calls % 100 === 0 ? 55 : 0);
    return concave(S);
  });
  const promised = watched(async (S) => concave(S));
  expect(await Promise.all([slow, promised].map((own) => run(text, given(own))))).toEqual([quick, quick]);
  expect([slow.repeats(), promised.repeats(), slow.sets.length]).toEqual([0, 0, quick.evaluations]);
});

test('a solve that runs out of time keeps its best, and has evaluated nothing twice', async () => {
  const own = watched((S) => {
    spin(0.2);
    return concave(S);
  });
  const result = await solve(`${ground(200)}maximize own with k = 4`, given(own, { timeLimit: 0.5 }));
  expect(answerIn(result)).toMatchObject({ ending: 'time-limit', optimal: false, upperBound: null });
  expect([result.problems[0].selected.length, own.repeats(), result.evaluations]).toEqual([4, 0, own.sets.length]);
});

test('it gets the ids in the order of the table, in a list of its own', async () => {
  const tables = { rows: { id: 'name', columns: { name: ['z', 'a', 'm'] } } };
  const seen = [];
  const own = {
    ground: 'g',
    scale: 2,
    value(ids) {
      seen.push(ids.join(''));
      return this.scale * sum(ids.splice(0).map((id) => 'zam'.indexOf(id) + 1));
    },
  };
  const answer = answerIn(
    await run('ground g = rows maximize own with k = 3', given(own, { tables, algorithm: 'greedy' })),
  );
  expect([answer.selected, answer.gains, seen]).toEqual([
    ['m', 'a', 'z'],
    [6, 4, 2],
    ['', 'z', 'a', 'm', 'zm', 'am', 'zam'],
  ]);
});

const fail = (error) => {
  throw error;
};

test.each([
  [() => fail(new Error('no model')), 'function-failed', 'own threw an error on {2}: no model.'],
  [() => fail(null), 'function-failed', 'own threw an error on {2}: null.'],
  [() => Promise.reject(new Error('gone\u001b[2J!')), 'function-failed', 'own threw an error on {2}: gone�[2J!'],
  [() => Number.NaN, 'not-finite', 'own returned NaN, which is not a finite number, on {2}.'],
  [async () => -Infinity, 'not-finite', 'own returned -Infinity, which is not a finite number, on {2}.'],
  [() => '3', 'not-finite', "own returned '3', which is not a finite number, on {2}."],
  [() => undefined, 'not-finite', 'own returned undefined, which is not a finite number, on {2}.'],
])('a failure names the function and the set, and ends its calls: %#', async (misbehave, code, message) => {
  const own = watched((S) => (S.includes(2) ? misbehave() : S.length));
  const text = `${ground(5)}maximize 2 * own with k = 2\nmaximize own with k = 3\nmaximize size with k = 1, include = {1}`;
  const result = await run(text.replace('size with', 'size + 0 * own with'), given(own));
  expect(errorsIn(result)).toMatchObject([{ code, message, line: 2, column: 14 }]);
  expect(own.sets.at(-1)).toBe('2');
});

test('a failure is reported also where its value could be done without', async () => {
  const own = watched((S) => (S.length === 20 ? fail(new Error('too many')) : S.length));
  const result = await check(`${ground(20)}let part = share(own)`, given(own));
  expect(errorsIn(result).map(({ code }) => code)).toContain('function-failed');
});

test('only the program gives functions, and a text that mistakes them is told so', async () => {
  const codes = async (text, options = given(watched(concave))) =>
    (await check(text, options)).diagnostics.map(({ code, message }) => `${code}: ${message}`).join('\n');
  expect(await codes(`${ground(5)}maximize own with k = 2`, {})).toMatch(/^unknown-name/);
  expect(await codes(`${ground(5)}maximize constructor with k = 2`)).toMatch(/^unknown-name/);
  expect(await codes(`${ground(5)}maximize owm with k = 2`)).toContain('own');
  expect(await codes('ground h = 1..5 maximize own with k = 2')).toMatch(/^not-ground: .*"g".* may be h/);
  expect(await codes(`${ground(5)}maximize own(g) with k = 2`)).toContain('takes no arguments');
  expect(await codes(`${ground(5)}let own = size`)).toMatch(/^hides-given/);
  expect(await codes(`${ground(5)}let own = 2 * own`)).toBe('');
});
