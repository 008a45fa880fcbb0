import { lazy } from '../base/lazy';
import { sheetOf } from '../data/given';
import type { Batch, Evaluated, GivenFunction, GivenNames, GivenTable } from '../model/given';
import type { Job } from './job';

/** The names that a job is given. `evaluate` reaches the functions, which stay on the caller's thread. */
export function givenNamesOf(
  { tables = [], grounds = [] }: Job,
  evaluate: (name: string, batch: Batch) => Evaluated,
): GivenNames {
  const names = new Map<string, GivenTable | GivenFunction>();
  for (const [name, table] of tables) names.set(name, { id: table.id, sheet: lazy(() => sheetOf(table, name)) });
  for (const [name, ground] of grounds) names.set(name, { ground, evaluate: (batch) => evaluate(name, batch) });
  return names;
}
