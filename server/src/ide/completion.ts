import type { Span } from '../base/diagnostic';
import { DATA_EXTENSIONS } from '../data/extensions';
import { BUILTINS } from '../library';
import { type Builtin, isRequired, type Parameter, signatureOf } from '../library/builtin';
import { serves, TYPE_WORDS, type TypeName, typeOf, type Value } from '../library/values';
import { evaluateFragment } from '../model/analyze';
import { OPTIONS } from '../model/options';
import { type Cursor, cursorAt } from '../syntax/cursor';
import type { Keyword } from '../syntax/keywords';
import type { Token } from '../syntax/lexer';
import { wordsOf } from '../syntax/parse';
import { enclosing, type ParsedWord, SIZE_NAMES } from '../syntax/roles';
import type { SyntaxTree } from '../syntax/tree';
import { asColumn, asId, asString, wordOf } from '../syntax/words';
import { PROPERTIES } from '../theory/claims';
import { type CallSite, callSiteOf, enclosingCall } from './call-site';
import { SIZE_GISTS } from './gist';
import { builtinDocs, plain } from './markdown';
import type { View } from './view';

export interface Completion {
  label: string;
  kind: 'keyword' | 'builtin' | 'name' | 'column' | 'argument' | 'value' | 'file' | 'folder';
  text: string;
  /** `text` with tab stops, for editors that take them. */
  snippet?: string;
  /** What the typed text is matched against, if not the label. */
  filter?: string;
  detail?: string;
  documentation?: string;
  /** What it replaces. */
  span: Span;
}

type Offer = Omit<Completion, 'span' | 'text'> & Partial<Completion>;

/** The entries of a folder, named as in a `load`. */
export type FolderLister = (written: string) => { name: string; isFolder: boolean }[];

/** A snippet from a text whose ‹marked› parts are its tab stops. */
function withStops(text: string): string {
  let stop = 0;
  return text.replace(/‹(.*?)›/g, (_, placeholder: string) =>
    placeholder ? `\${${++stop}:${placeholder}}` : `$${++stop}`,
  );
}

const keywordOffer = ({ word, template, purpose }: Keyword): Offer => ({
  label: word,
  kind: 'keyword',
  snippet: withStops(template),
  detail: purpose,
});

const isPath = (site: CallSite | undefined): boolean =>
  site?.builtin.name === 'load' && site.parameter?.name === 'file';

/** Such a call is one side of a constraint, and fits nowhere else. */
const givesAmounts = ({ returns }: { returns: string }): boolean => returns === 'amounts';

const PROPERTY_OFFERS = Object.entries(PROPERTIES).map(([label, { takesGamma, meaning }]): Offer => {
  return {
    label,
    kind: 'value',
    snippet: takesGamma ? withStops(`${label}(‹0.5›)`) : undefined,
    documentation: plain(meaning),
  };
});

const SIZE_OFFERS = SIZE_NAMES.map((label): Offer => ({ label, kind: 'name', documentation: SIZE_GISTS[label] }));

function builtinOffer(builtin: Builtin): Offer {
  const stops = builtin.parameters
    ?.filter(isRequired)
    .map(({ name, named, type }) => (named ? `${name}: ‹›` : type === 'text' ? '"‹›"' : '‹›'));
  const snippet = stops && withStops(`${builtin.name}(${stops.join(', ')})`);
  return {
    label: builtin.name,
    kind: 'builtin',
    snippet,
    detail: signatureOf(builtin),
    documentation: builtinDocs(builtin),
  };
}

/** Offers for a place where a word may be quoted: those that are match what is typed with or without the quote. */
function quotable(texts: string[], kind: Offer['kind'], write: (text: string) => string, { word }: Cursor): Offer[] {
  const isInQuotes = word?.image.startsWith('"');
  return texts
    .filter((text) => text !== '' && !/[\r\n]/.test(text))
    .map((text) => ({
      label: text,
      kind,
      text: isInQuotes ? asString(text) : write(text),
      filter: isInQuotes ? asString(text) : text,
    }));
}

class Completer {
  private readonly cursor: Cursor;

  constructor(
    private readonly view: View,
    private readonly offset: number,
    private readonly listFolder: FolderLister,
  ) {
    this.cursor = cursorAt(view.analysis.tree, offset);
  }

  complete(): Completion[] {
    return this.offers().map((offer) => ({ text: offer.label, span: this.cursor.span, ...offer }));
  }

  private offers(): Offer[] {
    const { expected, keywords } = this.cursor;
    // The few options would be lost below all that can start a constraint.
    const roles = expected.toSorted((a, b) => Number(b.role === 'option') - Number(a.role === 'option'));
    return [...roles.flatMap((next) => this.offersAs(next)), ...keywords.map(keywordOffer)];
  }

