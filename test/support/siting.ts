// Random small problems of either sense and with any constraints, as .wsm text and as plain functions of a set.
// Nothing here calls the product.
import { expect } from 'vitest';
import { subsets, sum, upTo } from './instances';
import { RULES, rulesOf } from './rules';

const table = (header, rows) =>
  [header, ...rows].map((row) => `  | ${row.map((cell) => cell ?? '').join(' | ')} |`).join('\n');

function dataOf({ between, pick, random }, n) {
  const wild = pick([() => 1, () => 1, () => pick([1e-7, 1, 1, 1e7])]);
  const amount = pick([() => between(0, 9), () => between(0, 40) / 10, () => between(1, 3)]);
  const place = pick([() => between(0, 4), () => between(0, 200) / 10]);
  const sites = upTo(n).map((item) => ({
    id: `s${item}`,
    x: place(),
    y: place(),
    cost: amount() * wild(),
    profit: (amount() - amount()) * wild(),
    zone: pick(['north', 'south', 'east']),
    kind: pick(['a', 'b']),
    topics: [...'pqrst'].filter(() => random() < 0.4),
  }));
  const towns = upTo(between(1, 6)).map((target) => ({
    id: `t${target}`,
    x: place(),
    y: place(),
    people: amount() * wild(),
    most: pick([undefined, between(0, 9), between(5, 20)]),
    need: pick([undefined, 0, 1, 1, 2]),
  }));
  const zones = ['north', 'south', 'east'].map((id) => ({ id, places: pick([undefined, 0, 1, 1, 2]) }));
  const odds = pick([0.5, 0.8, 1]);
  const minutes = sites.map((_, item) =>
    towns.map((__, target) => (item + target === 0 || random() < odds ? amount() * wild() : Infinity)),
  );
  const roads = minutes.flatMap((row, item) =>
    row.flatMap((time, target) => (time < Infinity ? [[`r${item}-${target}`, `s${item}`, `t${target}`, time]] : [])),
  );
  const head = `ground g =
${table(
  Object.keys(sites[0]),
  sites.map((site) => Object.values({ ...site, topics: site.topics.join('; ') })),
)}

let towns =
${table(Object.keys(towns[0]), towns.map(Object.values))}

let zones =
${table(['id', 'places'], zones.map(Object.values))}

let roads =
${table(['id', 'site', 'town', 'minutes'], roads)}

let time = links(g, roads.site, roads.town, weight: roads.minutes, of: towns)
`;
  return { sites, towns, zones, minutes, head };
}

const MEASURES = {
  euclidean: (a, b) => Math.sqrt((a.x - b.x) ** 2 + (a.y - b.y) ** 2),
  manhattan: (a, b) => Math.abs(a.x - b.x) + Math.abs(a.y - b.y),
  squared_euclidean: (a, b) => (a.x - b.x) ** 2 + (a.y - b.y) ** 2,
};

