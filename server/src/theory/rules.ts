import { memoized } from '../base/lazy';
import { formatNumber } from '../base/wording';
import { constantOf, isAbsolute, isLinear, linearForm, operate } from '../engine/objective';
import type { Claim } from './claims';
import {
  type Anchored,
  completed,
  type Draft,
  type Facts,
  type FailedPremise,
  type Formula,
  type Obstacle,
} from './facts';
import { dominates, least, ONE, type Ratio } from './ratio';

/** The composition rules: the facts of an expression, from those of its parts. */

type Conclusion = Omit<Draft, 'formula' | 'name' | 'parts' | 'atEmpty' | 'obstacle'> & {
  failedPremise?: FailedPremise;
};

const isGrowing = ({ monotone, nonnegative }: Facts): boolean => monotone === true && nonnegative === true;

function scaled(facts: Facts, factor: number): Facts {
  if (factor > 0) return facts;
  const { formula, name, parts, rule, modular, atEmpty, nonpositive } = facts;
  return completed({ formula, name, parts, rule, modular, atEmpty: -atEmpty, nonnegative: nonpositive });
}

/** Proposition 1.7: the ratios that hold for a sum, however its terms are grouped. */
function ratiosOfSum(terms: Facts[]): Ratio[] {
  const rising = terms.filter((term) => term.monotone);
  const others = terms.filter((term) => !term.monotone);
  if (rising.some((term) => term.ratios.length === 0)) return [];
  if (others.length === 0) return [least([ONE, ...rising.map((term) => term.ratios[0])])];
  const isSame = (one: Ratio, other: Ratio): boolean => dominates(one, other) && dominates(other, one);
  return others[0].ratios.filter(
    (ratio) =>
      others.every((term) => term.ratios.some((own) => isSame(own, ratio))) &&
      rising.every((term) => dominates(term.ratios[0], ratio)),
  );
}

/** One term may need a warm start, if every other has a ratio without one. */
function anchorsOfSum(terms: Facts[]): Anchored[] {
  if (!terms.every((term) => term.monotone)) return [];
  return terms.flatMap((term) => {
    const [cap] = term.anchored.length > 0 ? ratiosOfSum(terms.filter((other) => other !== term)) : [];
    return cap ? term.anchored.map((anchored) => ({ ...anchored, cap: least([anchored.cap, cap]) })) : [];
  });
}

function failedPremiseOfSum(terms: Facts[], subtracted: Facts | undefined, constant: number): FailedPremise {
  if (subtracted) {
    const hint = subtracted.modular
      ? 'To limit a cost, write it as cost = … and budget = …. Solve also has a bound for value less cost.'
      : 'Add a function that rewards the opposite instead.';
    return {
      message: `subtracting ${subtracted.name} can make the value negative, and every theorem needs f ≥ 0.`,
      hint,
    };
  }
  if (constant < 0) {
    return {
      message: `subtracting ${formatNumber(-constant)} can make the value negative, and every theorem needs f ≥ 0.`,
      hint: 'Leave the number out: it changes no pick.',
    };
  }
  const falling = terms.find((term) => !term.monotone);
  if (!falling)
    return {
      message: 'one warm start cannot serve two products.',
      hint: 'Keep one product, and add the other factors as terms.',
    };
  const other =
    terms.find((term) => term !== falling && ratiosOfSum([falling, term]).length === 0) ??
    terms.find((term) => term !== falling);
  return {
    message: `${falling.name} is not monotone, so what is added to it needs the same γ, or to be monotone with a γ nowhere lower (Proposition 1.7b)${other ? `; ${other.name} is neither` : ''}.`,
    hint: 'Use a monotone function in its place, such as graph_cut with a penalty of at most 0.5.',
  };
}

