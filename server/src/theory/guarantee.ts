import { count, figure, ratioDown } from '../base/wording';
import { type Method, warmSteps } from '../engine/algorithms/method';
import { labelOf, linearForm } from '../engine/objective';
import type { Facts, Formula, Gap, Shortfall } from './facts';
import { gammaText, PROPORTIONAL, ratioAt } from './ratio';
import type { Knowledge } from './rules';
import * as theorems from './theorems';

/** A problem, restated on the items that `include` and `exclude` leave. */
export interface Setting {
  n: number;
  k: number;
  isRandomized: boolean;
  hasIncluded: boolean;
  /** No item can join the included ones. */
  isDecided: boolean;
  hasQuota: boolean;
  hasBudget: boolean;
  /** Under a budget: k allows fewer items than the money does. */
  canKBind: boolean;
}

/** A figure that is true of `method`, at this k and n. */
export interface Figure {
  method: Method;
  theorem: string;
  ratio: number;
  /** The formula, with this problem's numbers. */
  working: string;
  schedule?: theorems.Schedule;
  /** Theorem 3.2's figure as k grows. */
  limit?: number;
}

export interface Guarantee {
  /** What "Run greedy" runs. */
  method: Method;
  /** All that hold for the method, the best first. */
  figures: Figure[];
  /** Why there are none. */
  gap?: Gap;
  /** Proposition 3.3, for runs that are sure to pick so many items. */
  conditional: { picks: number; ratio: number }[];
}

const sumText = (schedule: theorems.Schedule): string => figure(theorems.sumOfSchedule(schedule), 4);

function monotoneFigures(
  { ratios: [ratio], proportional, submodular }: Facts,
  { k, n }: Setting,
  method: Method,
): Figure[] {
  if (!ratio) return [];
  const schedule = theorems.monotoneSchedule(ratio, k, n);
  const isFlat = schedule[0] === schedule[k - 1];
  const product = isFlat ? `1 − (1 − ${gammaText(schedule[0])}/${k})^${k}` : `1 − Π(1 − γᵢ/${k})`;
  const figures: Figure[] = [
    { method, schedule, theorem: '2.3', ratio: theorems.productFigure(schedule, k), working: product },
    {
      method,
      schedule,
      theorem: '1.10',
      ratio: theorems.exponentialFigure(schedule, k),
      working: `1 − exp(−Σγᵢ/k) = 1 − exp(−${sumText(schedule)}/${k})`,
    },
  ];
  if (proportional && !submodular) {
    const own = theorems.monotoneSchedule(PROPORTIONAL, k, n);
    figures.push({
      method,
      schedule: own,
      theorem: '3.1',
      ratio: theorems.productFigure(own, k),
      working: `1 − Π(1 − γᵢ/${k}), with the γ of Example 1.3`,
    });
  }
  return figures;
}

function warmFigures({ anchored }: Facts, { k, n, isRandomized }: Setting): Figure[] {
  return anchored.map((product) => {
    const { alpha, rho, schedule } = theorems.warmStart(product, k, n);
    const below = product.anchorKind === 'submodular' ? 1 : 5;
    return {
      method: { name: isRandomized ? 'warm_randomized_greedy' : 'warm_greedy', anchor: product.anchor },
      theorem: '3.2',
      ratio: theorems.productFigure(schedule, k),
      working: `with α = ${ratioDown(alpha)} and ρ = α/(${below} + α) = ${ratioDown(rho)}, 1 − Π(1 − ργᵢ/${k}) over the last ${count(k - warmSteps(k))} steps`,
      schedule,
      limit: theorems.warmStartLimit(product),
    };
  });
}

function generalFigures(
  { ratios, atEmpty, weak, pseudo }: Facts,
  { k, hasIncluded }: Setting,
  method: Method,
): Figure[] {
  const figures = ratios.flatMap((ratio): Figure[] => {
    const schedule = theorems.generalSchedule(ratio, k, atEmpty === 0 && !hasIncluded);
    const sum = sumText(schedule);
    return [
      {
        method,
        schedule,
        theorem: '2.7',
        ratio: theorems.sharperGeneralFigure(schedule, k),
        working: `(1 − 1/k)^(k−1) · Σγᵢ/k = (1 − 1/${k})^${k - 1} · ${sum}/${k}`,
      },
      {
        method,
        schedule,
        theorem: '1.10',
        ratio: theorems.generalFigure(schedule, k),
        working: `Σγᵢ/(e·k) = ${sum}/(e·${k})`,
      },
    ];
  });
  if (weak)
    figures.push({
      method,
      theorem: '1.9',
      ratio: theorems.weakFigure(weak, k),
      working: `${weak} · (1 − 1/(${weak}·${k}))^${k - 1}`,
    });
  if (pseudo)
    figures.push({
      method,
      theorem: '1.9',
      ratio: theorems.pseudoFigure(pseudo, k),
      working: `${pseudo} · (1 − ${pseudo}/${k})^${k - 1}`,
    });
  return figures;
}

