import type { Span } from '../base/diagnostic';
import type { Value } from '../library/values';
import type { Analysis } from '../model/analyze';
import { type FunctionInsight, type Insights, insightKey } from '../session/insights';
import type { FileResult } from '../session/results';

/** One version of a document: its names and types and, once the slow check has caught up, what that found. */
export interface View {
  analysis: Analysis;
  checked?: FileResult & { insights?: Insights };
  /** From the check of an earlier version: only what its content decides. */
  lasting?: Map<string, FunctionInsight>;
}

/** What is known of the set function that an expression makes. */
export function insightOn(
  { analysis, checked, lasting }: View,
  value: Value | undefined,
  expression: Span,
): FunctionInsight | undefined {
  if (value?.type !== 'function') return undefined;
  return (checked?.insights?.functions ?? lasting)?.get(insightKey(analysis, value, expression));
}
