import { type Context, poll, supervised } from '../base/work';
import { type DataSource, type Loaded, type Outline, requestKey, type TableSource } from '../data/source';
import type { Sheet } from '../data/table';
import { type Analysis, type AnalysisOptions, analyzeTree } from '../model/analyze';
import type { SyntaxTree } from '../syntax/tree';

/**
 * Awaits a file's tables, and analyses it with them. Analysis works without the tables too, and lists the loads that it
 * met. So a first pass collects them, and nothing here knows how names and arguments are resolved.
 */
export async function loadAndAnalyze(
  tree: SyntaxTree,
  source: TableSource,
  context: Context,
  options: AnalysisOptions,
): Promise<Analysis> {
  const loaded = new Map<string, Loaded>();
  const data: DataSource = {
    outline: (request) => loaded.get(requestKey(request))?.outline,
    sheet: (request) => loaded.get(requestKey(request))?.sheet as Sheet,
  };
  for (;;) {
    const analysis = supervised(context, () => analyzeTree(tree, data, options));
    if (analysis.loads.every(({ outline }) => outline)) return analysis;
    // One at a time, so that progress names one file, and only one is held as bytes.
    for (const { request } of analysis.loads) {
      const key = requestKey(request);
      if (loaded.has(key)) continue;
      supervised(context, poll);
      loaded.set(key, await source.load(request, context));
    }
  }
}

/** By `requestKey`. */
export const outlinesOf = ({ loads }: Analysis): Map<string, Outline> =>
  new Map(loads.flatMap(({ request, outline }) => (outline ? [[requestKey(request), outline]] : [])));