function sum(parts: Facts[], factors: number[], constant: number): Conclusion {
  const terms = parts.map((part, at) => scaled(part, factors[at]));
  const all = (fact: keyof Facts): boolean => terms.every((term) => term[fact]);
  const only = terms.length === 1 ? terms[0] : undefined;
  const ratios = ratiosOfSum(terms);
  const rule =
    (terms.length === 0 && 'a constant') ||
    (only && factors[0] < 0 && parts[0].nonpositive && only.rule) ||
    (factors.some((factor) => factor < 0) &&
      'a difference keeps submodularity only if what is subtracted is modular') ||
    (only && 'a positive multiple or an added number changes no class') ||
    (all('submodular') && 'a sum of submodular functions is submodular') ||
    (all('monotone') && 'a sum of monotone functions has the smallest γ of its terms (Proposition 1.7a)') ||
    (ratios.length > 0 &&
      'a sum keeps the γ of its terms that are not monotone, if no other is lower (Proposition 1.7b)') ||
    'a sum has the facts that all its terms have';
  return {
    rule,
    nonnegative: all('nonnegative') && constant >= 0,
    monotone: all('monotone'),
    submodular: all('submodular'),
    modular: all('modular'),
    proportional: all('proportional'),
    ratios,
    anchored: anchorsOfSum(terms),
    weak: only?.weak,
    pseudo: only?.pseudo,
    isSize: terms.length > 0 && all('isSize') && constant === 0,
    isDiversity: terms.length > 0 && all('isDiversity') && constant >= 0,
    failedPremise: failedPremiseOfSum(terms, parts[factors.findIndex((factor) => factor < 0)], constant),
  };
}

function anchorsOfProduct(factors: Facts[]): Anchored[] {
  if (!factors.every((factor) => isGrowing(factor) && factor.ratios.length > 0)) return [];
  const inner = least(factors.map((factor) => factor.ratios[0]));
  return factors
    .filter(({ submodular, isDiversity }) => submodular || isDiversity)
    .map(({ formula, ratios, submodular }) => ({
      anchor: formula,
      anchorRatio: ratios[0],
      anchorKind: submodular ? 'submodular' : 'diversity',
      inner,
      cap: ONE,
    }));
}

function product(factors: Facts[]): Conclusion {
  const isSized = factors.some(
    (factor, at) => factor.isSize && factors[1 - at].submodular && factors[1 - at].nonnegative,
  );
  const anchored = anchorsOfProduct(factors);
  const falling = factors.find((factor) => !factor.monotone);
  const needsStart = factors.find((factor) => factor.ratios.length === 0);
  const message =
    (falling && `a product needs monotone factors (Theorem 3.2), and ${falling.name} is not known to be monotone.`) ||
    (needsStart && `one warm start serves only two factors, and ${needsStart.name} already needs one.`) ||
    'a product needs one factor that is submodular or a diversity, for the warm start of Theorem 3.2.';
  return {
    rule:
      (isSized && 'size times a non-negative submodular function (Example 1.6a)') ||
      (anchored.length > 0 &&
        'a product of monotone functions keeps a share ρ of the smaller γ, once one factor has a warm start (Example 1.4)') ||
      'a product of non-negative functions is non-negative, and monotone if both are',
    nonnegative: factors.every((factor) => factor.nonnegative),
    monotone: factors.every(isGrowing),
    ratios: isSized ? [{ kind: 'sized' }] : [],
    anchored,
    failedPremise: {
      message,
      hint: falling ? 'Use a monotone function in its place.' : 'Add the factors instead, or their log1p(…).',
    },
  };
}

/** A concave, increasing map with φ(0) ≥ 0. */
function concave(name: string, inner: Facts): Conclusion {
  const rule = `${name} is concave and increasing, so it keeps the γ of a monotone function`;
  if (isGrowing(inner)) {
    return {
      rule,
      monotone: true,
      nonnegative: true,
      submodular: inner.submodular,
      ratios: inner.ratios,
      anchored: inner.anchored,
    };
  }
  return {
    rule,
    nonnegative: inner.nonnegative,
    failedPremise: {
      message: `${name} keeps a guarantee only for a monotone function, and ${inner.name} is not known to be one.`,
      hint: `${inner.name} has one without it.`,
    },
  };
}

function power(base: Facts, exponent: number | undefined): Conclusion {
  if (exponent === 2) return product([base, base]);
  if (exponent !== undefined && exponent > 0 && exponent < 1)
    return concave(`the power ${formatNumber(exponent)}`, base);
  return {
    rule: 'a positive power of a non-negative function keeps its order',
    nonnegative: base.nonnegative,
    monotone: isGrowing(base) && exponent !== undefined && exponent > 0,
    failedPremise: {
      message: 'only the powers between 0 and 1, and the square, have a known ratio.',
      hint: 'Without the power the best set is the same.',
    },
  };
}

function quotient(top: Facts, bottom: Facts): Conclusion {
  const isMean = bottom.isSize && top.submodular && top.nonnegative;
  return {
    rule: 'a quotient of non-negative functions is non-negative',
    nonnegative: top.nonnegative && bottom.nonnegative,
    failedPremise: isMean
      ? {
          message: 'dividing by size gives a ratio above 1 (Example 1.6b), which Theorem 1.10 does not allow.',
          hint: 'For such a mean the best single item is optimal, unless include or a budget rules it out: write k = 1.',
        }
      : {
          message: 'no theorem covers dividing by a set function.',
          hint: 'Maximize the numerator under a budget instead.',
        },
  };
}