/** Each kind of function as [text, f]. Where it is infinite and so rules a set out, f gives NaN. */
function functionsOf(roll, data, included, hasRules) {
  const { pick, between } = roll;
  const { sites, towns, minutes } = data;
  const points = (targets, text, name = pick(Object.keys(MEASURES))) => [
    `${name}(g[x, y]${text})`,
    sites.map((site) => targets.map((target) => MEASURES[name](site, target))),
  ];
  const toTowns = () => pick([points(towns, ', towns[x, y]'), ['time', minutes]]);
  const nearest = (d, S) => d[0].map((_, target) => Math.min(...S.map((item) => d[item][target])));
  const finite = (value) => (Number.isFinite(value) ? value : Number.NaN);
  const pairs = (S) => S.flatMap((u, at) => S.slice(0, at).map((v) => [u, v]));
  const within = ([text, d] = toTowns(), radius = pick([0, 2, 3.5, 8])) => [
    `within(${text}, radius: ${radius})`,
    d.map((row) => row.map((distance) => Number(distance <= radius))),
  ];
  const people = towns.map((town) => town.people);
  const weighted = (values) => sum(values.map((value, target) => (people[target] > 0 ? people[target] * value : 0)));
  const total = (column) => [`total(g.${column})`, (S) => sum(S.map((item) => sites[item][column]))];
  const kinds = {
    size: () => ['size', (S) => S.length],
    cost: () => total('cost'),
    profit: () => total('profit'),
    median([text, d] = toTowns()) {
      const [limit, limits] = pick([
        ['', () => Infinity],
        ['', () => Infinity],
        [', limit: 6', () => 6],
        [', limit: towns.most', (target) => towns[target].most ?? Infinity],
      ]);
      return [
        `total_distance(${text}, weight: towns.people${limit})`,
        (S) => finite(weighted(nearest(d, S).map((distance, target) => Math.min(distance, limits(target))))),
      ];
    },
    radius: ([text, d] = pick([toTowns(), points(sites, '')])) => [
      `max_distance(${text})`,
      (S) => finite(Math.max(...nearest(d, S))),
    ],
    spacing: ([text, d] = points(sites, '')) => [
      `min_distance(${text})`,
      (S) => Math.min(...pairs(S).flatMap(([u, v]) => (included.includes(u) && included.includes(v) ? [] : d[u][v]))),
    ],
    reached: ([text, s] = within()) => [
      `coverage(${text}, weight: towns.people)`,
      (S) => weighted(towns.map((_, target) => Number(S.some((item) => s[item][target])))),
    ],
    topics: () => ['coverage(tags(g.topics))', (S) => new Set(S.flatMap((item) => sites[item].topics)).size],
    served: ([text, d] = toTowns()) => [
      `facility_location(closeness(${text}, limit: 9), weight: towns.people)`,
      (S) => weighted(nearest(d, S).map((distance) => Math.max(0, 9 - distance))),
    ],
    apart: ([text, d] = points(sites, '')) => [`diversity(${text})`, (S) => sum(pairs(S).map(([u, v]) => d[u][v]))],
    linked: ([text, s] = within(points(sites, ''))) => [
      `cut(${text})`,
      (S) => sum(S.flatMap((u) => upTo(sites.length).map((v) => (S.includes(v) ? 0 : s[u][v])))),
    ],
  };
  const draw = (names) => kinds[pick(names)]();
  const combined = (names) => {
    const [[left, f, sizeOfF = f], [right, g, sizeOfG = g], factor] = [draw(names), draw(names), between(1, 3)];
    const sizeOf = (S) => Math.abs(sizeOfF(S)) + factor * Math.abs(sizeOfG(S));
    return pick([
      [`${left} + ${factor} * ${right}`, (S) => f(S) + factor * g(S), sizeOf],
      [`${left} - ${right} / ${factor}`, (S) => f(S) - g(S) / factor, sizeOf],
      [`${left} / ${factor} + 7`, (S) => f(S) / factor + 7, (S) => 7 + Math.abs(sizeOfF(S))],
    ]);
  };
  const names = Object.keys(kinds);
  const rules = hasRules ? rulesOf(roll, data, { draw, within, toTowns, points }) : undefined;
  Object.assign(kinds, rules?.kinds);
  return { names: rules ? [...RULES, 'overTowns', 'worst', 'cost', 'median'] : names, draw, combined, within, rules };
}

