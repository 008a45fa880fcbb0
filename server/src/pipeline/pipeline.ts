import type { Diagnostic } from '../base/diagnostic';
import { type Context, supervised } from '../base/work';
import type { TableSource } from '../data/source';
import type { Analysis, AnalysisOptions } from '../model/analyze';
import { parse } from '../syntax/parse';
import { check } from './check';
import { withFailures } from './failures';
import { withFailedFunctions, withHindsight } from './hindsight';
import { gatherHoverFacts, type HoverFacts } from './hover-facts';
import { withIdlePicks } from './idle-picks';
import { loadAndAnalyze } from './load';
import type { FileResult } from './results';
import { run } from './run';
import type { RunOptions } from './run-options';

export interface PipelineOptions extends AnalysisOptions, Omit<RunOptions, 'mode'> {
  mode: 'check' | RunOptions['mode'];
  /** A name, or a place among the file's problems from 0. By default, all of them. */
  problem?: string | number;
  /** Only a check gathers them. */
  wantsHoverFacts?: boolean;
  onAnalyzed?(analysis: Analysis): void;
  onChecked?(): void;
}

export interface PipelineResult extends FileResult {
  hoverFacts?: HoverFacts;
}

/** The steps after loading. They do no I/O, and await nothing. */
export function checkAndRun(analysis: Analysis, options: PipelineOptions): PipelineResult {
  const { mode, problem, answered } = options;
  const checked = check(analysis, {
    wants: ({ name, index, sweep, ground }) =>
      (problem === undefined || problem === name || problem === index) &&
      (answered?.value === undefined ||
        answered.value === (sweep?.isOfK ? Math.min(sweep.value, ground.items.ids().count) : sweep?.value)),
    measures: mode === 'check',
  });
  options.onChecked?.();
  if (mode !== 'check') {
    const ran = withHindsight(run(checked, { ...options, mode }), checked.assumptions);
    const call = { overrides: options.overrides ?? {}, timeLimit: options.timeLimit, time: Date.now() };
    return { ...withFailures(withIdlePicks(ran, analysis)), call };
  }
  const hoverFacts = options.wantsHoverFacts ? gatherHoverFacts(analysis, checked.assumptions) : undefined;
  return { ...withFailures(checked.result), hoverFacts };
}

const changedDataWarnings = ({ loads }: Analysis, source: TableSource): Diagnostic[] =>
  loads
    .filter(({ outline }) => outline && source.hasChanged?.(outline))
    .map(({ request, span }) => {
      const message = `${request.path} changed during the run. This result is for what it held at the start.`;
      return { severity: 'warning', code: 'data-changed', message, span };
    });

/** Loads, analyses, checks and, unless the mode is `check`, runs a text. All its work is done in `context`. */
export async function runPipeline(
  text: string,
  source: TableSource,
  context: Context,
  options: PipelineOptions,
): Promise<PipelineResult> {
  // The caller may be in the middle of another job's work, whose context this one must not inherit.
  await undefined;
  const analysis = await loadAndAnalyze(parse(text), source, context, options);
  options.onAnalyzed?.(analysis);
  const result = withFailedFunctions(
    supervised(context, () => checkAndRun(analysis, options)),
    options.given,
  );
  if (options.mode === 'check') return result;
  return { ...result, diagnostics: [...result.diagnostics, ...changedDataWarnings(analysis, source)] };
}
