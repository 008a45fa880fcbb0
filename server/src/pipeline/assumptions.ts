import { contentKey } from '../base/cache';
import type { Fix } from '../base/diagnostic';
import { attempt, type Diagnostic, Fault, unlessFault } from '../base/diagnostic';
import { count, listed } from '../base/wording';
import { givenIn, prefixesOf } from '../engine/objective';
import { labelOf } from '../library/origins';
import type { Analysis } from '../model/analyze';
import type { Assumption } from '../model/assumptions';
import { inUsersTerms } from '../model/faults';
import { settingText } from '../model/sweep';
import type { Counterexample } from '../theory/claims';
import { followsFrom, PROPERTIES } from '../theory/claims';
import { MOST_ITEMS_TO_VERIFY } from '../theory/exhaustive';
import type { Facts } from '../theory/facts';
import { cornerOf, ratioFormula } from '../theory/ratio';
import { MOST_EVALUATIONS } from '../theory/refutation';
import { type Knowledge, knowledgeFrom } from '../theory/rules';
import type { Refuted } from '../theory/verdict';
import { claimText, examine, type Finding, measuredRatio } from '../theory/verdict';
import { explain } from './counterexample';
import type { AssumptionResult } from './results';

/** What may be relied on, after every `assume` has been checked. */
export interface CheckedAssumptions {
  results: AssumptionResult[];
  isRefuted: boolean;
  verified: Assumption[];
  unrefuted: Assumption[];
  /** From the rules and the verified claims. */
  proven: Knowledge;
  /** From those and the unrefuted claims. */
  assumed: Knowledge;
}

const VERDICTS: Finding['verdict'][] = ['proven', 'verified', 'unrefuted', 'refuted'];

export const assumptionText = (assumption: Assumption): string => `${assumption.name} is ${claimText(assumption)}`;

/** Weaker claims that hold, and then its removal. `known` is what the rules give. */
function fixesFor(assumption: Assumption, { mendedGamma, weaker = [] }: Refuted, known?: Facts): Fix[] {
  const { span, gammaSpan, removal, property } = assumption;
  const isOfRatio = property !== 'monotone' && property !== 'nonnegative';
  const formulas = known && isOfRatio ? known.ratios.flatMap((ratio) => ratioFormula(ratio) ?? []) : [];
  const claims = [...weaker.map(claimText), ...formulas.map((formula) => `local_ratio(${formula})`)];
  return [
    ...(mendedGamma && gammaSpan
      ? [{ title: `Lower γ to ${mendedGamma}`, edits: [{ span: gammaSpan, text: String(mendedGamma) }] }]
      : []),
    ...claims.map((text) => ({ title: `Weaken to ${text}`, edits: [{ span, text }] })),
    { title: `Remove the claim ${claimText(assumption)}`, edits: [{ span: removal, text: '' }] },
  ];
}

export function diagnosticOf(assumption: Assumption, finding: Finding, known?: Facts): Diagnostic | undefined {
  const { name, span, ground, set } = assumption;
  const ids = ground.items.ids();
  if (finding.verdict === 'unrefuted') {
    const why = {
      items: `${count(ids.count)} items are too many to try every case (the most is ${MOST_ITEMS_TO_VERIFY})`,
      work: 'the function is too costly to check in full',
      rounding: 'its terms differ so much in size that rounding seems to hide one',
      noise: "it holds only to within a millionth of the function's values",
    }[finding.obstacle];
    const isLimited = ids.count > MOST_ITEMS_TO_VERIFY && givenIn(assumption.formula, ids.count).length > 0;
    const message = `No counterexample to "${assumptionText(assumption)}" was found${isLimited ? ` within ${MOST_EVALUATIONS} evaluations` : ''}, but ${why}.`;
    return {
      severity: 'info',
      code: 'unproven-assumption',
      message,
      hint: 'A guarantee that rests on it is marked as assumed.',
      span,
    };
  }
  if (finding.verdict !== 'refuted') return undefined;
  const fixes = fixesFor(assumption, finding, known);
  const holding = fixes.flatMap(({ edits: [edit] }) => (edit.span === span ? edit.text : []));
  return {
    severity: 'error',
    code: 'refuted-assumption',
    message: `${set ? `At ${settingText(set)}, ` : ''}${name} is not ${claimText(assumption)}: ${explain(assumption, finding, ids)}`,
    hint: holding.length > 0 ? `What does hold is ${listed(holding, 'or')}.` : undefined,
    span,
    fixes,
  };
}

