import type { Span } from '../base/diagnostic';
import { DATA_EXTENSIONS } from '../data/extensions';
import { BUILTINS } from '../library';
import { type Builtin, isRequired, type Parameter, signatureOf } from '../library/builtin';
import { serves, TYPE_WORDS, type TypeName, typeOf, type Value } from '../library/values';
import { evaluateFragment } from '../model/analyze';
import { OPTIONS } from '../model/options';
import { endsValue } from '../syntax/lexer';
import { asColumn, asId, asString } from '../syntax/words';
import { PROPERTIES } from '../theory/claims';
import { type CallSite, type Cursor, callSiteOf, cursorAt, operandStart } from './cursor';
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

const keyword = (label: string, template: string, detail: string): Offer => ({
  label,
  kind: 'keyword',
  snippet: withStops(template),
  detail,
});

const STATEMENTS = [
  keyword('ground', 'ground ‹items› = load("‹›")', 'The items to pick from'),
  keyword('let', 'let ‹name› = ‹›', 'Name a value'),
  keyword('assume', 'assume ‹f› is ‹›', 'A claim about a set function, which is checked'),
  keyword('maximize', 'maximize ‹› with k = ‹5›', 'A problem to run'),
];

const PROPERTY_OFFERS = Object.entries(PROPERTIES).map(([label, { takesGamma, meaning }]): Offer => {
  return {
    label,
    kind: 'value',
    snippet: takesGamma ? withStops(`${label}(‹0.5›)`) : undefined,
    documentation: plain(meaning),
  };
});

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
    const { before, word, open, startsLine } = this.cursor;
    const isInComment = this.view.analysis.tree.comments.some(
      ({ start, end }) => start < this.offset && this.offset <= end,
    );
    if (isInComment || word?.kind === 'row') return [];
    const [previous, bracket] = [before.at(-1), open.at(-1)];
    if (!previous) return STATEMENTS;
    if (previous.kind === '.') return this.columnsBefore(before.length - 1);
    if (endsValue(previous)) return bracket ? [] : [...this.continuations(), ...(startsLine ? STATEMENTS : [])];
    if (bracket?.kind === '[') return this.columnsBefore(bracket.at);
    if (bracket?.kind === '{') return this.ids();
    if (word?.kind === 'number') return [];
    const site = bracket && callSiteOf(this.cursor, bracket);
    if (site && ['(', ',', ':'].includes(previous.kind)) return this.arguments(site);
    return bracket ? this.values(before[0].kind === 'assume' ? 'number' : 'operand') : this.atTopLevel();
  }

  private continuations(): Offer[] {
    const { before } = this.cursor;
    if (before[0].kind === 'assume' && before.length === 2)
      return [keyword('is', 'is ‹›', 'The properties that it has')];
    const needsOptions = before[0].kind === 'maximize' && !before.some(({ kind }) => kind === 'with');
    return needsOptions ? [keyword('with', 'with k = ‹5›', 'How many to pick, and other options')] : [];
  }

  private atTopLevel(): Offer[] {
    const { before, statement } = this.cursor;
    const [first, previous] = [before[0].kind, before[before.length - 1].kind];
    if (first === 'assume') return previous === 'assume' ? this.names('function') : PROPERTY_OFFERS;
    if (previous === 'let' || previous === 'ground') return [];
    if (first !== 'maximize')
      return this.values(previous !== '=' ? 'operand' : first === 'ground' ? 'table' : undefined);
    if (previous === 'with' || previous === ',') {
      const tokens = statement?.tokens ?? [];
      const isSet = (name: string): boolean =>
        tokens.some((token, at) => token !== this.cursor.word && token.image === name && tokens[at + 1]?.kind === '=');
      return [...OPTIONS.values()].filter(({ name }) => !isSet(name)).map((option) => this.label(option, ' = '));
    }
    if (previous === '=') return this.valuesFor(OPTIONS.get(before[before.length - 2].image));
    return this.values(before.some(({ kind }) => kind === 'with') ? 'number' : 'operand');
  }

  private label({ name, type, doc }: Parameter, sign: string): Offer {
    const isLabelled = this.view.analysis.tree.text.slice(this.cursor.span.end).trimStart().startsWith(sign.trim());
    const value = type === 'text' ? '"‹›"' : type === 'table' && sign === ' = ' ? '{‹›}' : '‹›';
    const written = isLabelled ? { text: name } : { text: name + sign, snippet: withStops(name + sign + value) };
    return { label: name, kind: 'argument', ...written, detail: TYPE_WORDS[type], documentation: plain(doc) };
  }

  private arguments({ builtin, parameter, taken, bracket }: CallSite): Offer[] {
    const { before, word } = this.cursor;
    const isAfterLabel = before[before.length - 1].kind === ':';
    const isInQuotes = word?.image.startsWith('"');
    if (builtin.name === 'load' && parameter?.name === 'file') return this.files();
    if (builtin.name === 'load' && parameter?.name === 'id' && (isAfterLabel || isInQuotes)) {
      const path = before[bracket.at + 1];
      const known = this.view.analysis.loads.find(({ span }) => span.start === path.start)?.outline;
      const names =
        known && 'columns' in known
          ? known.columns
          : this.columnsOf(evaluateFragment(this.view.analysis, `load(${path.image})`));
      return quotable(names, 'column', asString, this.cursor);
    }
    if (isAfterLabel || isInQuotes) return this.valuesFor(parameter);
    const isLabelled = (one: Parameter): boolean => one.named === true || one.default !== undefined;
    const labels = (builtin.parameters ?? [])
      .filter((one) => isLabelled(one) && !taken.includes(one))
      .map((one) => this.label(one, ': '));
    return parameter && !isLabelled(parameter)
      ? [...this.valuesFor(parameter), ...(isRequired(parameter) && !parameter.repeats ? [] : labels)]
      : labels;
  }

  private valuesFor(parameter: Parameter | undefined): Offer[] {
    if (parameter?.choices) return quotable([...parameter.choices], 'value', asString, this.cursor);
    return parameter ? this.values(parameter.type) : [];
  }

  private values(wanted: TypeName | undefined): Offer[] {
    if (this.cursor.word?.image.startsWith('"')) return [];
    const builtins = [...BUILTINS.values()].filter(({ returns }) => !wanted || serves(returns, wanted));
    return [...this.names(wanted), ...builtins.map(builtinOffer)];
  }

  /** The names defined above, the latest first. A table is the way to a column, so it is offered for one. */
  private names(wanted: TypeName | undefined): Offer[] {
    const start = this.cursor.before[0].start;
    const fits = (value: Value | undefined): boolean =>
      !value || !wanted || serves(typeOf(value), wanted) || (wanted === 'column' && value.type === 'table');
    return [...this.view.analysis.scope.values()]
      .filter(({ statement, value }) => statement.end <= start && fits(value))
      .reverse()
      .map(({ name, value }) => ({ label: name.text, kind: 'name', detail: value && TYPE_WORDS[typeOf(value)] }));
  }

  private columnsOf(value: Value | undefined): string[] {
    return (value?.type === 'table' && value.names) || [];
  }

  private valueOfText(start: number, end: number): Value | undefined {
    return evaluateFragment(this.view.analysis, this.view.analysis.tree.text.slice(start, end));
  }

  /** The columns of the table that is written before the `.` or `[` at this place. */
  private columnsBefore(mark: number): Offer[] {
    const { before } = this.cursor;
    return quotable(
      this.columnsOf(this.valueOfText(operandStart(before, mark - 1), before[mark].start)),
      'column',
      asColumn,
      this.cursor,
    );
  }

  private ids(): Offer[] {
    const { before, open } = this.cursor;
    const options = before.find(({ kind }) => kind === 'with');
    if (!options) return [];
    const objective = this.valueOfText(before[before[2]?.kind === ':' ? 3 : 1].start, options.start);
    const ids =
      (objective?.type === 'function' && this.view.checked?.hoverFacts?.ids.get(objective.items?.name ?? '')) || [];
    const written = new Set(before.slice(open[open.length - 1].at).map(({ image }) => image));
    return quotable(
      ids.filter((id) => !written.has(asId(id)) && !written.has(asString(id))),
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

/** What fits at `offset`, in the order to show it. */
export const complete = (view: View, offset: number, listFolder: FolderLister): Completion[] =>
  new Completer(view, offset, listFolder).complete();
