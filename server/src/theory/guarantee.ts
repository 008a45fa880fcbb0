import { count, formatNumber, ratioDown } from '../base/wording';
import { constantNode, linearForm, operationNode } from '../engine/objective';
import type { Facts, FailedPremise, Formula } from './facts';
import { isRandom, type Method, warmSteps } from './method';
import { planOutsidePaper, SOLVE_HINT } from './outside-paper';
import { type Guarantee, isSizeOnly, type Plan, type ProblemShape } from './plan';
import type { Ratio, RatioTable } from './ratio';
import { afterIncluded, cornerOf, gammaText, leastOver, ownRatioIn, PROPORTIONAL, ratioAt } from './ratio';
import type { Knowledge } from './rules';
import * as theorems from './theorems';

const sumText = (schedule: theorems.Schedule): string => formatNumber(theorems.sumOfSchedule(schedule), 4);

function monotoneGuarantees(
  { ratios: [ratio], proportional, submodular }: Facts,
  { k, n, included }: ProblemShape,
  method: Method,
): Guarantee[] {
  if (!ratio) return [];
  const schedule = theorems.monotoneSchedule(afterIncluded(ratio, included, n), k, n);
  const table = (): RatioTable => cornerOf(ratio, { k, n, included });
  const isFlat = schedule.every((gamma) => gamma === schedule[0]);
  const product = isFlat ? `1 − (1 − ${gammaText(schedule[0])}/${k})^${k}` : `1 − Π(1 − γᵢ/${k})`;
  const guarantees: Guarantee[] = [
    { method, schedule, table, theorem: '2.3', ratio: theorems.productGuarantee(schedule, k), derivation: product },
    {
      method,
      schedule,
      theorem: '1.10',
      ratio: theorems.exponentialGuarantee(schedule, k),
      derivation: `1 − exp(−Σγᵢ/k) = 1 − exp(−${sumText(schedule)}/${k})`,
    },
  ];
  if (proportional && !submodular) {
    const own = theorems.monotoneSchedule(PROPORTIONAL, k, n);
    guarantees.push({
      method,
      schedule: own,
      theorem: '3.1',
      ratio: theorems.productGuarantee(own, k),
      derivation: `1 − Π(1 − γᵢ/${k}), with the γ of Example 1.3`,
    });
  }
  return guarantees;
}

function warmGuarantees({ anchored }: Facts, { k, n, included, isRandomized }: ProblemShape): Guarantee[] {
  return anchored.map((product) => {
    const [anchorRatio, inner, cap] = [product.anchorRatio, product.inner, product.cap].map((ratio) =>
      afterIncluded(ratio, included, n),
    );
    const { alpha, rho, schedule } = theorems.warmStart({ ...product, anchorRatio, inner, cap }, k, n);
    const below = product.anchorKind === 'submodular' ? 1 : 5;
    return {
      method: { name: isRandomized ? 'warm_randomized_greedy' : 'warm_greedy', anchor: product.anchor },
      theorem: '3.2',
      ratio: theorems.productGuarantee(schedule, k),
      derivation: `with α = ${ratioDown(alpha)} and ρ = α/(${below} + α) = ${ratioDown(rho)}, 1 − Π(1 − ργᵢ/${k}) over the last ${count(k - warmSteps(k))} steps`,
      schedule,
      limit: theorems.warmStartLimit(product),
    };
  });
}

function generalGuarantees(
  { ratios, atEmpty, weak, pseudo }: Facts,
  { k, n, included }: ProblemShape,
  method: Method,
): Guarantee[] {
  const guarantees = ratios.flatMap((ratio): Guarantee[] => {
    const schedule = theorems.generalSchedule(afterIncluded(ratio, included, n), k, atEmpty === 0 && included === 0);
    const table = (): RatioTable => cornerOf(ratio, { k, n, included });
    const sum = sumText(schedule);
    return [
      {
        method,
        schedule,
        table,
        theorem: '2.7',
        ratio: theorems.sharperGeneralGuarantee(schedule, k),
        derivation: `(1 − 1/k)^(k−1) · Σγᵢ/k = (1 − 1/${k})^${k - 1} · ${sum}/${k}`,
      },
      {
        method,
        schedule,
        theorem: '1.10',
        ratio: theorems.generalGuarantee(schedule, k),
        derivation: `Σγᵢ/(e·k) = ${sum}/(e·${k})`,
      },
    ];
  });
  if (weak)
    guarantees.push({
      method,
      theorem: '1.9',
      ratio: theorems.weakGuarantee(weak, k),
      derivation: `${weak} · (1 − 1/(${weak}·${k}))^${k - 1}`,
    });
  if (pseudo)
    guarantees.push({
      method,
      theorem: '1.9',
      ratio: theorems.pseudoGuarantee(pseudo, k),
      derivation: `${pseudo} · (1 − ${pseudo}/${k})^${k - 1}`,
    });
  return guarantees;
}

