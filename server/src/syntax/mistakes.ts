import type { IRecognitionException } from 'chevrotain';
import { type Advice, type Diagnostic, replaceWith, type Span, spanOf } from '../base/diagnostic';
import { misspelt } from '../base/slips';
import { quoted } from '../base/wording';
import { endsValue, isCloser, isKeyword, isOpener, STATEMENT_KEYWORDS, type Token } from './lexer';
import { isProblem } from './tree';
import { asString } from './words';

const STATEMENTS_HINT = 'A statement starts with ground, let, assume, maximize or minimize.';
const LOOKALIKES: Record<string, string> = {
  '−': '-',
  '–': '-',
  '—': '-',
  '×': '*',
  '·': '*',
  '÷': '/',
  '…': '..',
  '≤': '<=',
  '≥': '>=',
  '≠': '!=',
};
const RESPELT: Record<string, string> = {
  '&': 'and',
  '&&': 'and',
  '||': 'or',
  '|': 'or',
  AND: 'and',
  OR: 'or',
  '=<': '<=',
  '=>': '>=',
  '<>': '!=',
  '===': '==',
};
const FOREIGN_QUOTE = /^['`‘’‚“”„«»]/;
const FOREIGN_WITH = /^(?:subject +to\b|such +that\b|s\.t\.|where\b)/i;

const mistake = (span: Span, message: string, advice: Advice = {}): Diagnostic => ({
  severity: 'error',
  code: 'syntax',
  message,
  span: spanOf(span),
  ...advice,
});

function strayCharacter(token: Token, text: string): Diagnostic {
  if (FOREIGN_QUOTE.test(token.image)) {
    const [written, inside] = /^.([^\r\n'`‘’“”«»"]*)['`‘’“”«»"]/.exec(text.slice(token.start, token.start + 500)) ?? [];
    const span = written ? { start: token.start, end: token.start + written.length } : token;
    const kind = /['`]/.test(token.image) ? 'single' : 'typographic';
    return mistake(span, `Text cannot start with the ${kind} quote ${token.image}.`, {
      hint: `Use straight double quotes: ${asString(inside ?? '…')}.`,
      fixes: inside === undefined ? [] : [replaceWith(span, asString(inside))],
    });
  }
  const meant = LOOKALIKES[token.image];
  const advice = meant ? { hint: `Type ${meant} instead.`, fixes: [replaceWith(token, meant)] } : {};
  const hint = token.image === ';' ? 'Statements need nothing at their end.' : undefined;
  return mistake(token, `The character ${quoted(token.image)} has no meaning here.`, { hint, ...advice });
}

/** An operator as another language writes it. */
function foreignOperator(tokens: Token[], at: number, text: string): Diagnostic | undefined {
  const [found, previous] = [tokens[at], tokens[at - 1]];
  const isSecondHalf = previous?.end === found.start && /^[=<]+$/.test(previous.image);
  const { start } = isSecondHalf ? previous : found;
  if (!previous || (!isSecondHalf && (!endsValue(previous) || found.startsLine))) return undefined;
  const written = /^(?:[=<>]+|&+|\|+|AND\b|OR\b)/.exec(text.slice(start, start + 4))?.[0] ?? '';
  const isColumnTest = written === '=' && tokens[at - 2]?.kind === '.';
  const meant = isColumnTest ? '==' : RESPELT[written];
  if (!meant) return undefined;
  const span = { start, end: start + written.length };
  return mistake(span, `${quoted(written)} has no meaning here.`, {
    hint: `${isColumnTest ? 'To compare, write' : 'Write'} ${meant}.`,
    fixes: [replaceWith(span, meant)],
  });
}

/** Where `with` starts at this token as a textbook or another language writes it. */
export function foreignWith({ start }: Token, text: string): Span | undefined {
  const written = FOREIGN_WITH.exec(text.slice(start, start + 20))?.[0];
  return written ? { start, end: start + written.length } : undefined;
}

/** Whether the tokens end in a problem's `with` list, outside brackets, in an entry that is no option. */
function endsInConstraint(tokens: Token[]): boolean {
  let depth = 0;
  let isConstraint = false;
  for (const token of tokens) {
    depth += Number(isOpener(token)) - Number(isCloser(token));
    if (depth === 0 && ['with', ',', '='].includes(token.kind)) isConstraint = token.kind !== '=';
  }
  return depth === 0 && isConstraint;
}

/** A mistake that only a problem can have. */
function problemMistake(tokens: Token[], at: number, text: string): Diagnostic | undefined {
  const [found, before] = [tokens[at], tokens.slice(0, at)];
  if (!isProblem({ tokens }) || !endsValue(tokens[at - 1])) return undefined;
  const phrase = foreignWith(found, text);
  if (phrase && !before.some(({ kind }) => kind === 'with')) {
    return mistake(phrase, `${quoted(text.slice(phrase.start, phrase.end))} has no meaning here.`, {
      hint: 'Options and constraints follow the word with.',
      fixes: [replaceWith(phrase, 'with')],
    });
  }
  if (found.kind !== '=' || !endsInConstraint(before)) return undefined;
  return mistake(found, 'A single "=" sets an option.', {
    hint: 'In a constraint, write == for exactly, <= for at most, or >= for at least.',
    fixes: ['==', '<=', '>='].map((sign) => replaceWith(found, sign)),
  });
}

/** The keyword that a name at the start of a statement was meant to be. */
export function meantKeyword({ image }: Token): string | undefined {
  const short = /^(min|max)(?:imum)?$/i.exec(image)?.[1];
  return short ? `${short.toLowerCase()}imize` : misspelt(image, STATEMENT_KEYWORDS);
}

function notAStatement(token: Token, next?: Token): Diagnostic {
  // A word that is a keyword only where it starts a statement, or is short for one, may well be meant as a name.
  const mayBeName = token.image === 'minimize' || (next?.kind === '=' && /^m(?:in|ax)/i.test(token.image));
  const meant = mayBeName ? undefined : meantKeyword(token);
  const message = `A statement cannot start with ${quoted(token.image)}.`;
  if (meant) return mistake(token, message, { hint: `Did you mean ${meant}?`, fixes: [replaceWith(token, meant)] });
  if (next?.kind === '=') return mistake(token, message, { hint: `To name a value, write let ${token.image} = …` });
  return mistake(token, message, { hint: STATEMENTS_HINT });
}

function hintFor(found: Token, previous: Token, next: Token | undefined, expected: string): string | undefined {
  if (previous.kind === 'number' && found.kind === 'name' && previous.end === found.start) {
    return `If ${previous.image}${found.image} is an id or a column, put it in double quotes; to multiply, write *.`;
  }
  if (found.kind === '=' && expected === '")"') return `A named argument takes a colon: ${previous.image}: …`;
  if (found.kind === ':' && expected === '"="') return `An option takes an equals sign: ${previous.image} = …`;
  if (found.kind === 'and' && !expected) return 'Commas separate the entries of a list.';
  if (found.kind === '*' && previous.kind === '*') return 'A power is written with ^.';

  if (isKeyword(found.image) && !endsValue(previous)) {
    return `${found.image} is a reserved word. As an id or a column, write "${found.image}".`;
  }
  if (!expected && next?.kind === '=') return 'Options follow the word with, and commas separate them.';
  if (endsValue(previous) && endsValue(found)) return 'Is a comma or an operator missing before it?';
  return undefined;
}

/** Words a parser error for a person. One at the end of a statement attaches to its last token. */
export function describeMistake(error: IRecognitionException, tokens: Token[], text: string): Diagnostic {
  const expected = error.message;
  const at = tokens.indexOf(error.token as Token);
  if (at < 0) {
    const last = tokens[tokens.length - 1];
    return mistake(last, `Expected ${expected} after ${quoted(last.image)}.`);
  }
  const [previous, found, next] = [tokens[at - 1], tokens[at], tokens[at + 1]];
  const foreign = foreignOperator(tokens, at, text) ?? (previous && problemMistake(tokens, at, text));
  if (foreign) return foreign;
  if (found.kind === 'unknown') return strayCharacter(found, text);
  if (found.kind === 'openString') {
    return mistake(found, 'This text has no closing quote.', { hint: 'End it with a straight " on the same line.' });
  }
  if (!previous) return notAStatement(found, next);
  const hint = hintFor(found, previous, next, expected);
  const shown = found.kind === 'string' ? found.image : quoted(found.image);
  if (expected) return mistake(found, `Expected ${expected}, but found ${shown}.`, { hint });
  return mistake(found, `Unexpected ${shown}.`, { hint: hint ?? (found.startsLine ? STATEMENTS_HINT : undefined) });
}
