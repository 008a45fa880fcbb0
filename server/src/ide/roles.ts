import { touches } from '../base/diagnostic';
import { memoized } from '../base/lazy';
import { BUILTINS } from '../library';
import type { Analysis } from '../model/analyze';
import type { Definition } from '../model/evaluate';
import type { Token } from '../syntax/lexer';
import { wordsOf } from '../syntax/parse';
import type { Construct, WordRole } from '../syntax/roles';
import type { Statement } from '../syntax/tree';
import { wordOf } from '../syntax/words';

export type Role = Exclude<WordRole, 'value' | 'callee'> | 'use' | 'builtin' | 'unknown';

/** A word and what it is: the role that the parser gave it, with names looked up. */
export interface Occurrence {
  token: Token;
  name: string;
  role: Role;
  statement: Statement;
  within?: Construct;
  definition?: Definition;
}

function occurrencesIn(statement: Statement, scope: Analysis['scope']): Occurrence[] {
  return wordsOf(statement).map(({ token, role, within }): Occurrence => {
    const name = wordOf(token).text;
    const as = (found: Role, definition?: Definition): Occurrence => ({
      token,
      name,
      role: found,
      statement,
      within,
      definition,
    });
    if (role !== 'definition' && role !== 'value' && role !== 'callee') return as(role);
    const known = scope.get(name);
    if (known?.name.start === token.start) return as('definition', known);
    if (role === 'definition') return as('unknown');
    const definition = known && known.statement.end <= statement.start ? known : undefined;
    if (BUILTINS.has(name) && (role === 'callee' || !definition)) return as('builtin');
    return as(definition ? 'use' : 'unknown', definition);
  });
}

const known = new WeakMap<Analysis, (statement: Statement) => Occurrence[]>();

export function occurrencesOf(analysis: Analysis, statements = analysis.tree.statements): Occurrence[] {
  if (!known.has(analysis))
    known.set(
      analysis,
      memoized((statement) => occurrencesIn(statement, analysis.scope)),
    );
  return statements.flatMap(known.get(analysis) as (statement: Statement) => Occurrence[]);
}

export function occurrenceAt(analysis: Analysis, offset: number): Occurrence | undefined {
  const statements = analysis.tree.statements.filter((statement) => touches(statement, offset));
  return occurrencesOf(analysis, statements).find(({ token }) => touches(token, offset));
}
