import type { Span } from '../base/diagnostic';
import type { Lazy } from '../base/lazy';
import type { Environment } from '../library/environment';
import type { TableValue, Value } from '../library/values';
import type { Expression, StatementOf } from '../syntax/tree';
import { excerptOf } from '../syntax/words';
import type { Evaluator } from './evaluate';

/** A problem's own text with its names resolved, for whatever speaks of it in the user's words. */
export class Written {
  /** `evaluators` are that of the values which the problem sets, if it sets any, and then the file's own. */
  constructor(
    private readonly evaluators: Evaluator[],
    private readonly statements: Lazy<Span[]>,
  ) {}

  textOf(span: Span): string {
    return excerptOf(this.evaluators[0].tree.text, span, 160);
  }

  valueOf(node: Expression): Value | undefined {
    if (node.kind === 'name') return this.evaluators[0].scope.get(node.name)?.value ?? this.evaluated(node);
    return this.evaluated(node);
  }

  /** What a name stands for, without brackets. A number stays a name, since the problem may set it. */
  resolved(node: Expression): Expression {
    if (node.kind === 'group') return this.resolved(node.inner);
    const { statement, value } = (node.kind === 'name' && this.evaluators[0].scope.get(node.name)) || {};
    const isAbove = statement !== undefined && statement.end <= node.start;
    return isAbove && value?.type !== 'number' ? this.resolved((statement as StatementOf<'let'>).value) : node;
  }

  /** The values of all its expressions, and of those in the definitions that it rests on. */
  values(): Value[] {
    const [own] = this.evaluators.slice(-1);
    return [...own.values.keys()].flatMap((node) => (this.holds(node) && this.valueOf(node)) || []);
  }

  /** The file's named tables, and whether the problem rests on each. */
  tables(): { name: string; table: TableValue; isUsed: boolean; source: string }[] {
    return [...this.evaluators[0].scope].flatMap(([name, { value, statement }]) =>
      value?.type === 'table'
        ? {
            name,
            table: value,
            isUsed: this.holds(statement),
            source: this.textOf((statement as StatementOf<'let'>).value),
          }
        : [],
    );
  }

  /** The tables that calls in the problem make, whether or not they get a name. */
  madeTables(): { table: TableValue; source: string }[] {
    const [own] = this.evaluators.slice(-1);
    return [...own.values.keys()].flatMap((node) => {
      const table = node.kind === 'call' && this.holds(node) ? this.valueOf(node) : undefined;
      return table?.type === 'table' ? { table, source: this.textOf(node) } : [];
    });
  }

  loads(): Environment['loads'] {
    return this.evaluators[0].environment.loads.filter(({ span }) => this.holds(span));
  }

  private evaluated(node: Expression): Value | undefined {
    return this.evaluators.map(({ values }) => values.get(node)).find(Boolean);
  }

  private holds({ start }: Span): boolean {
    return this.statements().some((statement) => statement.start <= start && start < statement.end);
  }
}
