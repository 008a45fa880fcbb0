import type { Advice, Diagnostic, Span } from '../base/diagnostic';
import { hasErrors, replaceWith, spanOf, wrapWith } from '../base/diagnostic';
import { LIMITS } from '../base/limits';
import { listed, shortened } from '../base/wording';
import type { Token } from '../syntax/lexer';
import { isCloser, isOpener } from '../syntax/lexer';
import type { Statement, SyntaxTree } from '../syntax/tree';
import { isComparison, isProblem } from '../syntax/tree';
import { OPTIONS } from './options';

/** Habits from spreadsheets and other languages. Each is told by its tokens, and replaces the errors that it causes. */

interface Slip extends Advice {
  message: string;
  span: Span;
  /** The errors that start in here are its doing. */
  reach: Span;
  /** The code of the error that it is, or of the warning that it is where it has caused none. */
  error?: string;
  warning?: string;
}

/** An option or a constraint, or else a whole statement. */
interface Entry {
  tokens: Token[];
  isInList: boolean;
}

const touching = (one?: Token, next?: Token): boolean => one !== undefined && one.end === next?.start;
const optionOf = ({ tokens: [name, sign], isInList }: Entry): string | undefined =>
  isInList && sign?.kind === '=' ? name.image : undefined;

/** The tokens that no bracket holds. */
function outermost(tokens: Token[]): Token[] {
  let depth = 0;
  return tokens.filter((token) => {
    depth += Number(isOpener(token)) - Number(isCloser(token));
    return depth === 0;
  });
}

function entriesOf(statement: Statement): Entry[] {
  const { tokens } = statement;
  const outer = new Set(isProblem(statement) ? outermost(tokens) : []);
  const entries: Entry[] = [{ tokens: [], isInList: false }];
  for (const token of tokens) {
    if (outer.has(token) && token.kind === (entries.length === 1 ? 'with' : ','))
      entries.push({ tokens: [], isInList: true });
    else entries[entries.length - 1].tokens.push(token);
  }
  return entries;
}

function slashComments(tokens: Token[], text: string): Slip[] {
  const slips: Slip[] = [];
  for (let at = 0; at < tokens.length; at++) {
    const token = tokens[at];
    if (token.kind !== '/' || text[token.end] !== '/') continue;
    const span = spanOf(token, tokens[at + 1]);
    while (tokens[at + 1]?.startsLine === false) at++;
    const reach = spanOf(token, tokens[at]);
    slips.push({ error: 'syntax', message: 'A comment starts with #.', span, reach, fixes: [replaceWith(span, '#')] });
  }
  return slips;
}

/** `1,000` and `2,5`, which are two numbers each. */
function commasInNumbers({ tokens }: Statement, text: string): Slip[] {
  const slips: Slip[] = [];
  let braces = 0;
  for (let at = 0; at < tokens.length; at++) {
    const first = tokens[at];
    braces += Number(first.kind === '{') - Number(first.kind === '}');
    if (first.kind !== 'number') continue;
    while (
      tokens[at + 1]?.kind === ',' &&
      tokens[at + 2]?.kind === 'number' &&
      touching(tokens[at], tokens[at + 1]) &&
      touching(tokens[at + 1], tokens[at + 2])
    )
      at += 2;
    if (tokens[at] === first) continue;
    const span = spanOf(first, tokens[at]);
    const written = text.slice(span.start, span.end);
    const isGrouped = /^[1-9]\d{0,2}(,\d{3})+(\.\d+)?$/.test(written);
    const isDecimal = /^\d+,\d+$/.test(written) && !written.endsWith(',000');
    // In a list, such numbers are mostly what they seem.
    if (braces > 0 ? !(isGrouped && written.endsWith(',000')) : !isGrouped && !isDecimal) continue;
    const meant = [
      ...(isGrouped ? [written.replaceAll(',', '')] : []),
      ...(isDecimal ? [written.replace(',', '.')] : []),
    ];
    slips.push({
      warning: isGrouped ? 'comma-in-number' : undefined,
      message: `A comma ends a number, so ${shortened(written)} is not one number.`,
      hint: `Write ${listed(meant, 'or')}.`,
      span,
      reach: { start: span.start + 1, end: span.end },
      fixes: meant.map((number) => replaceWith(span, number)),
    });
  }
  return slips;
}

