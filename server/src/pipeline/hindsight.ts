import { attempt, unlessFault } from '../base/diagnostic';
import type { GivenNames } from '../model/given';
import { Refutation } from '../theory/refutation';
import type { Finding } from '../theory/verdict';
import { type CheckedAssumptions, diagnosticOf, resultOf } from './assumptions';
import { withoutGuarantee } from './check';
import type { FileResult } from './results';

/** What a run has shown of the given functions, beyond its answers. */

/** A function may have failed where its value could be done without. That is still an error. */
export function withFailedFunctions<Result extends FileResult>(result: Result, given: GivenNames | undefined): Result {
  const diagnostics = [...result.diagnostics];
  for (const one of given?.values() ?? []) {
    attempt(diagnostics, { start: 0, end: 0 }, () => {
      if ('fault' in one) throw one.fault;
    });
  }
  return { ...result, diagnostics };
}

/** A run sees far more values than the check did. If they refute an assumption, the picks stay and their guarantee goes. */
export function withHindsight(result: FileResult, { unrefuted }: CheckedAssumptions): FileResult {
  let { diagnostics, assumptions, problems } = result;
  for (const assumption of unrefuted) {
    const { formula, ground, span } = assumption;
    const n = ground.items.ids().count;
    const given = formula.kind === 'atom' && formula.load(n).given;
    const counterexample = given && unlessFault(() => new Refutation(assumption, n).among(given.suspects()));
    if (!counterexample) continue;
    const finding: Finding = { verdict: 'refuted', counterexample };
    diagnostics = diagnostics.map((one) =>
      one.code === 'unproven-assumption' && one.span.start === span.start
        ? (diagnosticOf(assumption, finding) ?? one)
        : one,
    );
    assumptions = assumptions.map((one) => (one.start === span.start ? resultOf(assumption, finding) : one));
    problems = problems.map((one) =>
      one.guarantee.assumed.length > 0 ? withoutGuarantee(one, 'the run has refuted an assumption.') : one,
    );
  }
  return { ...result, diagnostics, assumptions, problems };
}
