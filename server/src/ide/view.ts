import type { Span } from '../base/diagnostic';
import type { Value } from '../library/values';
import type { Analysis } from '../model/analyze';
import { type FunctionFacts, factsKey, type HoverFacts } from '../pipeline/hover-facts';
import type { FileResult } from '../pipeline/results';

/** One version of a document: its names and types and, once the slow check has caught up, what that found. */
export interface View {
  /** A link to docs/guarantees.md that the editor can follow. */
  guide?: string;
  analysis: Analysis;
  checked?: FileResult & { hoverFacts?: HoverFacts };
  /** From the check of an earlier version: only what its content decides. */
  lasting?: Map<string, FunctionFacts>;
}

/** What is known of the set function that an expression makes. */
export function factsOn(
  { analysis, checked, lasting }: View,
  value: Value | undefined,
  expression: Span,
): FunctionFacts | undefined {
  if (value?.type !== 'function') return undefined;
  return (checked?.hoverFacts?.functions ?? lasting)?.get(factsKey(analysis, value, expression));
}