export function resultOf(assumption: Assumption, finding: Finding): AssumptionResult {
  const { name, property, gamma, span, ground, ratio } = assumption;
  const named = (set: number[]): string[] => set.map(ground.items.ids().at);
  const witness =
    finding.verdict === 'refuted'
      ? { A: named(finding.counterexample.A), B: named(finding.counterexample.B) }
      : undefined;
  return {
    name,
    property,
    gamma: PROPERTIES[property].takesGamma ? gamma : undefined,
    formula: assumption.stated?.formula,
    ratios: 'ratios' in finding ? finding.ratios : undefined,
    verdict: finding.verdict,
    witness,
    set: assumption.set,
    table:
      ratio && ratio.n > 1 ? unlessFault(() => cornerOf(ratio, { k: ratio.n, n: ratio.n, included: 0 })) : undefined,
    start: span.start,
  };
}

export function checkAssumptions(
  { assumptions: written, cache }: Analysis,
  diagnostics: Diagnostic[],
): CheckedAssumptions {
  // Copies, since each gets its ratio here.
  const assumptions = written.map((assumption) => ({ ...assumption }));
  const findings = new Map<Assumption, Finding>();
  const withVerdict = (verdict: Finding['verdict']): Assumption[] =>
    [...findings.keys()].filter((one) => findings.get(one)?.verdict === verdict);
  // A function's parts come before it, so that a rule can build on what was verified of them.
  for (const assumption of [...assumptions].sort((a, b) => a.subject.parts - b.subject.parts)) {
    attempt(diagnostics, assumption.span, () => {
      const { formula, subject, property, gamma, ground, stated } = assumption;
      const ids = ground.items.ids();
      assumption.ratio = stated && { ...stated, n: ids.count };
      const explainFall = (counterexample: Counterexample): string =>
        explain({ formula, property: 'monotone', gamma }, { counterexample }, ids);
      if (unlessFault(() => prefixesOf(formula, ids.count, []).finiteFrom))
        throw new Fault(
          'not-finite',
          `${assumption.name} is infinite with no picks, so nothing can be assumed of it.`,
          {
            hint: 'total_distance is finite where it has a limit.',
          },
        );
      const known = knowledgeFrom(withVerdict('verified').filter((other) => other.formula !== formula))(formula);
      const finding: Finding = followsFrom(known, assumption, ids.count)
        ? { verdict: 'proven' }
        : cache.get(contentKey('assume', subject.key, property, gamma, stated?.key ?? ''), () =>
            inUsersTerms(ids, () => examine(assumption, ids.count, explainFall)),
          );
      if ('ratios' in finding && finding.ratios) assumption.ratio = measuredRatio(finding.ratios);
      findings.set(assumption, finding);
    });
  }
  // A claim that is checked at several values has its weakest verdict, and of equals the first.
  const weakest = new Map<number, [Assumption, Finding]>();
  for (const assumption of assumptions) {
    const [finding, known] = [findings.get(assumption), weakest.get(assumption.span.start)];
    if (finding && (!known || VERDICTS.indexOf(finding.verdict) > VERDICTS.indexOf(known[1].verdict)))
      weakest.set(assumption.span.start, [assumption, finding]);
  }
  for (const [assumption, finding] of weakest.values()) {
    // What mends a claim at one value of a setting may fail at another.
    const isAlone = assumptions.every((other) => other === assumption || other.span.start !== assumption.span.start);
    const shown =
      isAlone || finding.verdict !== 'refuted' ? finding : { ...finding, mendedGamma: undefined, weaker: [] };
    const known = isAlone && finding.verdict === 'refuted' ? knowledgeFrom([])(assumption.formula) : undefined;
    diagnostics.push(...[diagnosticOf(assumption, shown, known) ?? []].flat());
  }
  const [verified, unrefuted] = [withVerdict('verified'), withVerdict('unrefuted')];
  const proven = knowledgeFrom(verified, labelOf);
  return {
    results: [...weakest.values()].map(([assumption, finding]) => resultOf(assumption, finding)),
    isRefuted: withVerdict('refuted').length > 0,
    verified,
    unrefuted,
    proven,
    assumed: unrefuted.length > 0 ? knowledgeFrom([...verified, ...unrefuted], labelOf) : proven,
  };
}
