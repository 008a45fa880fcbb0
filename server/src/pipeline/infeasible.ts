import { scaleOf } from '../answer/scale';
import type { Span } from '../base/diagnostic';
import { type Diagnostic, spanOf } from '../base/diagnostic';
import {
  capitalized,
  count,
  formatNumber,
  formatNumberDown,
  formatNumberUp,
  listed,
  plural,
  quoted,
  setOfIds,
} from '../base/wording';
import type { AmountsValue, FunctionValue } from '../library/values';
import type { ProblemStatement } from '../model/problem';
import type { StatedConstraint } from '../model/stated-constraint';
import type { Conflict, Reason } from '../solver/conflict';
import type { FeasibleRegion } from '../solver/region';
import { roomText, shortageText } from './too-little';

/** Why a problem has no answer, in the terms of its file. */

function nearestText(
  { distances }: NonNullable<StatedConstraint['targets']>['under'] & {},
  target: number,
  { excluded }: FeasibleRegion,
): string {
  const isExcluded = new Set(excluded);
  const nearest = distances
    .column(target)
    .values.reduce((least, distance, item) => (isExcluded.has(item) ? least : Math.min(least, distance)), Infinity);
  return Number.isFinite(nearest) ? `; the nearest is at ${formatNumber(nearest)}` : '; none reaches it at all';
}

function targetText(
  reason: Reason & { kind: 'target' },
  stated: StatedConstraint,
  region: FeasibleRegion,
  ground: string,
): string {
  const { limit, target, targets } = reason;
  const { targetName, under, areGroups } = stated.targets as NonNullable<StatedConstraint['targets']>;
  const name = quoted(targetName(target));
  const [most, least] = [formatNumber(limit.sign * reason.most, 9), formatNumber(limit.sign * limit.least[target], 9)];
  const others =
    targets > 1
      ? ` ${plural(targets - 1, `other ${areGroups ? 'group' : 'target'} falls`, `other ${areGroups ? 'groups' : 'targets'} fall`)} short too.`
      : '';
  const isBare = region.constraints.length === 1 + Number(region.excluded.length > 0);
  const item = `item of ${ground}${region.excluded.length > 0 ? ' that may be picked' : ''}`;
  if (limit.sign < 0) return `${name} gets at least ${most}, and may have ${least}.${others}`;
  if (!isBare) return `${name} can get at most ${most}, and needs ${least}.${others}`;
  if (stated.isImplied) return `no ${item} reaches ${name}.${others}`;
  if (reason.most === 0 && under?.radius !== undefined)
    return `no ${item} is within ${formatNumber(under.radius)} of ${name}${nearestText(under, target, region)}.${others}`;
  if (reason.most === 0 && areGroups) return `no ${item} is in the group ${name}, which needs ${least}.${others}`;
  return `${name} needs ${least}, and all the items${region.excluded.length > 0 ? ' that may be picked' : ''} together give it ${most}.${others}`;
}

function detailOf({ region, reason }: Conflict, all: StatedConstraint[], ground: string): string | undefined {
  const statedOf = (limit: unknown): StatedConstraint =>
    all.find(({ constraint }) => constraint === limit) as StatedConstraint;
  if (reason.kind === 'target') return targetText(reason, statedOf(reason.limit), region, ground);
  if (reason.kind === 'room') return roomText(reason, region, ground);
  if (reason.kind === 'shortage') return shortageText(reason, statedOf(reason.limit), ground);
  if (reason.kind === 'size' && reason.least === 1 && region.n > 0) return 'no item can be picked at all.';
  if (reason.kind === 'size') {
    const room =
      reason.most === region.n
        ? `${ground} has only ${plural(region.n, 'item')}`
        : `at most ${count(reason.most)} can be made`;
    return `it takes at least ${plural(reason.least, 'pick')}, and ${room}.`;
  }
  const groups = region.constraints.flatMap((limit) => statedOf(limit).group?.name ?? []);
  const own = reason.kind === 'value' ? statedOf(reason.limit).group : undefined;
  if (own && reason.kind === 'value' && reason.most !== undefined) {
    const [name, best, limit] = [quoted(own.name), reason.most * own.factor + 0, formatNumber(own.limit)];
    return own.factor > 0
      ? `${name} can get at most ${formatNumberUp(best)}, and needs ${limit}.`
      : `${name} has at least ${formatNumberDown(best)}, and may have ${limit}.`;
  }
  if (groups.length > 0 && reason.kind === 'search')
    return `${listed(groups.map(quoted))} cannot ${groups.length > 1 ? 'all be within their limits' : 'be within its limit'}.`;
  if (reason.kind !== 'included' || region.included.length === 0) return undefined;
  const measured = statedOf(reason.limit).measure?.(region.included);
  const where = measured?.target === undefined ? '' : ` for ${quoted(measured.target)}`;
  return measured && `the items that must be picked already come to ${formatNumber(measured.value, 12)}${where}.`;
}

