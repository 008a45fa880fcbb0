import { attempt, Fault, type Span, spanOf } from '../base/diagnostic';
import { formatNumber, listed } from '../base/wording';
import type { FunctionValue, TableValue } from '../library/values';
import type { Property, StatementOf } from '../syntax/tree';
import type { Claim, PropertyName } from '../theory/claims';
import { PROPERTIES } from '../theory/claims';
import type { OwnRatio } from '../theory/ratio';
import { requireType, suggest } from './arguments';
import { holdsWhole } from './capacity-rules';
import { numberIn } from './constraints';
import type { Evaluator } from './evaluate';
import { groundedFunction } from './problem';
import { readRatio } from './ratio-formula';

export interface Assumption extends Claim {
  /** The formula of a `local_ratio`, from which the check makes `ratio`. */
  stated?: Omit<OwnRatio, 'n'>;
  /** What to delete to take this claim out. */
  removal: Span;
  name: string;
  span: Span;
  /** Where γ is written, without its brackets. */
  gammaSpan?: Span;
  subject: FunctionValue;
  ground: TableValue;
  /** Where it is the claim at the values that a problem sets. */
  set?: Record<string, number>;
}

function readProperty(
  { name, argument, ...span }: Property,
  evaluator: Evaluator,
): Pick<Assumption, 'property' | 'gamma' | 'span' | 'gammaSpan' | 'stated'> | undefined {
  const known = Object.keys(PROPERTIES);
  if (!known.includes(name.text))
    throw new Fault(
      'unknown-property',
      `There is no property ${name.text}.`,
      suggest(name, known, `The properties are ${listed(known)}.`),
    );
  const property = name.text as PropertyName;
  if (property === 'local_ratio' && argument?.kind === 'group') {
    const stated = readRatio(argument.inner, evaluator);
    return stated && { property, gamma: 1, span, stated };
  }
  if (PROPERTIES[property].takesGamma !== (argument !== undefined)) {
    throw new Fault(
      'bad-argument',
      argument ? `${property} takes no number.` : `${property} needs its γ, as in ${property}(0.5).`,
    );
  }
  if (argument?.kind !== 'group') return { property, gamma: 1, span };
  const given = evaluator.evaluate(argument.inner);
  if (!given) return undefined;
  requireType(given, 'number', property);
  const gamma = numberIn(given) as number;
  if (!(gamma > 0 && gamma <= 1))
    throw new Fault('bad-argument', `γ must be above 0 and at most 1, but it is ${formatNumber(gamma)}.`, {
      span: given.span,
    });
  return { property, gamma, span, gammaSpan: given.span };
}

/** With its comma. The only claim takes its statement along, and the line if nothing else is on it. */
function removalOf({ properties, start, end }: StatementOf<'assume'>, at: number, text: string): Span {
  if (at > 0) return { start: properties[at - 1].end, end: properties[at].end };
  if (properties.length > 1) return { start: properties[0].start, end: properties[1].start };
  const isFirst = start === 0 || text[start - 1] === '\n';
  return { start, end: end + (isFirst ? (/^\r?\n/.exec(text.slice(end, end + 2))?.[0].length ?? 0) : 0) };
}

export function readAssumptions(statement: StatementOf<'assume'>, evaluator: Evaluator): Assumption[] {
  const { name, properties } = statement;
  const { diagnostics } = evaluator.environment;
  const claims = properties.map((property) => attempt(diagnostics, property, () => readProperty(property, evaluator)));
  const value = evaluator.defined(name);
  if (!value) return [];
  const { objective: subject, ground } = groundedFunction({ value, span: spanOf(name) }, 'assume');
  if (holdsWhole(subject.formula))
    throw new Fault(
      'bad-assignment',
      `${name.text} sends its targets whole, so its values are too hard to find for a claim to be checked.`,
      { span: name },
    );
  return claims.flatMap((claim, at) => {
    const removal = removalOf(statement, at, evaluator.tree.text);
    return claim ? [{ ...claim, name: name.text, formula: subject.formula, subject, ground, removal }] : [];
  });
}
