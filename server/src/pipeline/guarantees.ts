import { contentKey } from '../base/cache';
import { type Diagnostic, type Fix, insertAt, spanOf, unlessFault } from '../base/diagnostic';
import { lineBreakOf } from '../base/lines';
import { givenIn, writtenNodes } from '../engine/objective';
import { originOf } from '../library/origins';
import type { Analysis } from '../model/analyze';
import type { ProblemStatement } from '../model/problem';
import { settingText } from '../model/sweep';
import type { Sense } from '../syntax/tree';
import { followsFrom } from '../theory/claims';
import type { Facts, Formula, Obstacle } from '../theory/facts';
import { planFor } from '../theory/guarantee';
import { isRandom } from '../theory/method';
import type { Guarantee, ProblemShape } from '../theory/plan';
import { type Knowledge, knowledgeFrom } from '../theory/rules';
import type { StatedClaim } from '../theory/verdict';
import { claimText, measureClaims } from '../theory/verdict';
import { assumptionText, type CheckedAssumptions } from './assumptions';
import type { GuaranteeResult } from './results';

const MOST_SCHEDULE_POINTS = 200;
const MOST_GAMMAS = 1000;

export interface Reasoned<Plan> {
  plan: Plan;
  factsOf: Knowledge;
  assumed: string[];
}

/** The objective and the functions in the constraints, as they are written. */
export const formulasOf = ({ objective, comparisons }: ProblemStatement): Formula[] => [
  objective.formula,
  ...comparisons.flatMap(({ limited: { value } }) => (value.type === 'function' ? [value.formula] : [])),
];

/** Plans with what is proven and with what is assumed, and relies on the assumptions only where they gain something. */
export function reasonAbout<Plan extends { guarantees: Guarantee[] }>(
  problem: ProblemStatement,
  assumptions: CheckedAssumptions,
  planWith: (factsOf: Knowledge) => Plan,
): Reasoned<Plan> {
  const ratioOf = (plan: Plan): number => plan.guarantees[0]?.ratio ?? 0;
  const proven = planWith(assumptions.proven);
  const nodes = new Set(formulasOf(problem).flatMap((formula) => writtenNodes(formula)));
  const relevant = assumptions.unrefuted.filter(({ formula }) => nodes.has(formula));
  const hopeful = relevant.length > 0 ? planWith(assumptions.assumed) : proven;
  if (ratioOf(proven) > 0 && ratioOf(proven) >= ratioOf(hopeful))
    return { plan: proven, factsOf: assumptions.proven, assumed: [] };
  let needed = relevant;
  for (const claim of relevant) {
    const others = needed.filter((other) => other !== claim);
    if (ratioOf(planWith(knowledgeFrom([...assumptions.verified, ...others]))) >= ratioOf(hopeful)) needed = others;
  }
  return { plan: hopeful, factsOf: assumptions.assumed, assumed: needed.map(assumptionText) };
}

function chainOf(root: Facts): GuaranteeResult['chain'] {
  const seen = new Set<Facts>();
  const visit = (facts: Facts): void => {
    if (seen.has(facts) || facts.formula.kind === 'constant') return;
    facts.parts.forEach(visit);
    seen.add(facts);
  };
  visit(root);
  return [...seen].map(({ name, rule }) => ({ expression: name, rule }));
}

