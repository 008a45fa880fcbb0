/** What a problem asks about its answer. None of it changes the answer. */

import { Fault, type Span, spanOf } from '../base/diagnostic';
import { type Lazy, lazy } from '../base/lazy';
import { listedIds } from '../data/ids';
import { onItems } from '../library/functions/picked';
import { notGround } from '../library/operators';
import { positionsOf } from '../library/tables/positions';
import { type FunctionValue, type Spanned, type TableValue, tableOfIds } from '../library/values';
import type { StatementOf } from '../syntax/tree';
import { excerptOf } from '../syntax/words';
import type { Settings } from './constraints';
import type { Overrides } from './options';

export interface Questions {
  /** Today's plan, in the ground set's order. */
  baseline: Lazy<number[] | undefined>;
  shown: (Spanned<FunctionValue> & { expression: string })[];
  /** The items whose decisions are to be reversed, in the ground set's order. */
  why: Lazy<number[]>;
  /** Whether each pick is among them too. */
  whyPicks: boolean;
}

function asTable(ids: string[], span: Span): Spanned {
  const listed = lazy(() =>
    listedIds(
      ids.map((id) => id.trim().normalize()),
      (row) => ({ words: `Item ${row + 1}` }),
    ),
  );
  return { value: tableOfIds(JSON.stringify(ids), span, listed, ids.length), span };
}

export function readQuestions(
  statement: StatementOf<'problem'>,
  text: string,
  { baseline, why }: Settings,
  figures: Spanned<FunctionValue>[],
  { items }: TableValue,
  overrides: Overrides,
): Questions {
  const shown = figures.map(({ value, span }) => {
    if (value.items && !value.items.ground) throw notGround(value.items, span, items);
    if (value.items && value.items !== items)
      throw new Fault('mixed-grounds', `This is about ${value.items.name}, but the problem picks from ${items.name}.`, {
        span,
      });
    return { value: onItems(value, items), span, expression: excerptOf(text, span, 160) };
  });
  const inOrder = (given: Spanned | undefined): number[] => positionsOf(given, items).sort((a, b) => a - b);
  const asked = overrides.why ? asTable(overrides.why, spanOf(statement.tokens[0])) : why;
  return {
    baseline: lazy(() => baseline && inOrder(baseline)),
    shown,
    why: lazy(() => inOrder(asked)),
    whyPicks: overrides.whyPicks === true,
  };
}
