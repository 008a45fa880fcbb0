import { attempt, type Span } from '../base/diagnostic';
import { memoized } from '../base/lazy';
import type { DataWarning } from '../library/environment';
import { numberValue } from '../library/values';
import type { StatementOf } from '../syntax/tree';
import { definedValue } from './definitions';
import type { Definition, Evaluator } from './evaluate';

/** These definitions, and all that they are made from. */
export function definitionsUnder(uses: Iterable<Definition>): Set<Definition> {
  const needed = new Set(uses);
  for (const definition of needed) for (const used of definition.uses) needed.add(used);
  return needed;
}

/** A file's names where some numbers have other values. What is made from those is made again, and the rest is shared. */
export class Variant {
  readonly evaluator: Evaluator;
  /** They bear only on the problems that have these values. */
  readonly warnings: DataWarning[] = [];
  /** The statements that were read again. What was found in them at the file's own values does not hold here. */
  readonly restated: Span[] = [];

  constructor(
    private readonly base: Evaluator,
    readonly set: Record<string, number>,
  ) {
    this.evaluator = base.beside({ ...base.environment, warnings: this.warnings });
  }

  readonly isChanged: (definition: Definition) => boolean = memoized(
    ({ name, uses }: Definition): boolean => Object.hasOwn(this.set, name.text) || uses.some(this.isChanged),
  );

  /** Gives its evaluator these definitions of the file, at its own values. */
  define(uses: Iterable<Definition>): void {
    const { scope, environment } = this.evaluator;
    const needed = definitionsUnder(uses);
    const earlier = new Map(scope);
    // Each statement sees only the names above it.
    scope.clear();
    for (const [name, definition] of this.base.scope) {
      const known = earlier.get(name) ?? definition;
      if (known !== definition || !needed.has(definition) || !this.isChanged(definition)) {
        scope.set(name, known);
        continue;
      }
      const statement = definition.statement as StatementOf<'ground' | 'let'>;
      const value = Object.hasOwn(this.set, name)
        ? numberValue(this.set[name])
        : definition.value &&
          attempt(environment.diagnostics, statement, () => definedValue(statement, this.evaluator));
      scope.set(name, { ...definition, value });
      this.restated.push(statement);
    }
  }
}