function constrainedGuarantees(
  { monotone, submodular }: Facts,
  { hasBudget, quotas, hasOtherConstraints, hasSizeFloor, included, hasExcluded, canKBind }: ProblemShape,
  method: Method,
): Guarantee[] {
  if (!monotone || !submodular || hasOtherConstraints || hasSizeFloor) return [];
  if (quotas > 1 && (included > 0 || hasExcluded)) return [];
  if (!hasBudget)
    return [
      {
        method,
        theorem: 'Fisher, Nemhauser and Wolsey 1978',
        ratio: theorems.quotaGuarantee(quotas),
        derivation:
          quotas === 1 ? 'for greedy under quotas, ½' : `for greedy under ${quotas} groupings, 1/(${quotas} + 1)`,
      },
    ];
  if (quotas > 0 || canKBind) return [];
  return [
    {
      method,
      theorem: 'Khuller, Moss and Naor 1999',
      ratio: theorems.BUDGET_GUARANTEE,
      derivation: 'for greedy under a budget, ½ (1 − 1/e)',
    },
  ];
}

/** Why facts that would do for some problem do not for this one. */
function failedPremiseOf(
  facts: Facts,
  { k, hasBudget, quotas, hasOtherConstraints, hasSizeFloor, isRandomized }: ProblemShape,
): FailedPremise {
  const [{ name }, hasQuota] = [facts, quotas > 0];
  if (hasOtherConstraints || (hasSizeFloor && (hasBudget || hasQuota)))
    return { message: 'no theorem here covers these constraints together.', hint: SOLVE_HINT };
  if (hasSizeFloor && !facts.monotone)
    return {
      message: `a least number of picks keeps a guarantee only for a monotone function, and ${name} is not known to be one.`,
    };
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
  if (hasQuota) return { message: 'the theorem for several groupings does not cover include and exclude.' };
  if (!isRandomized && !facts.monotone) {
    return {
      message: `"greedy" needs a monotone function, and ${name} is not known to be one.`,
      hint: 'The default, "randomized_greedy", does not.',
    };
  }
  if (facts.weak)
    return {
      message: `Theorem 1.9 needs γ·k > 1, and here it is ${formatNumber(facts.weak * k)}.`,
      hint: 'Claim a larger γ, if one holds.',
    };
  return { message: `the ratio of ${name} is 0 at every step that this k and n allow.` };
}

const bestFirst = (guarantees: Guarantee[]): Guarantee[] =>
  guarantees
    .filter(({ ratio }) => ratio > 0)
    .sort((a, b) => (Math.abs(a.ratio - b.ratio) < 1e-14 * a.ratio ? 0 : b.ratio - a.ratio));

/** Chooses the algorithm for "Run greedy", and gives every figure that is true of it. `facts` are of what is maximized. */
export function planFor(facts: Facts, shape: ProblemShape, factsOf: Knowledge): Plan {
  const own = shape.isDecided && !shape.assignsWhole ? undefined : planOutsidePaper(facts, shape, factsOf);
  if (own) return own;
  const { k, hasBudget, isRandomized, isDecided, included, hasSizeFloor, isInPaper } = shape;
  // Filling the places that are left loses nothing of a monotone function.
  const isConstrained = !isSizeOnly(shape) || (hasSizeFloor && !facts.monotone);
  const plain: Method = {
    name: hasBudget ? 'budgeted_greedy' : isRandomized && !isConstrained ? 'randomized_greedy' : 'greedy',
  };
  const exact = (derivation: string): Guarantee => ({ method: plain, theorem: 'exact', ratio: 1, derivation });

  const candidates: Guarantee[] = [];
  if (isDecided) candidates.push(exact('no other item can be added'));
  else if (facts.nonnegative && isConstrained) candidates.push(...constrainedGuarantees(facts, shape, plain));
  else if (facts.nonnegative) {
    if (facts.monotone) candidates.push(...monotoneGuarantees(facts, shape, plain), ...warmGuarantees(facts, shape));
    else if (isRandomized) candidates.push(...generalGuarantees(facts, shape, plain));
    if (k === 1) candidates.push(exact('with one pick, the best item is taken'));
  }

  const ranked = bestFirst(candidates);
  const method = ranked[0]?.method ?? (isInPaper ? plain : { name: 'greedy', meetsFirst: true });
  const guarantees = ranked.filter(
    (one, at) => one.method === method && ranked.findIndex((other) => other.theorem === one.theorem) === at,
  );
  const [rising] = facts.ratios.filter((ratio) => !ownRatioIn(ratio) && ratioAt(ratio, 1, k) < ratioAt(ratio, 2, k));
  const isConditional =
    guarantees.length > 0 && !facts.monotone && !isConstrained && rising && facts.atEmpty === 0 && included === 0;
  return {
    method,
    guarantees,
    obstacle:
      guarantees.length > 0 ? undefined : (facts.obstacle ?? { ...failedPremiseOf(facts, shape), at: facts.formula }),
    conditional: isConditional
      ? [Math.ceil(k / 2), k].map((picks) => ({ picks, ratio: theorems.conditionalGuarantee(rising, k, picks) }))
      : [],
  };
}