function constrainedFigures(
  { monotone, submodular }: Facts,
  { hasBudget, hasQuota, canKBind }: Setting,
  method: Method,
): Figure[] {
  if (!monotone || !submodular) return [];
  if (!hasBudget)
    return [
      {
        method,
        theorem: 'Fisher, Nemhauser and Wolsey 1978',
        ratio: theorems.QUOTA_FIGURE,
        working: 'for greedy under quotas, ½',
      },
    ];
  if (hasQuota || canKBind) return [];
  return [
    {
      method,
      theorem: 'Khuller, Moss and Naor 1999',
      ratio: theorems.BUDGET_FIGURE,
      working: 'for greedy under a budget, ½ (1 − 1/e)',
    },
  ];
}

/** Why facts that would do for some problem do not for this one. */
function shortfallOf(facts: Facts, { k, hasBudget, hasQuota, isRandomized }: Setting): Shortfall {
  const name = labelOf(facts.formula);
  if ((hasBudget || hasQuota) && !(facts.monotone && facts.submodular)) {
    return {
      message: `under ${hasBudget ? 'a budget' : 'quotas'} the theorems need a monotone submodular function, and ${name} is not known to be one.`,
    };
  }
  if (hasBudget) {
    const other = hasQuota ? 'quotas' : 'a k that can bind';
    return {
      message: `no theorem here covers a budget together with ${other}.`,
      hint: 'Either alone has a guarantee, and Solve still bounds the optimum.',
    };
  }
  if (!isRandomized && !facts.monotone) {
    return {
      message: `"greedy" needs a monotone function, and ${name} is not known to be one.`,
      hint: 'The default, "randomized_greedy", does not.',
    };
  }
  if (facts.weak)
    return {
      message: `Theorem 1.9 needs γ·k > 1, and here it is ${figure(facts.weak * k)}.`,
      hint: 'Claim a larger γ, if one holds.',
    };
  return { message: `the ratio of ${name} is 0 at every step that this k and n allow.` };
}

const bestFirst = (figures: Figure[]): Figure[] =>
  figures
    .filter(({ ratio }) => ratio > 0)
    .sort((a, b) => (Math.abs(a.ratio - b.ratio) < 1e-14 * a.ratio ? 0 : b.ratio - a.ratio));

/** Chooses the algorithm for "Run greedy", and gives every figure that is true of it. */
export function guaranteeFor(facts: Facts, setting: Setting): Guarantee {
  const { k, hasBudget, hasQuota, isRandomized, isDecided, hasIncluded } = setting;
  const isConstrained = hasBudget || hasQuota;
  const plain: Method = {
    name: hasBudget ? 'budgeted_greedy' : isRandomized && !hasQuota ? 'randomized_greedy' : 'greedy',
  };
  const exact = (working: string): Figure => ({ method: plain, theorem: 'exact', ratio: 1, working });

  const candidates: Figure[] = [];
  if (isDecided) candidates.push(exact('no other item can be added'));
  else if (facts.nonnegative && isConstrained) candidates.push(...constrainedFigures(facts, setting, plain));
  else if (facts.nonnegative) {
    if (facts.monotone) candidates.push(...monotoneFigures(facts, setting, plain), ...warmFigures(facts, setting));
    else if (isRandomized) candidates.push(...generalFigures(facts, setting, plain));
    if (k === 1) candidates.push(exact('with one pick, the best item is taken'));
  }

  const ranked = bestFirst(candidates);
  const method = ranked[0]?.method ?? plain;
  const figures = ranked.filter(
    (one, at) => one.method === method && ranked.findIndex((other) => other.theorem === one.theorem) === at,
  );
  const [rising] = facts.ratios.filter((ratio) => ratioAt(ratio, 1, k) < ratioAt(ratio, 2, k));
  const isConditional =
    figures.length > 0 && !facts.monotone && !isConstrained && rising && facts.atEmpty === 0 && !hasIncluded;
  return {
    method,
    figures,
    gap: figures.length > 0 ? undefined : (facts.gap ?? { ...shortfallOf(facts, setting), at: facts.formula }),
    conditional: isConditional
      ? [Math.ceil(k / 2), k].map((picks) => ({ picks, ratio: theorems.conditionalFigure(rising, k, picks) }))
      : [],
  };
}