const isOfShares = (value: FunctionValue | AmountsValue, n: number): boolean =>
  (value.type === 'amounts' ? value.functions?.scale() : scaleOf(value.formula, n))?.isShare === true;

function hintFor(
  clashing: StatedConstraint[],
  written: number,
  { comparisons, ground }: ProblemStatement,
): string | undefined {
  const reach = clashing.map(({ constraint }) => constraint.reaches).find(Boolean);
  if (reach?.kind === 'transport')
    return `${reach.transport.data.isWhole ? 'Each target must fit whole into one pick. ' : ''}With a limit, total_distance lets some stay unserved, at that cost.`;
  if (reach)
    return `Every target must be in reach of a pick${reach.kind === 'radius' ? '' : ', unless it has a limit or the weight 0'}.`;
  const share = comparisons.find(
    ({ text, limited: { value } }) => text === clashing[0].text && isOfShares(value, ground.items.ids().count),
  );
  if (share?.limit.value.type === 'number' && share.limit.value.value > 1) return 'A share is at most 1: 90% is 0.9.';
  if (clashing.some(({ skipsIncluded }) => skipsIncluded))
    return 'min_distance leaves out the pairs of included items.';
  return written > 1 ? 'Loosen one of them.' : undefined;
}

export function clashOf(
  clash: Conflict,
  all: StatedConstraint[],
  { ground }: ProblemStatement,
): { clashing: StatedConstraint[]; detail?: string } {
  const isIn = ({ constraint }: StatedConstraint): boolean => clash.region.constraints.includes(constraint);
  const restsOnIncluded = all.some((one) => isIn(one) && one.skipsIncluded);
  return {
    clashing: all.filter((one) => isIn(one) || (restsOnIncluded && one.constraint.fixed?.arePicked)),
    detail: detailOf(clash, all, ground.items.name as string),
  };
}

export function infeasibleError(clash: Conflict, problem: ProblemStatement): Diagnostic {
  const { clashing, detail } = clashOf(clash, problem.constraints(), problem);
  // That a mean needs a pick goes without saying beside the constraint on that mean.
  const isInWritten = ({ start, end }: Span): boolean =>
    clashing.some(({ isImplied, span }) => !isImplied && span.start <= start && end <= span.end);
  const named = clashing.filter(
    ({ isImplied, constraint, span }) => !(isImplied && constraint.sizes && isInWritten(span)),
  );
  const texts = [...new Set(named.map(({ text }) => text))];
  const culprit = 'limit' in clash.reason ? clash.reason.limit : undefined;
  const marked =
    clashing.find(({ constraint }) => constraint === culprit) ??
    clashing.findLast(({ isImplied }) => !isImplied) ??
    clashing[0];
  const other = clashing.find(({ span }) => span.start !== marked.span.start);
  const whole =
    texts.length > 1
      ? `No set meets ${listed(texts)} together`
      : `No set ${marked.isImplied ? 'has' : 'meets'} ${texts[0]}`;
  return {
    severity: 'error',
    code: 'infeasible',
    message: detail ? `${whole}: ${detail}` : `${capitalized(whole)}.`,
    hint: hintFor(clashing, texts.length, problem),
    span: marked.span,
    related: other && { span: other.span, message: 'It clashes with this.' },
  };
}

/** For where the constraints allow sets, such as `allowed`, but none has a value. Only `log_det` rules sets out so. */
export function singularError({ statement, ground }: ProblemStatement, allowed: readonly number[]): Diagnostic {
  const example = setOfIds(allowed.map((item) => ground.items.ids().at(item)));
  return {
    severity: 'error',
    code: 'infeasible',
    message: `The matrix of log_det is singular on every set that the constraints allow, such as ${example}.`,
    hint: 'Give log_det a ridge above 0, or ask for fewer picks.',
    span: spanOf(statement.objective),
  };
}

export const nothingFoundError = ({ statement }: ProblemStatement, mode: 'run' | 'solve'): Diagnostic => ({
  severity: 'error',
  code: 'nothing-found',
  message: `${mode === 'run' ? 'Greedy' : 'Solve'} found no set that meets all the constraints, and has not proven that there is none.`,
  hint: mode === 'run' ? 'Solve searches much harder.' : 'Give it more time, or loosen a constraint.',
  span: { start: statement.tokens[0].start, end: statement.tokens[0].end },
});
