import { type Span, spanOf, touches } from '../base/diagnostic';
import { capitalized, count, formatNumber, listed, plural, shortened } from '../base/wording';
import { BUILTINS } from '../library';
import { OPERATOR_FORMULAS } from '../library/operators';
import { type Items, type TableValue, TYPE_WORDS, typeOf, type Value } from '../library/values';
import { OPTIONS } from '../model/options';
import type { Preview } from '../pipeline/preview';
import { type Expression, isComparison, isProblem } from '../syntax/tree';
import { PROPERTIES, type PropertyName } from '../theory/claims';
import { enclosingCall } from './call-site';
import { gistOf, PROPERTY_GISTS, SIZE_GISTS } from './gist';
import { guaranteeHover, ratioTable } from './guarantee-hover';
import { builtinHeading, code, heading, markdownTable, paragraphs, plain } from './markdown';
import { type Occurrence, occurrencesOf } from './roles';
import { factsOn, type View } from './view';

export interface Hover {
  span: Span;
  markdown: string;
  /** It will say more once the slow check has ended. */
  isPartial: boolean;
}

const MOST_COLUMNS = 24;
const CHECKING = '*Checking the data…*';

const VERDICTS = {
  proven: '**Proven** by the rules.',
  verified: '**Verified:** every case was tried.',
  unrefuted: '**Assumed:** a search found no counterexample, but it is not proven.',
  refuted: '**Refuted** by a counterexample.',
};

const previewTable = ({ header, rows }: Preview): string =>
  markdownTable([header, ...rows].map((texts) => texts.map((text) => plain(shortened(text, 24)))));

function describeTable({ key, items, names: known, idPosition, reading }: TableValue, { checked }: View): string {
  const countOf = (rows?: Items): number | undefined =>
    rows && (rows.count ?? checked?.hoverFacts?.counts.get(rows.key));
  const [rows, before] = [countOf(items), countOf(items.keptFrom)];
  const preview = checked?.hoverFacts?.previews.get(key);
  const names = known ?? preview?.names;
  const size = rows === undefined ? undefined : plural(rows, items.ground ? 'item' : 'row');
  const columns = (names ?? []).map((name, at) => (at < MOST_COLUMNS ? code(shortened(name)) : ''));
  const kept = before === undefined ? '' : ` kept of ${count(before)}`;
  const ids = names && idPosition !== undefined ? `, with ids from ${code(shortened(names[idPosition]))}` : '';
  return paragraphs(
    size && `${size}${kept}${ids}.`,
    preview && preview.rows.length > 0 && previewTable(preview),
    columns.length > 0 && !preview?.isWhole && `Columns: ${listed(columns, 'and', MOST_COLUMNS)}.`,
    reading && `Read as ${plain(reading.join(', '))}.`,
    !checked && CHECKING,
  );
}

/** What is known of a value. A set function's facts are filed under the expression that made it. */
function describe(value: Value, expression: Span, view: View): string {
  if (value.type === 'number') return `= ${formatNumber(value.value, 15)}`;
  if (value.type === 'text') return code(shortened(value.value));
  if (value.type === 'table') return describeTable(value, view);
  if (value.type === 'column' && value.isDerived)
    return `A number for each row${value.table.items.name ? ` of ${code(value.table.items.name)}` : ''}, or none where a cell is missing.`;
  if (value.type === 'column')
    return `The column ${code(shortened(value.name))}${value.table.items.name ? ` of ${code(value.table.items.name)}` : ''}.`;
  if (value.type === 'matrix') return value.items.count ? `A row for each of ${count(value.items.count)} items.` : '';
  const known = factsOn(view, value, expression);
  if (!known) return view.checked ? '' : CHECKING;
  return paragraphs(
    `**${plain(capitalized(known.facts.join(', ') || 'no known facts'))}**`,
    `Why: ${plain(known.rule)}.`,
  );
}

function formulaOf(node: Expression): string | undefined {
  if (node.kind === 'group') return formulaOf(node.inner);
  if (node.kind === 'call') return BUILTINS.get(node.callee.text)?.formula;
  if (node.kind === 'negate') return OPERATOR_FORMULAS.negate;
  return node.kind === 'binary' ? (OPERATOR_FORMULAS as Record<string, string>)[node.operator] : undefined;
}

function conditionOf(node: Expression): string | undefined {
  if (node.kind !== 'binary') return undefined;
  const { operator } = node;
  const where =
    operator === 'and' ? 'both hold' : operator === 'or' ? 'either holds' : isComparison(operator) && 'it holds';
  return where ? `1 where ${where}, and otherwise 0.` : undefined;
}

