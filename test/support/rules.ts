// The functions and constraints of users' own rules, for `sitingProblem` to draw. Nothing here calls the product.
import { sum, upTo } from './instances';

const GROUPS = 'if_missing(towns.need, 0)';

/** Sums over the towns as [text, the worth of one town, its whole weight]. An infinite one gives NaN. */
function targetSumsOf({ pick }, { towns }, { within, toTowns }) {
  const weight = (target) => towns[target].people + 1;
  const weighted = (call, worth, whole = () => 1) => [
    `${call}, weight: towns.people + 1)`,
    (S, target) => weight(target) * worth(S, target),
    (target) => weight(target) * whole(target),
  ];
  const count = (s, S, target) => sum(S.map((item) => s[item][target]));
  const goalOf = () =>
    pick([
      ['2', () => 2],
      [`1 + ${GROUPS}`, (target) => 1 + (towns[target].need ?? 0)],
    ]);
  const chances = (d, S, target) => 0 - Math.expm1(sum(S.map((item) => Math.log1p(-Math.exp(-d[item][target] / 4)))));
  return {
    covered: ([text, s] = within()) => weighted(`coverage(${text}`, (S, t) => Math.min(1, count(s, S, t))),
    expected: ([text, s] = within()) => weighted(`coverage(0.7 * ${text}`, (S, t) => 1 - 0.3 ** count(s, S, t)),
    uneven: ([text, d] = toTowns()) => weighted(`coverage(exponential(${text}, scale: 4)`, (S, t) => chances(d, S, t)),
    goals: ([text, s] = within(), [goal, of] = goalOf(), part = pick([1, 0.7])) =>
      weighted(`goals_met(${part} * ${text}, goal: ${part} * (${goal})`, (S, t) => Number(count(s, S, t) >= of(t))),
    capped: ([text, s] = within(), [goal, of] = goalOf()) =>
      weighted(`saturated_coverage(0.6 * ${text}, goal: ${goal}`, (S, t) => Math.min(0.6 * count(s, S, t), of(t)), of),
    travel: ([text, d] = toTowns()) =>
      weighted(`total_distance(${text}`, (S, t, nearest = Math.min(...S.map((item) => d[item][t]))) =>
        Number.isFinite(nearest) ? nearest : Number.NaN,
      ),
  };
}

export const RULES = ['picked', 'average', 'overTowns', 'worst', 'fewest', 'outline', 'bonuses', 'gap', 'either'];

/** Further kinds of function as [text, f, the size of its terms], and `byGroup` as [text, the values of a set]. */
export function rulesOf(roll, data, shared) {
  const { pick, between, random } = roll;
  const { sites, towns } = data;
  const { draw, within, points } = shared;
  const all = upTo(towns.length);
  const targetSum = () => pick(Object.values(targetSumsOf(roll, data, shared)))();
  const over =
    (targets, [, worth, whole], isMean) =>
    (S) =>
      sum(targets.map((target) => worth(S, target))) / (isMean ? sum(targets.map(whole)) : 1);
  const written = ([text], isMean) => (isMean ? `mean(${text})` : text);
  const byGroup = (drawn = targetSum(), isMean = random() < 0.6) => {
    const groups = [0, 1, 2].map((need) => all.filter((target) => (towns[target].need ?? 0) === need));
    const parts = groups.filter(({ length }) => length > 0).map((targets) => over(targets, drawn, isMean));
    return [`each(${written(drawn, isMean)}, by: ${GROUPS})`, (S) => parts.map((part) => part(S))];
  };
  const extreme = ([text, values], name = pick(['min', 'max'])) => [
    `${name}(${text})`,
    (S) => Math[name](...values(S)),
  ];
  const links = upTo(sites.length).flatMap((u) =>
    upTo(u).flatMap((v) => (v === u - 1 || random() < 0.4 ? [[u, v, between(-9, 9) / pick([1, 10])]] : [])),
  );
  const sizeOf = ([, f, own]) => own ?? ((S) => Math.abs(f(S)));
  const kinds = {
    picked: (some = upTo(sites.length).filter((item) => item === 1 || random() < 0.4)) => [
      `picked({${some.map((item) => `s${item}`).join(', ')}})`,
      (S) => S.filter((item) => some.includes(item)).length,
    ],
    average: (column = pick(['cost', 'profit'])) => [
      `mean(g.${column})`,
      (S) => sum(S.map((item) => sites[item][column])) / S.length,
      (S) => sum(S.map((item) => Math.abs(sites[item][column]))),
    ],
    overTowns: (drawn = targetSum(), isMean = random() < 0.5) => [written(drawn, isMean), over(all, drawn, isMean)],
    worst: () => extreme(byGroup()),
    fewest: ([text, s] = within()) =>
      extreme(
        pick([
          [`each(0.3 * ${text})`, (S) => all.map((target) => sum(S.map((item) => 0.3 * s[item][target])))],
          [
            'each(g.kind)',
            (S) =>
              [...new Set(sites.map(({ kind }) => kind))].map(
                (kind) => S.filter((item) => sites[item].kind === kind).length,
              ),
          ],
        ]),
      ),
    outline: ([text, s] = within(points(sites, ''))) => [
      `perimeter(${text})`,
      (S) => sum(S.flatMap((u) => upTo(sites.length).map((v) => (S.includes(v) && v !== u ? 0 : s[u][v])))),
    ],
    bonuses: () => [
      'diversity(graph(g, pairs.a, pairs.b, weight: pairs.bonus))',
      (S) => sum(links.map(([u, v, bonus]) => (S.includes(u) && S.includes(v) ? bonus : 0))),
      () => sum(links.map(([, , bonus]) => Math.abs(bonus))),
    ],
    gap: (inner = draw(['cost', 'profit', 'size', 'bonuses', 'average']), aim = between(0, 12)) => [
      `abs(${inner[0]} - ${aim})`,
      (S) => Math.abs(inner[1](S) - aim),
      (S) => aim + sizeOf(inner)(S),
    ],
    either(name = pick(['min', 'max'])) {
      const [one, other] = [0, 1].map(() => draw(['cost', 'profit', 'reached', 'overTowns', 'gap', 'worst']));
      return [
        `${name}(${one[0]}, ${other[0]})`,
        (S) => Math[name](one[1](S), other[1](S)),
        (S) => sizeOf(one)(S) + sizeOf(other)(S),
      ];
    },
  };
  const rows = links.map(([u, v, bonus], at) => `  | p${at} | s${u} | s${v} | ${bonus} |\n`);
  return { kinds, byGroup, sizeOf, head: `let pairs =\n  | id | a | b | bonus |\n${rows.join('')}\n` };
}