  private offersAs(next: ParsedWord): Offer[] {
    const { role, within } = next;
    if (within?.kind === 'columns')
      return quotable(this.columnsOf(this.valueAt(within.table)), 'column', asColumn, this.cursor);
    if (within?.kind === 'set') return this.ids(within.ids, enclosing(within, 'problem')[0]?.objective);
    if (this.cursor.word?.kind === 'number') return [];
    if (role === 'property') return PROPERTY_OFFERS;
    if (role === 'option') return this.options();
    // The names of arguments are offered with the values, since the parameter decides between them.
    return role === 'value' ? this.valuesAs(next) : [];
  }

  private valuesAs({ within, startsValue }: ParsedWord): Offer[] {
    if (enclosing(within, 'ratio').length > 0)
      return [...SIZE_OFFERS, ...this.values('number').filter(({ label }) => !SIZE_NAMES.includes(label))];
    if (within?.kind === 'subject') return this.names('function');
    if (within?.kind === 'target')
      return this.names('number').map((offer) => ({ ...offer, text: `${offer.label} = ` }));
    if (within?.kind === 'constraint' && startsValue) return [...this.values('function'), ...this.amounts()];
    if (within?.kind === 'comparison' && startsValue) {
      const left = this.valueAt(within.left);
      const lacksFunction = within.outer?.kind === 'constraint' && left?.type === 'number';
      return [...this.cellsOf(left), ...this.values('operand', true), ...(lacksFunction ? this.amounts() : [])];
    }
    if (within?.kind === 'option')
      return startsValue ? this.valuesFor(OPTIONS.get(within.name)) : this.values('number');
    if (within?.kind === 'definition' && startsValue) return this.values(within.isGround ? 'table' : undefined);
    const site = startsValue && callSiteOf(within);
    if (site) return this.arguments(site);
    if (enclosing(within, 'claims').length > 0) return this.values('number');
    const around = enclosingCall(within)?.parameter?.type;
    const isData = around ? around !== 'function' && around !== 'operand' : enclosing(within, 'definition').length > 0;
    return this.values('operand', isData);
  }

  /** The texts that a column holds. */
  private cellsOf(value: Value | undefined): Offer[] {
    if (value?.type !== 'column') return [];
    const texts = this.view.checked?.hoverFacts?.previews.get(value.table.key)?.texts.get(value.name);
    return quotable(texts ?? [], 'value', asString, this.cursor);
  }

  private options(): Offer[] {
    const { statement, word } = this.cursor;
    const written = (statement ? wordsOf(statement) : [])
      .filter(({ role, token }) => role === 'option' && token !== word && this.isBefore('=', token))
      .map(({ token }) => token.image);
    return [...OPTIONS.values()]
      .filter(({ name, repeats }) => repeats || !written.includes(name))
      .map((option) =>
        option.name === 'set'
          ? { ...this.label(option, ' '), snippet: undefined, text: 'set ' }
          : this.label(option, ' = '),
      );
  }

  private isBefore(sign: string, { end }: Span): boolean {
    return this.view.analysis.tree.text.slice(end).trimStart().startsWith(sign);
  }

  private label({ name, type, doc }: Parameter, sign: string): Offer {
    const isLabelled = this.isBefore(sign.trim(), this.cursor.span);
    const value = type === 'text' ? '"‹›"' : type === 'table' && sign === ' = ' ? '{‹›}' : '‹›';
    const written = isLabelled ? { text: name } : { text: name + sign, snippet: withStops(name + sign + value) };
    return { label: name, kind: 'argument', ...written, detail: TYPE_WORDS[type], documentation: plain(doc) };
  }

  private arguments(site: CallSite): Offer[] {
    const { builtin, parameter, taken, isNamed } = site;
    const isInQuotes = this.cursor.word?.image.startsWith('"');
    if (isPath(site)) return this.files();
    if (builtin.name === 'load' && parameter?.name === 'id' && (isNamed || isInQuotes)) {
      const path = taken.get(builtin.parameters?.find(({ name }) => name === 'file'));
      if (!path) return [];
      const known = this.view.analysis.loads.find(({ span }) => span.start === path.start)?.outline;
      const names =
        known && 'columns' in known
          ? known.columns
          : this.columnsOf(evaluateFragment(this.view.analysis, `load(${path.image})`));
      return quotable(names, 'column', asString, this.cursor);
    }
    if (builtin.name === 'load' && parameter?.name === 'sheet' && isNamed) return this.sheets(site);
    if (isNamed || isInQuotes) return this.valuesFor(parameter);
    const isLabelled = (one: Parameter): boolean => one.named === true || one.default !== undefined;
    // After a leading argument, the first parameter is still to come, by its name.
    const isDisplaced = (one: Parameter): boolean =>
      one === builtin.parameters?.[0] && site.mayHaveLead && this.startsFunction(taken.get(one));
    const labels = (builtin.parameters ?? [])
      .filter((one) => (isLabelled(one) && !taken.has(one)) || isDisplaced(one))
      .map((one) => this.label(one, ': '));
    return parameter && !isLabelled(parameter)
      ? [...this.valuesFor(parameter), ...(isRequired(parameter) && !parameter.repeats ? [] : labels)]
      : labels;
  }