export function describeGuarantee(
  sense: Sense,
  guarantees: Guarantee[],
  facts: Facts,
  assumed: string[],
  obstacle?: Obstacle,
): GuaranteeResult {
  const [best] = guarantees;
  const schedule = best?.schedule ?? [];
  const table = best?.table?.();
  const stride = Math.ceil(schedule.length / MOST_SCHEDULE_POINTS);
  const isShown = (step: number): boolean =>
    step % stride === 0 || step === schedule.length - 1 || (schedule[step] > 0 && !schedule[step - 1]);
  return {
    sense,
    bounds: guarantees
      .filter(({ theorem }, at) => guarantees.findIndex((other) => other.theorem === theorem) === at)
      .map(({ theorem, ratio, derivation, limit }) => ({ theorem, ratio, derivation, limit })),
    isOnAverage: best !== undefined && isRandom(best.method) && best.ratio < 1,
    assumed: best ? assumed : [],
    schedule: schedule.flatMap((gamma, step): [number, number][] => (isShown(step) ? [[step + 1, gamma]] : [])),
    gammas:
      ['1.10', '2.3', '2.7', '3.1'].includes(best?.theorem) && schedule.length <= MOST_GAMMAS ? schedule : undefined,
    table: table && new Set(table.rows.flat()).size > 1 ? table : undefined,
    conditional: [],
    chain: chainOf(facts),
    failedPremise: obstacle && { message: obstacle.message, hint: obstacle.hint },
  };
}

/** For a function of few items: an `assume` line with the facts that it does have, if they give more than `known`. */
export function measuring(
  problem: ProblemStatement,
  shape: ProblemShape,
  assumptions: CheckedAssumptions,
  { cache, scope, tree }: Analysis,
  known: number,
): GuaranteeResult['measuring'] {
  const { objective, ground, statement } = problem;
  const { formula } = objective;
  const n = ground.items.ids().count;
  if (problem.variant || (assumptions.proven(formula).submodular && known > 0) || givenIn(formula, n).length > 0)
    return undefined;
  // A value that is not finite on some set is the run's to report, if it ever meets that set.
  const ways = cache.get(
    contentKey('measured', objective.key),
    () => unlessFault(() => measureClaims(formula, n)) ?? [],
  );
  let [claims, ratio]: [StatedClaim[], number] = [[], known];
  for (const way of ways) {
    const hoped = knowledgeFrom([...assumptions.verified, ...way.map((claim) => ({ ...claim, formula }))]);
    const figure = planFor(hoped(formula), shape, hoped).guarantees[0]?.ratio ?? 0;
    // Only a gain that shows in the figure's three places is worth a line.
    if (figure > 0 && (ratio === 0 || figure > ratio + 0.001)) [claims, ratio] = [way, figure];
  }
  if (claims.length === 0) return undefined;
  const written = statement.objective;
  const lineBreak = lineBreakOf(tree.text);
  const isNamed = written.kind === 'name';
  let name = isNamed ? written.name : 'objective';
  for (let copy = 2; !isNamed && scope.has(name); copy++) name = `objective${copy}`;
  const news = claims.filter((claim) => !followsFrom(assumptions.proven(formula), { ...claim, formula }, n));
  const assume = `assume ${name} is ${news.map(claimText).join(', ')}`;
  const definition = isNamed ? '' : `let ${name} = ${tree.text.slice(written.start, written.end)}${lineBreak}`;
  const edits = [
    insertAt(statement.start, definition + assume + lineBreak),
    ...(isNamed ? [] : [{ span: spanOf(written), text: name }]),
  ];
  return { ratio, fix: { title: `Add: ${assume}`, edits }, span: spanOf(statement) };
}

export function noGuaranteeWarning(
  obstacle: Obstacle,
  problem: ProblemStatement,
  assumptions: CheckedAssumptions,
  fix: Fix | undefined,
): Diagnostic {
  const measured = fix && `On these few items the facts can be measured. ${fix.title}.`;
  // Where the function is sound and only this problem's options are not, the fault is not in its definition.
  const isSound = !assumptions.assumed(problem.objective.formula).obstacle;
  return {
    severity: 'warning',
    code: 'no-guarantee',
    message: `No guarantee${problem.variant ? ` at ${settingText(problem.variant.set)}` : ''}: ${obstacle.message}`,
    hint: [obstacle.hint, measured].filter(Boolean).join(' ') || undefined,
    span: (isSound ? undefined : originOf(obstacle.at)?.span) ?? spanOf(problem.statement.objective),
    fixes: fix && [fix],
  };
}
