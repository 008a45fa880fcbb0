import { contentKey } from '../base/cache';
import { type Diagnostic, type Fix, fullMessage, insertAt, spanOf, unlessFault } from '../base/diagnostic';
import { lineBreakOf } from '../base/lines';
import { isRandom } from '../engine/algorithms/method';
import { labelOf, writtenNodes } from '../engine/objective';
import type { Analysis } from '../model/analyze';
import type { Problem } from '../model/problem';
import type { Facts, Gap } from '../theory/facts';
import { type Figure, guaranteeFor, type Setting } from '../theory/guarantee';
import { type Knowledge, knowledgeFrom } from '../theory/rules';
import { claimText, measureClaims } from '../theory/verdict';
import { assumptionText, type Beliefs } from './assumptions';
import type { GuaranteeResult } from './results';

const MOST_SCHEDULE_POINTS = 200;

export interface Reasoned<Plan> {
  plan: Plan;
  factsOf: Knowledge;
  assumed: string[];
}

/** Plans with what is proven and with what is assumed, and relies on the assumptions only where they gain something. */
export function reasonAbout<Plan extends { figures: Figure[] }>(
  problem: Problem,
  beliefs: Beliefs,
  planWith: (factsOf: Knowledge) => Plan,
): Reasoned<Plan> {
  const ratioOf = (plan: Plan): number => plan.figures[0]?.ratio ?? 0;
  const proven = planWith(beliefs.proven);
  const nodes = new Set(writtenNodes(problem.objective.formula));
  const relevant = beliefs.unrefuted.filter(({ formula }) => nodes.has(formula));
  const hopeful = relevant.length > 0 ? planWith(beliefs.assumed) : proven;
  if (ratioOf(proven) > 0 && ratioOf(proven) >= ratioOf(hopeful))
    return { plan: proven, factsOf: beliefs.proven, assumed: [] };
  let needed = relevant;
  for (const claim of relevant) {
    const others = needed.filter((other) => other !== claim);
    if (ratioOf(planWith(knowledgeFrom([...beliefs.verified, ...others]))) >= ratioOf(hopeful)) needed = others;
  }
  return { plan: hopeful, factsOf: beliefs.assumed, assumed: needed.map(assumptionText) };
}

function chainOf(root: Facts): GuaranteeResult['chain'] {
  const seen = new Set<Facts>();
  const visit = (facts: Facts): void => {
    if (seen.has(facts) || facts.formula.kind === 'constant') return;
    facts.parts.forEach(visit);
    seen.add(facts);
  };
  visit(root);
  return [...seen].map(({ formula, rule }) => ({ expression: labelOf(formula), rule }));
}

export function describeGuarantee(figures: Figure[], facts: Facts, assumed: string[], gap?: Gap): GuaranteeResult {
  const [best] = figures;
  const schedule = best?.schedule ?? [];
  const stride = Math.ceil(schedule.length / MOST_SCHEDULE_POINTS);
  const isShown = (step: number): boolean =>
    step % stride === 0 || step === schedule.length - 1 || (schedule[step] > 0 && !schedule[step - 1]);
  return {
    figures: figures
      .filter(({ theorem }, at) => figures.findIndex((other) => other.theorem === theorem) === at)
      .map(({ theorem, ratio, working, limit }) => ({ theorem, ratio, working, limit })),
    isOnAverage: best !== undefined && isRandom(best.method) && best.ratio < 1,
    assumed: best ? assumed : [],
    schedule: schedule.flatMap((gamma, step): [number, number][] => (isShown(step) ? [[step + 1, gamma]] : [])),
    conditional: [],
    chain: chainOf(facts),
    shortfall: gap && fullMessage(gap),
  };
}

/** For a function of few items: an `assume` line with the facts that it does have, if they give a guarantee. */
function measuredFix(
  problem: Problem,
  setting: Setting,
  beliefs: Beliefs,
  { cache, scope, tree }: Analysis,
): Fix | undefined {
  const { objective, ground, statement } = problem;
  const { formula } = objective;
  // A value that is not finite on some set is the run's to report, if it ever meets that set.
  const claims = cache.get(
    contentKey('measured', objective.key),
    () => unlessFault(() => measureClaims(formula, ground.items.ids())) ?? [],
  );
  const hoped = knowledgeFrom([...beliefs.verified, ...claims.map((claim) => ({ ...claim, formula }))]);
  if (claims.length === 0 || guaranteeFor(hoped(formula), setting).figures.length === 0) return undefined;

  const written = statement.objective;
  const lineBreak = lineBreakOf(tree.text);
  const isNamed = written.kind === 'name';
  let name = isNamed ? written.name : 'objective';
  for (let copy = 2; !isNamed && scope.has(name); copy++) name = `objective${copy}`;
  const assume = `assume ${name} is ${claims.map(claimText).join(', ')}`;
  const definition = isNamed ? '' : `let ${name} = ${tree.text.slice(written.start, written.end)}${lineBreak}`;
  const edits = [
    insertAt(statement.start, definition + assume + lineBreak),
    ...(isNamed ? [] : [{ span: spanOf(written), text: name }]),
  ];
  return { title: `Add: ${assume}`, edits };
}

export function noGuaranteeWarning(
  gap: Gap,
  problem: Problem,
  setting: Setting,
  beliefs: Beliefs,
  analysis: Analysis,
  measures: boolean,
): Diagnostic {
  const fix = measures ? measuredFix(problem, setting, beliefs, analysis) : undefined;
  const measured = fix && `On these few items the facts can be measured. ${fix.title}.`;
  // Where the function is sound and only this problem's options are not, the fault is not in its definition.
  const isSound = !beliefs.assumed(problem.objective.formula).gap;
  return {
    severity: 'warning',
    code: 'no-guarantee',
    message: `No guarantee: ${gap.message}`,
    hint: [gap.hint, measured].filter(Boolean).join(' ') || undefined,
    span: isSound ? spanOf(problem.statement.objective) : gap.at.origin.span,
    fixes: fix && [fix],
  };
}