/** Each is [text, the slacks of a set], where a slack is [value − limit, the size of its terms]. */
function constraintsOf(roll, data, { draw, combined, within, rules }, names) {
  const { pick, between, random } = roll;
  const { sites, towns, zones } = data;
  const someSet = () => upTo(sites.length).filter(() => random() < 0.5);
  const compared = (text, relation, limit, values, limits, sizeOf = () => 0) => [
    random() < 0.8
      ? `${text} ${relation} ${limit}`
      : `${limit} ${{ '<=': '>=', '>=': '<=', '==': '==' }[relation]} ${text}`,
    (S) =>
      values(S).flatMap((value, target) => {
        const most = limits(target);
        const size = Math.abs(most) + sizeOf(S);
        return most === undefined
          ? []
          : { '>=': [[value - most, size]], '<=': [[most - value, size]], '==': [[-Math.abs(value - most), size]] }[
              relation
            ];
      }),
  ];
  // A limit that some set reaches exactly is the awkward one.
  const limited = ([text, f, sizeOf], relations) => {
    const reached = f(someSet());
    const limit = Number.isFinite(reached) ? reached * pick([1, 1, 0.8, 1.3]) : between(1, 9);
    return compared(
      text,
      pick(relations),
      limit,
      (S) => [f(S)],
      () => limit,
      sizeOf,
    );
  };
  const counts = (column, groups) => (S) =>
    groups.map((group) => S.filter((item) => sites[item][column] === group).length);
  const any = () => pick(['<=', '<=', '>=', '>=', '==']);
  const linear = ['size', 'cost', 'profit'];
  const kinds = [
    () => limited(draw(linear), ['<=', '>=', '==']),
    () => limited(combined(linear), ['<=', '>=']),
    (column = pick(['zone', 'kind']), limit = between(1, 2)) =>
      compared(
        `each(g.${column})`,
        any(),
        limit,
        counts(column, [...new Set(sites.map((site) => site[column]))]),
        () => limit,
      ),
    () =>
      compared(
        'each(g.zone, of: zones)',
        any(),
        'zones.places',
        counts(
          'zone',
          zones.map(({ id }) => id),
        ),
        (zone) => zones[zone].places,
      ),
    (
      [text, s] = within(),
      [limit, limits] = pick([
        [1, () => 1],
        ['towns.need', (target) => towns[target].need],
      ]),
    ) =>
      compared(
        `each(${text})`,
        pick(['>=', '>=', '>=', '<=']),
        limit,
        (S) => towns.map((_, target) => sum(S.map((item) => s[item][target]))),
        limits,
      ),
    () => limited(draw(names), ['<=', '>=']),
    () => limited(draw(names.filter((name) => !linear.includes(name))), ['<=', '>=']),
    () => limited(combined(names.filter((name) => name !== 'spacing')), ['<=', '>=']),
    ([text, f] = draw(['topics']), share = pick([0.5, 0.6, 1]), all = f(upTo(sites.length))) =>
      all > 0
        ? compared(
            `share(${text})`,
            '>=',
            share,
            (S) => [f(S) / all],
            () => share,
          )
        : kinds[0](),
  ];
  const ruled = [
    (
      [text, values] = rules.byGroup(),
      reached = pick(values(someSet())),
      limit = Number.isFinite(reached) ? reached : 1,
    ) => compared(text, pick(['<=', '>=']), limit, values, () => limit),
    (one = draw(names), other = draw(names)) =>
      compared(
        one[0],
        pick(['<=', '>=']),
        other[0],
        (S) => [one[1](S) - other[1](S)],
        () => 0,
        (S) => rules.sizeOf(one)(S) + rules.sizeOf(other)(S),
      ),
    () => limited(draw(['average', 'picked']), ['<=', '>=', '==']),
  ];
  return () => pick(rules && random() < 0.5 ? ruled : kinds)();
}

export const bestOf = (sets, sign, f) =>
  sets.reduce((one, S) => (one && sign * f(one) >= sign * f(S) ? one : S), undefined);

