import { attempt, type Diagnostic, spanOf } from '../base/diagnostic';
import { LIMITS, mebibytes } from '../base/limits';
import { grammar } from './grammar';
import { endsValue, isCloser, isOpener, isStatementKeyword, type Token, tokenize } from './lexer';
import { describeMistake, foreignWith, meantKeyword } from './mistakes';
import type { ParsedWord } from './roles';
import { isProblem, type Statement, type StatementBody, type SyntaxTree, type Word } from './tree';
import { wordOf } from './words';

/** Cuts the tokens into statements before parsing, so that no mistake reaches past its own. */
function splitStatements(tokens: Token[], text: string): Token[][] {
  const statements: Token[][] = [];
  let depth = 0;
  tokens.forEach((token, at) => {
    const [previous, next, current] = [tokens[at - 1], tokens[at + 1], statements.at(-1)];
    const followsValue = depth <= 0 && previous !== undefined && endsValue(previous);
    const isKeyword = isStatementKeyword(token);
    const followsList = depth <= 0 && previous?.kind === ',';
    const isInProblem = current !== undefined && isProblem({ tokens: current });
    const leadsLine = token.kind === 'name' && token.startsLine && !(isInProblem && foreignWith(token, text));
    const lacksKeyword = leadsLine && followsValue && (next?.kind === 'name' || (next?.kind === '=' && !isInProblem));
    const isSet = isInProblem && followsList && token.image === 'set';
    const isMisspelt =
      leadsLine &&
      !isSet &&
      (followsValue || followsList) &&
      (next?.kind === 'name' || next?.kind === 'number') &&
      !next.startsLine &&
      meantKeyword(token) !== undefined;
    if (!current || lacksKeyword || isMisspelt || (isKeyword && (token.startsLine || followsValue || followsList))) {
      statements.push([token]);
      depth = 0;
    } else {
      current.push(token);
    }
    depth += Number(isOpener(token)) - Number(isCloser(token));
  });
  return statements;
}

function nameInBroken(tokens: Token[]): Word | undefined {
  const [first, second] = tokens;
  if (isProblem({ tokens }) || first.kind === 'assume') return undefined;
  if (first.kind === 'name' && second?.kind === '=') return wordOf(first);
  return second?.kind === 'name' && !second.startsLine ? wordOf(second) : undefined;
}

function parseStatement(tokens: Token[], text: string, diagnostics: Diagnostic[]): Statement {
  const span = spanOf(tokens[0], tokens.at(-1));
  let words: ParsedWord[] | undefined;
  const body = attempt(diagnostics, span, (): StatementBody | undefined => {
    grammar().read(tokens, text);
    const [error] = grammar().errors;
    if (!error) {
      words = grammar().words;
      return grammar().finished;
    }
    diagnostics.push(describeMistake(error, tokens, text));
    // Stray text on a later line leaves a definition usable.
    const isWhole = (error.token as Token).startsLine && !isProblem({ tokens });
    return isWhole ? grammar().finished : undefined;
  });
  return Object.assign(body ?? { kind: 'broken' as const, name: nameInBroken(tokens) }, span, { tokens, words });
}

/** Each word of a statement with its role, also past a mistake. */
export const wordsOf = ({ words, tokens }: Statement): ParsedWord[] => words ?? grammar().readTolerantly(tokens).words;

/** Never throws: whatever does not parse is a `broken` statement with one diagnostic. */
export function parse(text: string): SyntaxTree {
  const tree: SyntaxTree = { text, statements: [], comments: [], diagnostics: [] };
  if (text.length > LIMITS.sourceBytes) {
    tree.diagnostics.push({
      severity: 'error',
      code: 'too-large',
      message: `This file is larger than ${mebibytes(LIMITS.sourceBytes)}, the limit for a .wsm file.`,
      hint: 'Move its tables to data files, and load them.',
      span: { start: 0, end: 1 },
    });
    return tree;
  }
  const tokens = tokenize(text);
  tree.comments = tokens.filter(({ kind }) => kind === 'comment');
  for (const statement of splitStatements(
    tokens.filter(({ kind }) => kind !== 'comment'),
    text,
  )) {
    if (tree.diagnostics.length >= LIMITS.errors) break;
    tree.statements.push(parseStatement(statement, text, tree.diagnostics));
  }
  return tree;
}

/** A tree of one statement, if one starts at `start` whatever stands before it, and no other starts before `offset`. */
export function parseStatementAt(text: string, start: number, offset: number): SyntaxTree | undefined {
  const starts = /^(?:ground|let|assume|maximize)[ \t]/gm;
  starts.lastIndex = start;
  if (starts.exec(text)?.index !== start) return undefined;
  const end = starts.exec(text)?.index ?? text.length;
  const tree = offset <= end && parse(' '.repeat(start) + text.slice(start, end));
  return tree && tree.statements.length === 1 && (offset < end || end === text.length) ? { ...tree, text } : undefined;
}
