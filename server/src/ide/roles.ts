import { touches } from '../base/diagnostic';
import { memoized } from '../base/lazy';
import { BUILTINS } from '../library';
import type { Analysis } from '../model/analyze';
import type { Definition } from '../model/evaluate';
import { isCloser, isOpener, type Token } from '../syntax/lexer';
import type { Statement } from '../syntax/tree';
import { wordOf } from '../syntax/words';

export type Role =
  'definition' | 'use' | 'builtin' | 'column' | 'id' | 'argument' | 'option' | 'property' | 'problem' | 'unknown';

/** A word and what it is. Words are told by the tokens around them, so that statements which do not parse have them too. */
export interface Occurrence {
  token: Token;
  name: string;
  role: Role;
  statement: Statement;
  definition?: Definition;
}

function occurrencesIn(statement: Statement, scope: Analysis['scope']): Occurrence[] {
  const { tokens } = statement;
  const open: string[] = [];
  let hasIs = false;
  return tokens.flatMap((token, at): Occurrence[] => {
    if (isOpener(token)) open.push(token.kind);
    if (isCloser(token)) open.pop();
    hasIs ||= token.kind === 'is';
    const [previous, next, inside] = [tokens[at - 1]?.kind, tokens[at + 1]?.kind, open.at(-1)];
    const isLabel = previous === '.' || inside === '[' || inside === '{';
    if (token.kind !== 'name' && !(isLabel && (token.kind === 'string' || token.kind === 'number'))) return [];
    const name = wordOf(token).text;
    const known = scope.get(name);
    const definition =
      known && (known.name.start === token.start || known.statement.end <= statement.start) ? known : undefined;
    const role = ((): Role => {
      if (isLabel) return inside === '{' ? 'id' : 'column';
      if (definition?.name.start === token.start) return 'definition';
      if (previous === 'let' || previous === 'ground') return 'unknown';
      if (next === ':') return inside ? 'argument' : 'problem';
      if (!inside && hasIs) return 'property';
      if (!inside && tokens[0].kind === 'maximize' && (previous === 'with' || previous === ',')) return 'option';
      if (BUILTINS.has(name) && (next === '(' || !definition)) return 'builtin';
      return definition ? 'use' : 'unknown';
    })();
    return [
      { token, name, role, statement, definition: role === 'use' || role === 'definition' ? definition : undefined },
    ];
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