function nameHover({ name, definition }: Occurrence, view: View): string | undefined {
  const statement = view.analysis.tree.statements.find(({ start }) => start === definition?.statement.start);
  if (!definition?.value || (statement?.kind !== 'let' && statement?.kind !== 'ground')) return undefined;
  const { value } = definition;
  const formula =
    value.type === 'function' || (value.type === 'matrix' && statement.value.kind !== 'binary')
      ? formulaOf(statement.value)
      : undefined;
  const type = statement.kind === 'ground' ? 'a ground set' : TYPE_WORDS[typeOf(value)];
  return paragraphs(
    plain(gistOf(statement.value, value)),
    heading(`${statement.kind} ${name}  # ${type}`),
    formula && code(formula),
    describe(value, statement.value, view),
  );
}

function expressionWhere(view: View, test: (node: Expression) => boolean): [Expression, Value] | undefined {
  for (const entry of view.analysis.values) if (test(entry[0])) return entry;
  return undefined;
}

function builtinHover({ name, token }: Occurrence, view: View): string | undefined {
  const builtin = BUILTINS.get(name);
  const [node, value] =
    expressionWhere(view, ({ kind, start }) => start === token.start && (kind === 'call' || kind === 'name')) ?? [];
  const known = node && value ? describe(value, node, view) : builtin?.facts && plain(builtin.facts);
  return (
    builtin &&
    paragraphs(plain(builtin.summary), builtinHeading(builtin), builtin.formula && code(builtin.formula), known)
  );
}

function problemHover(start: number, view: View): string {
  const problem = view.analysis.problems.find(({ statement }) => statement.start === start);
  const entries = view.checked?.problems.filter(({ index }) => index === problem?.index) ?? [];
  if (entries.length > 0) return guaranteeHover(entries, view.guide);
  return problem && !view.checked ? CHECKING : 'This problem has an error, so nothing is known of it yet.';
}

function wordHover(occurrence: Occurrence, view: View): string | undefined {
  const { role, name, token, statement, within } = occurrence;
  switch (role) {
    case 'definition':
    case 'use':
      return nameHover(occurrence, view);
    case 'builtin':
      return builtinHover(occurrence, view);
    case 'problem':
      return problemHover(statement.start, view);
    case 'option':
      return name === 'k'
        ? problemHover(statement.start, view)
        : OPTIONS.has(name)
          ? plain(OPTIONS.get(name)?.doc ?? '')
          : undefined;
    case 'argument': {
      const parameter = enclosingCall(within)?.builtin.parameters?.find((one) => one.name === name);
      return parameter && `${code(name)}: ${TYPE_WORDS[parameter.type]}. ${plain(parameter.doc)}`;
    }
    case 'size':
      return SIZE_GISTS[name];
    case 'property': {
      const { verdict, table } = view.checked?.assumptions.find(({ start }) => start === token.start) ?? {};
      return Object.hasOwn(PROPERTIES, name)
        ? paragraphs(
            PROPERTY_GISTS[name as PropertyName],
            plain(PROPERTIES[name as PropertyName].meaning),
            verdict && VERDICTS[verdict],
            table && ratioTable(table),
          )
        : undefined;
    }
    default: {
      const [node, value] =
        expressionWhere(view, (one) => one.kind === 'column' && one.column.start === token.start) ?? [];
      return node && value && describe(value, node, view);
    }
  }
}

export function hoverAt(view: View, offset: number): Hover | undefined {
  const statement = view.analysis.tree.statements.find((one) => touches(one, offset));
  const token = statement?.tokens.find(({ start, end }) => start <= offset && offset < end);
  if (!statement || !token) return undefined;
  const at = (markdown: string | undefined): Hover | undefined =>
    markdown ? { span: spanOf(token), markdown, isPartial: markdown.includes(CHECKING) } : undefined;
  if (isProblem(statement) && token === statement.tokens[0]) return at(problemHover(statement.start, view));
  const occurrence = occurrencesOf(view.analysis, [statement]).find((one) => one.token === token);
  if (occurrence) return at(wordHover(occurrence, view));
  const [node, value] =
    expressionWhere(
      view,
      (one) =>
        (one.kind === 'binary' ? one.operatorSpan : one.kind === 'negate' ? one : undefined)?.start === token.start,
    ) ?? [];
  if (!node || !value) return undefined;
  const formula = value.type === 'function' && code(formulaOf(node) as string);
  return at(
    paragraphs(
      plain(gistOf(node, value)),
      formula && `${capitalized(TYPE_WORDS[typeOf(value)])}: ${formula}`,
      conditionOf(node) ?? describe(value, node, view),
    ),
  );
}