/** `objectives` and `limited` name the kinds of function that may stand in the objective and in the constraints. */
export function sitingProblem(
  roll,
  { objectives, limited, isPlain = false, hasRules = false, mostConstraints = 3, n = roll.between(3, 8) } = {},
) {
  const { between, random } = roll;
  const data = dataOf(roll, n);
  const [included, excluded] = [random() < 0.2 ? [0] : [], random() < 0.2 ? [n - 1] : []];
  if (included.length > 0 && n > 4 && random() < 0.5) included.push(1);
  const functions = functionsOf(roll, data, included, hasRules);
  const names = objectives ?? functions.names;
  const [objective, f, sizeOf = (S) => Math.abs(f(S))] =
    isPlain || random() < 0.7 ? functions.draw(names) : functions.combined(names);
  const isCost = /^(size|total\(g.cost|total_distance|max_distance)/.test(objective);
  const sense = isCost === random() < 0.85 ? 'minimize' : 'maximize';
  const isSpaced = objective.includes('min_distance');
  const drawn = upTo(between(0, mostConstraints)).map(constraintsOf(roll, data, functions, limited ?? functions.names));
  const needsK = isSpaced || (sense === 'maximize' && drawn.length === 0);
  const k = needsK || random() < 0.5 ? between(included.length + (isSpaced ? 2 : 1), n) : undefined;
  // min_distance takes its number of picks from the limits on size, so it gets no other.
  const constraints = drawn.filter(([text]) => !isSpaced || !/size/.test(text));
  const ids = (items) => `{${items.map((item) => `s${item}`).join(', ')}}`;
  const entries = [
    ...(k === undefined ? [] : [`k = ${k}`]),
    ...constraints.map(([text]) => text),
    ...(included.length > 0 ? [`include = ${ids(included)}`] : []),
    ...(excluded.length > 0 ? [`exclude = ${ids(excluded)}`] : []),
  ];
  const hasGround = /g[.[,]|time/.test([objective, ...entries].join());
  const text = `${data.head}${functions.rules?.head ?? ''}${sense} ${objective}${hasGround ? '' : ' + 0 * total(g.cost)'}${entries.length > 0 ? ` with ${entries.join(', ')}` : ''}\n`;
  /** `free` is an item whose `include` or `exclude` does not count. */
  const meets = (S, tolerance, free?, kept = constraints) =>
    (isSpaced ? S.length === k : S.length <= (k ?? n)) &&
    included.every((item) => item === free || S.includes(item)) &&
    !excluded.some((item) => item !== free && S.includes(item)) &&
    !Number.isNaN(f(S)) &&
    kept.every(([, slacks]) => slacks(S).every(([slack, size]) => slack >= -tolerance * size));
  const sign = sense === 'maximize' ? 1 : -1;
  const among = (allows) => ({
    text,
    n,
    sign,
    f,
    sizeOf,
    best: bestOf(
      subsets(n).filter((S) => allows(S, 0)),
      sign,
      f,
    ),
    meets: (S) => allows(S, 0),
    mayMeet: (S) => allows(S, 1e-11),
  });
  return {
    ...among(meets),
    asking: (options) => `${text.trimEnd()}${entries.length > 0 ? ',' : ' with'} ${options}\n`,
    /** Null for what is no comparison, as it is written. */
    bestWithout(written) {
      const kept = constraints.filter(([text]) => text !== written);
      return kept.length < constraints.length ? among((S, tolerance) => meets(S, tolerance, -1, kept)).best : null;
    },
    deciding: (item, isPicked) => among((S, tolerance) => S.includes(item) === isPicked && meets(S, tolerance, item)),
  };
}

/** Holds an answer's set, value, bound and status to brute force. */
export function expectTrueAnswer(
  { text, sign, f, sizeOf, best, mayMeet },
  { status, selected, value, bound },
  gap = 1e-9,
) {
  if (status === 'infeasible') expect(best, text).toBeUndefined();
  if (status === 'infeasible' || status === 'unknown') return;
  expect(mayMeet(selected), `${text} picked ${selected}`).toBe(true);
  expect(Math.abs(value - f(selected)), text).toBeLessThanOrEqual(1e-11 * sizeOf(selected) + 1e-13);
  if (!best || bound === null) return;
  const allowance =
    (status === 'optimal' ? gap * Math.abs(value) : 0) + 1e-11 * (sizeOf(best) + sizeOf(selected)) + 1e-13;
  expect(sign * bound + allowance, `${text} picked ${selected}, not ${best}`).toBeGreaterThanOrEqual(sign * f(best));
}