function extremum(operator: 'min' | 'max', parts: Facts[]): Conclusion {
  const capAt = parts.findIndex(({ formula }) => (constantOf(formula) ?? -1) >= 0);
  if (operator === 'min' && capAt >= 0) return concave('min with a number', parts[1 - capAt]);
  return {
    rule: `${operator} is monotone where both its parts are`,
    nonnegative: operator === 'min' ? parts.every((part) => part.nonnegative) : parts.some((part) => part.nonnegative),
    monotone: parts.every((part) => part.monotone),
    failedPremise: {
      message: `the ${operator} of two functions has no known submodularity ratio.`,
      hint: 'Their sum may have one.',
    },
  };
}

const ABSOLUTE: Conclusion = {
  rule: 'an absolute value is never negative',
  nonnegative: true,
  failedPremise: { message: 'an absolute value has no known submodularity ratio.' },
};

function operation(formula: Formula & { kind: 'operation' }, parts: Facts[]): Conclusion {
  const { operator, operands } = formula;
  if (isAbsolute(formula)) return ABSOLUTE;
  if (operator === '*') return product(parts);
  if (operator === '/') return quotient(parts[0], parts[1]);
  if (operator === '^') return power(parts[0], constantOf(operands[1]));
  return operator === 'min' || operator === 'max' ? extremum(operator, parts) : concave(operator, parts[0]);
}

function withClaims(facts: Facts, claims: Claim[]): Facts {
  const claimed = (property: Claim['property']): Claim[] => claims.filter((claim) => claim.property === property);
  const best = (property: Claim['property'], known = 0): number | undefined =>
    Math.max(known, ...claimed(property).map(({ gamma }) => gamma)) || undefined;
  const own = claims.flatMap(({ ratio }) => ratio ?? []);
  return completed({
    ...facts,
    rule: `${facts.rule}; and its assume line`,
    ratios: [...facts.ratios, ...own],
    nonnegative: facts.nonnegative || claimed('nonnegative').length > 0,
    // Only a monotone function is measured.
    monotone: facts.monotone || claimed('monotone').length > 0 || own.some(({ formula }) => formula === undefined),
    submodular: facts.submodular || claimed('submodular').length > 0,
    proportional: facts.proportional || claimed('proportionally_submodular').length > 0,
    weak: best('weakly_submodular', facts.weak),
    pseudo: best('pseudo_submodular', facts.pseudo),
    obstacle: undefined,
  });
}

export type Knowledge = (formula: Formula) => Facts;

/** What the rules give, when these claims are taken as true. */
export function knowledgeFrom(claims: Claim[], nameOf: (formula: Formula) => string = () => 'a function'): Knowledge {
  const claimsOn = memoized((formula: Formula) => claims.filter((claim) => claim.formula === formula));

  const conclude = (
    formula: Formula,
    parts: Facts[],
    atEmpty: number,
    { failedPremise, ...conclusion }: Conclusion,
  ): Facts => {
    // Blame goes to the smallest expression that fails while its parts pass.
    const own: Obstacle | undefined = failedPremise && { ...failedPremise, at: formula };
    return completed({
      ...conclusion,
      formula,
      name: nameOf(formula),
      parts,
      atEmpty,
      obstacle: parts.find((part) => part.obstacle)?.obstacle ?? own,
    });
  };

  const derive = (formula: Formula): Facts => {
    if (formula.kind === 'atom') return conclude(formula, [], formula.state().atEmpty ?? 0, formula.state());
    if (formula.kind === 'operation' && !isLinear(formula)) {
      const parts = formula.operands.map(factsOf);
      return conclude(
        formula,
        parts,
        operate(formula.operator, parts[0].atEmpty, parts[1]?.atEmpty),
        operation(formula, parts),
      );
    }
    const { constant, terms } = linearForm(formula, (node) => claimsOn(node).length > 0);
    const parts = terms.map(([term]) => factsOf(term));
    const factors = terms.map(([, factor]) => factor);
    const atEmpty = parts.reduce((total, part, at) => total + factors[at] * part.atEmpty, constant);
    return conclude(formula, parts, atEmpty, sum(parts, factors, constant));
  };

  const factsOf: Knowledge = memoized((formula) =>
    claimsOn(formula).length > 0 ? withClaims(derive(formula), claimsOn(formula)) : derive(formula),
  );
  return factsOf;
}
