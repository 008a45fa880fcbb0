/** What `ground` and `let` make of their values. */

import { Fault, spanOf } from '../base/diagnostic';
import { deferred } from '../library/environment';
import { originOf } from '../library/origins';
import type { TableValue, Value } from '../library/values';
import type { StatementOf } from '../syntax/tree';
import { requireType } from './arguments';
import type { Evaluator } from './evaluate';

function groundSet(statement: StatementOf<'ground' | 'let'>, evaluator: Evaluator): TableValue | undefined {
  const given = evaluator.evaluate(statement.value);
  if (!given) return undefined;
  requireType(given, 'table', 'ground');
  const table = given.value as TableValue;
  const empty = (hint?: string): Fault =>
    new Fault('empty-table', 'A ground set needs at least one item.', { span: given.span, hint });
  if (table.items.count === 0) throw empty();
  const ids = deferred(evaluator.environment, `unique ${table.key}`, given.span, () => {
    if (table.items.ids().count === 0) throw empty(table.items.keptFrom && 'No row meets the condition.');
    table.items.ids().requireUnique();
    return table.items.ids();
  });
  const ground: TableValue = {
    ...table,
    items: {
      key: table.items.key,
      count: table.items.count,
      keptFrom: table.items.keptFrom,
      name: statement.name.text,
      ids,
    },
  };
  ground.items.ground = ground;
  return ground;
}

function namedValue(statement: StatementOf<'ground' | 'let'>, evaluator: Evaluator): Value | undefined {
  const value = evaluator.evaluate(statement.value)?.value;
  const origin = value?.type === 'function' && originOf(value.formula);
  if (origin) origin.name ??= statement.name.text;
  if (value?.type === 'table' && value.items.name === undefined) {
    Object.assign(value.items, { name: statement.name.text, letKeyword: spanOf(statement.tokens[0]) });
  }
  return value;
}

export const definedValue = (statement: StatementOf<'ground' | 'let'>, evaluator: Evaluator): Value | undefined =>
  (statement.kind === 'ground' ? groundSet : namedValue)(statement, evaluator);