  private startsFunction(first: Token | undefined): boolean {
    const name = first?.image ?? '';
    return (this.view.analysis.scope.get(name)?.value?.type ?? BUILTINS.get(name)?.returns) === 'function';
  }

  private sheets({ builtin, taken }: CallSite): Offer[] {
    const { source, loads } = this.view.analysis;
    const written = taken.get(builtin.parameters?.[0]);
    const path = written && wordOf(written).text;
    const outlines = [
      path && source.outline({ path, options: {} }),
      ...loads.map(({ request, outline }) => request.path === path && outline),
    ];
    const names = outlines.map((outline) => outline && 'columns' in outline && outline.sheetNames).find(Array.isArray);
    return quotable(names ?? [], 'value', asString, this.cursor);
  }

  private valuesFor(parameter: Parameter | undefined): Offer[] {
    if (parameter?.choices) return quotable([...parameter.choices], 'value', asString, this.cursor);
    return parameter ? this.values(parameter.type) : [];
  }

  private values(wanted: TypeName | undefined, takesData = false): Offer[] {
    if (this.cursor.word?.image.startsWith('"')) return [];
    const builtins = [...BUILTINS.values()].filter((builtin) =>
      wanted ? serves(builtin.returns, wanted) : !givesAmounts(builtin),
    );
    return [...this.names(takesData ? undefined : wanted), ...builtins.map(builtinOffer)];
  }

  private amounts(): Offer[] {
    return this.cursor.word?.image.startsWith('"') ? [] : [...BUILTINS.values()].filter(givesAmounts).map(builtinOffer);
  }

  /** The names defined above, the latest first. A table is the way to a column, so it is offered for one. */
  private names(wanted: TypeName | undefined): Offer[] {
    const start = this.cursor.statement?.start ?? 0;
    const fits = (value: Value | undefined): boolean =>
      !value ||
      !wanted ||
      serves(typeOf(value), wanted) ||
      (['column', 'grouping'].includes(wanted) && value.type === 'table');
    return [...this.view.analysis.scope.values()]
      .filter(({ statement, value }) => statement.end <= start && fits(value))
      .reverse()
      .map(({ name, value }) => ({ label: name.text, kind: 'name', detail: value && TYPE_WORDS[typeOf(value)] }));
  }

  private columnsOf(value: Value | undefined): string[] {
    if (value?.type !== 'table') return [];
    return value.names ?? this.view.checked?.hoverFacts?.previews.get(value.key)?.names ?? [];
  }

  private valueAt({ start, end }: Span): Value | undefined {
    return evaluateFragment(this.view.analysis, this.view.analysis.tree.text.slice(start, end));
  }

  /** The ids of the objective's items, or else of the file's one ground set, that a set does not list yet. */
  private ids(listed: string[], objectiveSpan: Span | undefined): Offer[] {
    const objective = objectiveSpan && this.valueAt(objectiveSpan);
    const known = this.view.checked?.hoverFacts?.ids ?? new Map<string, string[]>();
    const [only] = known.size === 1 && this.cursor.statement?.kind !== 'ground' ? known.values() : [];
    const ids = (objective?.type === 'function' && known.get(objective.items?.name ?? '')) || only || [];
    const written = new Set(listed);
    return quotable(
      ids.filter((id) => !written.has(id)),
      'value',
      asId,
      this.cursor,
    );
  }

  private files(): Offer[] {
    const { word, span } = this.cursor;
    const isInQuotes = word?.image.startsWith('"') === true;
    const typed = isInQuotes ? this.view.analysis.tree.text.slice(span.start + 1, this.offset) : '';
    const folder = typed.slice(0, Math.max(typed.lastIndexOf('/'), typed.lastIndexOf('\\')) + 1);
    const inside = { start: span.start + 1 + folder.length, end: word?.kind === 'string' ? span.end - 1 : span.end };
    return this.listFolder(folder)
      .filter(
        ({ name, isFolder }) =>
          !name.startsWith('.') &&
          (isFolder || DATA_EXTENSIONS.includes(name.slice(name.lastIndexOf('.') + 1).toLowerCase())),
      )
      .map(({ name, isFolder }): Offer => {
        const label = isFolder ? `${name}/` : name;
        const offer = { label, kind: isFolder ? 'folder' : 'file' } as const;
        return isInQuotes
          ? { ...offer, text: asString(label).slice(1, -1), span: inside }
          : { ...offer, text: asString(label) };
      });
  }
}

/** What the offers at `offset` are made from: the slow check, the outlines of the data files, or neither. */
export function completionNeeds(tree: SyntaxTree, offset: number): 'check' | 'outlines' | undefined {
  const { within } = cursorAt(tree, offset);
  return within?.kind === 'set' || within?.kind === 'comparison'
    ? 'check'
    : isPath(callSiteOf(within))
      ? undefined
      : 'outlines';
}

/** What fits at `offset`, in the order to show it. */
export const complete = (view: View, offset: number, listFolder: FolderLister): Completion[] =>
  new Completer(view, offset, listFolder).complete();