function andsBetween(entry: Entry): Slip[] {
  const { tokens, isInList } = entry;
  const takesCondition = OPTIONS.get(optionOf(entry) ?? '')?.type === 'column';
  const places = outermost(isInList ? tokens : [])
    .flatMap((token) => (token.kind === 'and' ? tokens.indexOf(token) : []))
    .filter((at) => at > 0 && (!takesCondition || tokens[at + 2]?.kind === '='));
  if (places.length === 0) return [];
  const edits = places.map((at) => ({
    span: { start: tokens[at].startsLine ? tokens[at].start : tokens[at - 1].end, end: tokens[at].end },
    text: ',',
  }));
  return [
    {
      message: 'Options and constraints are parted by commas, and all of them hold.',
      span: spanOf(tokens[places[0]]),
      reach: spanOf(tokens[0], tokens.at(-1)),
      fixes: [{ title: 'Change to a comma', edits }],
    },
  ];
}

function percentages(entry: Entry, { text, statements }: SyntaxTree): Slip[] {
  /** For a name, the text of its definition. */
  const textOf = ({ start, end }: Span): string => {
    const written = text.slice(start, end);
    const definition = statements.find(({ kind, name }) => kind === 'let' && name?.text === written);
    return definition?.kind === 'let' ? text.slice(definition.value.start, definition.value.end) : written;
  };
  const { tokens, isInList } = entry;
  return tokens.flatMap((sign, at): Slip | [] => {
    const number = tokens[at - 1];
    if (sign.image !== '%' || number?.kind !== 'number' || tokens[at + 1]?.kind === 'number') return [];
    const span = spanOf(number, sign);
    const share = String(Number((Number(number.image) / 100).toPrecision(15)));
    const slip = { error: 'syntax', message: 'There is no percent sign.', span, reach: span };
    const fix = replaceWith(span, share);
    const option = optionOf(entry);
    if (option && tokens.length === 4) return { ...slip, hint: `${option} is an amount, and not a share.` };
    const isLimit = isInList && at === tokens.length - 1 && at > 2 && isComparison(tokens[at - 2].kind);
    const limited = isLimit && spanOf(tokens[0], tokens[at - 3]);
    const mentions = (...names: string[]): boolean =>
      limited !== false && names.some((name) => textOf(limited).includes(`${name}(`));
    if (!limited || mentions('share', 'mean')) return { ...slip, hint: `Write ${share}.`, fixes: [fix] };
    // Beside a plain sum, 0.9 would not mean 90% of it.
    const hint = `Compare a share, which share(…) or mean(…) makes, with ${share}.`;
    const wrapped = wrapWith(`Change to mean(…) and ${share}`, limited, 'mean(', ')');
    const isCoverage = /^(coverage|goals_met)\(/.test(textOf(limited));
    return { ...slip, hint, fixes: isCoverage ? [{ ...wrapped, edits: [...wrapped.edits, ...fix.edits] }] : [] };
  });
}

export function explainSlips(tree: SyntaxTree, diagnostics: Diagnostic[]): void {
  const { statements, text } = tree;
  const isBroken = hasErrors(diagnostics);
  const comments = isBroken
    ? slashComments(
        statements.flatMap(({ tokens }) => tokens),
        text,
      )
    : [];
  const others = statements.flatMap((statement) => [
    ...commasInNumbers(statement, text),
    ...(isBroken ? entriesOf(statement) : []).flatMap((entry) => [...percentages(entry, tree), ...andsBetween(entry)]),
  ]);
  const isIn = ({ start, end }: Span, span: Span): boolean => start <= span.start && span.start < end;
  const explained = new Set<Diagnostic>();
  for (const { reach, error, warning, ...slip } of [...comments, ...others].slice(0, LIMITS.errors)) {
    if (comments.some((comment) => comment.reach !== reach && isIn(comment.reach, slip.span))) continue;
    const caused = diagnostics.filter(
      (one) => one.severity === 'error' && !explained.has(one) && isIn(reach, one.span),
    );
    const code = caused[0]?.code ?? error ?? warning;
    if (!code) continue;
    // Where two numbers run, one might not.
    const diagnostic: Diagnostic =
      caused.length > 0 || error
        ? { ...slip, code, severity: 'error' }
        : { ...slip, code, severity: 'warning', fixes: undefined };
    explained.add(diagnostic);
    diagnostics.splice(0, diagnostics.length, ...diagnostics.filter((one) => !caused.includes(one)), diagnostic);
  }
}