/** The split baseline, where the whole objective is a product of two monotone functions. */
function splitFigures(facts: Facts, k: number, factsOf: Knowledge): Figure[] {
  const { constant, terms } = linearForm(facts.formula);
  const [product, factor] = terms.length === 1 ? terms[0] : [];
  if (product?.kind !== 'operation' || constant < 0 || !(Number(factor) > 0)) return [];
  const [left, right] = product.operands;
  const isSquare = product.operator === '^' && right.kind === 'constant' && right.value === 2;
  if (!isSquare && product.operator !== '*') return [];
  const factors = [left, isSquare ? left : right].map(factsOf);
  if (!factors.every((one) => one.monotone && one.nonnegative && one.ratios.length > 0)) return [];
  return [factors, [...factors].reverse()].map(([first, second]) => ({
    method: { name: 'split_greedy', factors: [first.formula, second.formula] },
    theorem: 'split',
    ratio: theorems.splitFigure(first.ratios[0], second.ratios[0], k),
    working: 'for greedy on each factor with half of the picks, α_f · α_g',
  }));
}

/** Where the objective is a monotone function with a constant ratio, less a modular cost ≥ 0. */
export function valueLessCost(
  { formula }: Facts,
  { n, hasBudget, hasQuota }: Setting,
  factsOf: Knowledge,
): (Method & { name: 'distorted_greedy' }) | undefined {
  const { constant, terms } = linearForm(formula);
  const [costs, worths] = [terms.filter(([, factor]) => factor < 0), terms.filter(([, factor]) => factor > 0)];
  const isCost = ([term]: [Formula, number]): boolean =>
    factsOf(term).modular === true && factsOf(term).monotone === true;
  const isWorth = ([term]: [Formula, number]): boolean =>
    factsOf(term).monotone === true && factsOf(term).nonnegative === true && factsOf(term).ratios.length > 0;
  if (
    hasBudget ||
    hasQuota ||
    constant < 0 ||
    costs.length === 0 ||
    worths.length === 0 ||
    !costs.every(isCost) ||
    !worths.every(isWorth)
  )
    return undefined;
  const gamma = Math.min(...worths.map(([term]) => ratioAt(factsOf(term).ratios[0], 0, n)));
  const { origin } = formula;
  const worth = worths
    .map(
      ([term, value]): Formula => ({
        kind: 'operation',
        operator: '*',
        operands: [{ kind: 'constant', value, origin }, term],
        origin,
      }),
    )
    .reduce((sum, term) => ({ kind: 'operation', operator: '+', operands: [sum, term], origin }));
  return gamma > 0 ? { name: 'distorted_greedy', worth, gamma } : undefined;
}

/** Every greedy algorithm that applies, for Solve to start from, and the figures that hold for them. */
export function startsFor(
  facts: Facts,
  setting: Setting,
  factsOf: Knowledge,
): { methods: Method[]; figures: Figure[] } {
  const isPlain = !setting.hasBudget && !setting.hasQuota && !setting.isDecided;
  const guarantees = [false, ...(isPlain ? [true] : [])].map((isRandomized) =>
    guaranteeFor(facts, { ...setting, isRandomized }),
  );
  const split = isPlain ? bestFirst(splitFigures(facts, setting.k, factsOf)).slice(0, 1) : [];
  const distorted = isPlain ? valueLessCost(facts, setting, factsOf) : undefined;
  const planned = [...guarantees, ...split].map(({ method }) => method);
  const unplanned = (isPlain ? (['greedy', 'randomized_greedy'] as const) : []).filter(
    (name) => !planned.some((method) => method.name === name),
  );
  return {
    methods: [...planned, ...unplanned.map((name) => ({ name })), ...(distorted ? [distorted] : [])],
    figures: bestFirst([...guarantees.flatMap(({ figures }) => figures), ...split]),
  };
}