/** The split baseline, where the whole objective is a product of two monotone functions. */
function splitGuarantees(facts: Facts, { k, n, included }: ProblemShape, factsOf: Knowledge): Guarantee[] {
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
    ratio: theorems.splitGuarantee(
      afterIncluded(first.ratios[0], included, n),
      afterIncluded(second.ratios[0], included, n),
      k,
    ),
    derivation: 'for greedy on each factor with half of the picks, α_f · α_g',
  }));
}

/** Where the objective is a monotone function with a constant ratio, less a modular cost ≥ 0. */
export function valueLessCost(
  { formula }: Facts,
  shape: ProblemShape,
  factsOf: Knowledge,
): (Method & { name: 'distorted_greedy' }) | undefined {
  const { constant, terms } = linearForm(formula);
  const [costs, scores] = [terms.filter(([, factor]) => factor < 0), terms.filter(([, factor]) => factor > 0)];
  const isCost = ([term]: [Formula, number]): boolean =>
    factsOf(term).modular === true && factsOf(term).monotone === true;
  const isWorth = ([term]: [Formula, number]): boolean =>
    factsOf(term).monotone === true && factsOf(term).nonnegative === true && factsOf(term).ratios.length > 0;
  if (
    !isSizeOnly(shape) ||
    !shape.isInPaper ||
    constant < 0 ||
    costs.length === 0 ||
    scores.length === 0 ||
    !costs.every(isCost) ||
    !scores.every(isWorth)
  )
    return undefined;
  const { k, n, included } = shape;
  const leastOf = (ratio: Ratio): number =>
    ownRatioIn(ratio) ? leastOver(afterIncluded(ratio, included, n), () => k)(0, k) : ratioAt(ratio, 0, n);
  const gamma = Math.min(...scores.map(([term]) => leastOf(factsOf(term).ratios[0])));
  const worth = scores
    .map(([term, factor]): Formula => operationNode('*', constantNode(factor), term))
    .reduce((sum, term) => operationNode('+', sum, term));
  return gamma > 0 ? { name: 'distorted_greedy', worth, gamma } : undefined;
}

/** Every greedy algorithm that applies, for Solve to start from, and the guarantees that hold for them. */
export function startsFor(
  facts: Facts,
  shape: ProblemShape,
  factsOf: Knowledge,
): { methods: Method[]; guarantees: Guarantee[] } {
  const hasFigure = isRandom(planFor(facts, { ...shape, isRandomized: true }, factsOf).method);
  const isPlain = isSizeOnly(shape) && !shape.isDecided && (shape.isInPaper || hasFigure);
  const guarantees = [false, ...(isPlain ? [true] : [])].map((isRandomized) =>
    planFor(facts, { ...shape, isRandomized }, factsOf),
  );
  const split = isPlain ? bestFirst(splitGuarantees(facts, shape, factsOf)).slice(0, 1) : [];
  const distorted = isPlain ? valueLessCost(facts, shape, factsOf) : undefined;
  const planned = [...guarantees, ...split].map(({ method }) => method);
  const unplanned = (isPlain ? (['greedy', 'randomized_greedy'] as const) : []).filter(
    (name) => !planned.some((method) => method.name === name),
  );
  return {
    methods: [...planned, ...unplanned.map((name) => ({ name })), ...(distorted ? [distorted] : [])],
    guarantees: bestFirst([...guarantees.flatMap(({ guarantees }) => guarantees), ...split]),
  };
}
