import { contentKey } from '../base/cache';
import { attempt, type Diagnostic, Fault, unlessFault } from '../base/diagnostic';
import { count } from '../base/wording';
import { givenIn, prefixesOf } from '../engine/objective';
import { labelOf } from '../library/origins';
import type { Analysis } from '../model/analyze';
import type { Assumption } from '../model/assumptions';
import { inUsersTerms } from '../model/faults';
import { settingText } from '../model/sweep';
import { followsFrom, PROPERTIES } from '../theory/claims';
import { MOST_ITEMS_TO_VERIFY } from '../theory/exhaustive';
import { MOST_EVALUATIONS } from '../theory/refutation';
import { type Knowledge, knowledgeFrom } from '../theory/rules';
import { claimText, examine, type Finding } from '../theory/verdict';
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

export function diagnosticOf(assumption: Assumption, finding: Finding): Diagnostic | undefined {
  const { name, span, gammaSpan, ground, set } = assumption;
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
  const { counterexample, mendedGamma } = finding;
  const fixes =
    mendedGamma && gammaSpan
      ? [{ title: `Lower γ to ${mendedGamma}`, edits: [{ span: gammaSpan, text: String(mendedGamma) }] }]
      : [];
  return {
    severity: 'error',
    code: 'refuted-assumption',
    message: `${set ? `At ${settingText(set)}, ` : ''}${name} is not ${claimText(assumption)}: ${explain(assumption, counterexample, ids)}`,
    span,
    fixes,
  };
}

export function resultOf(assumption: Assumption, finding: Finding): AssumptionResult {
  const { name, property, gamma, span, ground } = assumption;
  const named = (set: number[]): string[] => set.map(ground.items.ids().at);
  const witness =
    finding.verdict === 'refuted'
      ? { A: named(finding.counterexample.A), B: named(finding.counterexample.B) }
      : undefined;
  return {
    name,
    property,
    gamma: PROPERTIES[property].takesGamma ? gamma : undefined,
    verdict: finding.verdict,
    witness,
    set: assumption.set,
    start: span.start,
  };
}

export function checkAssumptions({ assumptions, cache }: Analysis, diagnostics: Diagnostic[]): CheckedAssumptions {
  const findings = new Map<Assumption, Finding>();
  const withVerdict = (verdict: Finding['verdict']): Assumption[] =>
    [...findings.keys()].filter((one) => findings.get(one)?.verdict === verdict);
  // A function's parts come before it, so that a rule can build on what was verified of them.
  for (const assumption of [...assumptions].sort((a, b) => a.subject.parts - b.subject.parts)) {
    attempt(diagnostics, assumption.span, () => {
      const { formula, subject, property, gamma, ground } = assumption;
      const ids = ground.items.ids();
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
        : cache.get(contentKey('assume', subject.key, property, gamma), () =>
            inUsersTerms(ids, () => examine(assumption, ids.count)),
          );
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
  for (const [assumption, finding] of weakest.values())
    diagnostics.push(...[diagnosticOf(assumption, finding) ?? []].flat());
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
