import type { Analysis } from '../model/analyze';
import type { Insights } from '../session/insights';
import type { FileResult } from '../session/results';

/** One version of a document: its names and types and, once the slow check has caught up, what that found. */
export interface View {
  analysis: Analysis;
  checked?: FileResult & { insights?: Insights };
}
