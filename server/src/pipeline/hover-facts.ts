import { contentKey } from '../base/cache';
import { type Span, unlessFault } from '../base/diagnostic';
import { firstIds } from '../data/ids';
import type { FunctionValue } from '../library/values';
import type { Analysis } from '../model/analyze';
import { classOf, listFacts } from '../theory/facts';
import type { CheckedAssumptions } from './assumptions';
import { type Preview, previewOf } from './preview';

const MOST_IDS = 5000;

export interface FunctionFacts {
  className: string;
  facts: string[];
  rule: string;
}

/** What the editor shows that only the data can tell. */
export interface HoverFacts {
  /** By `factsKey`. */
  functions: Map<string, FunctionFacts>;
  /** Row counts, by the key of the items. */
  counts: Map<string, number>;
  /** The first rows of each named table, by its key. */
  previews: Map<string, Preview>;
  /** The first ids of each ground set, by its name. */
  ids: Map<string, string[]>;
}

/** With no `assume` line, a function's facts follow from its content alone, and stay true through edits elsewhere. */
export const factsKey = ({ assumptions }: Analysis, { key }: FunctionValue, { start, end }: Span): string =>
  assumptions.length === 0 ? `of ${key}` : `at ${start}-${end}`;

export const lastingFacts = ({ functions }: HoverFacts): Map<string, FunctionFacts> =>
  new Map([...functions].filter(([key]) => key.startsWith('of ')));

export function gatherHoverFacts(analysis: Analysis, assumptions: CheckedAssumptions): HoverFacts {
  const { values, scope } = analysis;
  const hoverFacts: HoverFacts = { functions: new Map(), counts: new Map(), previews: new Map(), ids: new Map() };
  // The check has already reported every fault.
  for (const [node, value] of values) {
    unlessFault(() => {
      if (value.type === 'table') hoverFacts.counts.set(value.items.key, value.items.ids().count);
      if (value.type !== 'function') return;
      const [proven, assumed] = [assumptions.proven(value.formula), assumptions.assumed(value.formula)];
      const sure = listFacts(proven);
      hoverFacts.functions.set(factsKey(analysis, value, node), {
        className: classOf(assumed) === classOf(proven) ? classOf(proven) : `${classOf(assumed)} (assumed)`,
        facts: listFacts(assumed).map((fact) => (sure.includes(fact) ? fact : `${fact} (assumed)`)),
        rule: assumed.rule,
      });
    });
  }
  for (const [name, { statement, value }] of scope) {
    if (value?.type !== 'table') continue;
    unlessFault(() =>
      hoverFacts.previews.set(
        value.key,
        analysis.cache.get(contentKey('preview', value.key), () => previewOf(value)),
      ),
    );
    if (statement.kind === 'ground') unlessFault(() => hoverFacts.ids.set(name, firstIds(value.items.ids(), MOST_IDS)));
  }
  return hoverFacts;
}
