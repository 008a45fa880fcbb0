/** Where a function with a capacity may stand. A problem has one assignment, and so at most one such function. */

import { Fault, type Span } from '../base/diagnostic';
import type { Matrix } from '../engine/matrices/matrix';
import { sourceOfPairs } from '../engine/matrices/reach';
import { isLinear, writtenNodes } from '../engine/objective';
import { type Environment, warn } from '../library/environment';
import { originOf, sourceOf } from '../library/origins';
import type { FunctionValue, MatrixData, Service, Spanned } from '../library/values';
import type { Formula } from '../theory/facts';
import type { WrittenConstraint } from './comparisons';

const capacitiesIn = (root: Formula): Formula[] =>
  writtenNodes(root).filter((node) => sourceOf(node)?.service?.capacity && node.kind === 'atom');

const isWhole = (node: Formula): boolean => sourceOf(node)?.service?.capacity?.isWhole === true;

export const holdsWhole = (root: Formula): boolean => capacitiesIn(root).some(isWhole);

/** Whether a better assignment never lowers `sign` times the formula. It reads no data, as a mean's divisor would. */
function gainsByAssignment(node: Formula, sign: number): boolean {
  if (!holdsWhole(node)) return true;
  if (node.kind !== 'operation') return sign >= 0;
  const [left, right] = node.operands;
  if (sourceOf(node)?.meanOf) return gainsByAssignment(left, sign);
  if (node.operator === 'negate') return gainsByAssignment(left, -sign);
  if (node.operator === '+' || node.operator === '-')
    return gainsByAssignment(left, sign) && gainsByAssignment(right, node.operator === '+' ? sign : -sign);
  const [number, other] = right?.kind === 'constant' ? [right, left] : [left, right];
  // The divisor of a share is not written anywhere, and is the function's own value on all the items.
  if (number.kind !== 'constant' || !originOf(number) || !isLinear(node)) return false;
  return gainsByAssignment(other, sign * Math.sign(number.value));
}

export function requireOneAssignment(
  sense: 'maximize' | 'minimize',
  objective: Spanned<FunctionValue>,
  comparisons: WrittenConstraint[],
  shown: Spanned<FunctionValue>[] = [],
): void {
  const limited = comparisons.flatMap(({ limited: { value, span }, relation }) =>
    value.type === 'function' ? { value, span, sign: relation === '>=' ? 1 : -1 } : [],
  );
  const pushed = [{ ...objective, sign: sense === 'maximize' ? 1 : -1 }, ...limited];
  const [first] = pushed.flatMap(({ value }) => capacitiesIn(value.formula));
  for (const { value, span } of [...pushed, ...shown]) {
    const other = capacitiesIn(value.formula).find((node) => !first || sourceOf(node)?.key !== sourceOf(first)?.key);
    if (!other) continue;
    const firstSpan = first && originOf(first)?.span;
    throw new Fault(
      'second-capacity',
      first
        ? 'This is a second function with a capacity, but a problem has one assignment.'
        : 'This has a capacity, but the problem assigns its targets without one.',
      {
        span,
        hint: first
          ? 'Keep one, and name it wherever it is needed.'
          : 'Give the capacity to the objective, or leave it out here.',
        related: firstSpan && { span: firstSpan, message: 'This is the first.' },
      },
    );
  }
  const misplaced = pushed.find(({ value, sign }) => !gainsByAssignment(value.formula, sign));
  if (misplaced)
    throw new Fault(
      'bad-assignment',
      'With assign: "whole", a function may stand only where a better assignment helps.',
      {
        span: misplaced.span,
        hint: 'That is in sums, multiples and mean(…): a cost where less is better, and a benefit where more is.',
      },
    );
}

const distancesOf = ({ matrix, under }: MatrixData): Matrix => sourceOfPairs(under?.distances ?? matrix);

function haveSameDistances(one: Service, other: Service): boolean {
  const keysOf = ({ geometry: { points, targets } }: Service): string => `${points?.key} ${targets?.key}`;
  const hasPoints = one.geometry.points !== undefined;
  return (hasPoints && keysOf(one) === keysOf(other)) || distancesOf(one.data()) === distancesOf(other.data());
}

/** `max_distance(km) <= 17` beside a capacity reads as if nobody were sent farther. */
export function warnOfNearest(environment: Environment, site: Span, parts: WrittenConstraint['limited'][]): void {
  const services = parts.flatMap(({ value, span }) => {
    const nodes = value.type === 'function' ? writtenNodes(value.formula) : [];
    const own = value.type === 'function' ? nodes.map((node) => sourceOf(node)?.service) : [value.service];
    return own.flatMap((service) => (service ? { service, span, key: value.key } : []));
  });
  const assigned = services.find(({ service }) => service.capacity);
  for (const [at, { service, span, key }] of services.entries()) {
    if (!assigned || service.capacity) continue;
    warn(environment, [key, assigned.key, String(at)], site, {
      code: 'nearest-not-assigned',
      span,
      find: () =>
        haveSameDistances(service, assigned.service)
          ? {
              message: 'This measures to the nearest pick, but a full pick sends people farther.',
              hint: 'To limit how far anyone is sent, give total_distance a radius.',
            }
          : undefined,
    });
  }
}
