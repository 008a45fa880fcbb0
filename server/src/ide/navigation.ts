import { type Edit, Fault, type Span, spanOf } from '../base/diagnostic';
import { quoted } from '../base/wording';
import { TYPE_WORDS, typeOf } from '../library/values';
import type { Analysis } from '../model/analyze';
import { continuesName, isKeyword, isName } from '../syntax/lexer';
import { enclosing, SIZE_NAMES } from '../syntax/roles';
import { isProblem } from '../syntax/tree';
import { excerptOf } from '../syntax/words';
import { type Occurrence, occurrenceAt, occurrencesOf } from './roles';
import { factsOn, type View } from './view';

export const definitionAt = (analysis: Analysis, offset: number): Span | undefined =>
  occurrenceAt(analysis, offset)?.definition?.name;

/** The definition and every use of the name at `offset`. */
export function referencesAt(analysis: Analysis, offset: number): Occurrence[] {
  const found = occurrenceAt(analysis, offset);
  if (found?.role === 'problem') return [found];
  return found?.definition ? occurrencesOf(analysis).filter(({ definition }) => definition === found.definition) : [];
}

/** Throws where the new name would change what the file means. */
export function rename(analysis: Analysis, offset: number, newName: string): Edit[] {
  const references = referencesAt(analysis, offset);
  const refuse = (message: string): never => {
    throw new Fault('bad-name', message);
  };
  if (references.length === 0) refuse('Only a name that this file defines can be renamed.');
  if (!isName(newName)) refuse(`${quoted(newName)} is not a name: use letters, digits and _, and start with a letter.`);
  if (isKeyword(newName)) refuse(`${newName} is a reserved word.`);
  const namesProblem = references[0].role === 'problem';
  const clashes = ({ name, role }: Occurrence): boolean =>
    name === newName.normalize() &&
    (namesProblem ? role === 'problem' : ['definition', 'builtin', 'unknown'].includes(role));
  if (SIZE_NAMES.includes(newName) && references.some(({ within }) => enclosing(within, 'ratio').length > 0))
    refuse(`In local_ratio(…), ${newName} is the size of a set.`);
  if (references[0].name !== newName && occurrencesOf(analysis).some(clashes))
    refuse(`This file already uses ${newName}.`);
  const startsConstraint = ({ token, statement, within }: Occurrence): boolean => {
    const at = statement.tokens.indexOf(token);
    return (
      within?.kind === 'constraint' && statement.tokens[at - 1].kind === ',' && !continuesName(statement.tokens[at + 1])
    );
  };
  if (newName === 'minimize' && references.some(startsConstraint))
    refuse('After a comma in a with list, minimize would start a new problem.');
  return references.map(({ token }) => ({ span: spanOf(token), text: newName }));
}

export interface OutlineEntry {
  name: string;
  detail: string;
  kind: 'ground' | 'function' | 'value' | 'assumption' | 'problem';
  span: Span;
  nameSpan: Span;
}

export function outline({ tree, scope }: Analysis): OutlineEntry[] {
  return tree.statements.flatMap((statement): OutlineEntry[] => {
    const [keyword] = statement.tokens;
    const places = { span: spanOf(statement), nameSpan: spanOf(statement.name ?? keyword) };
    const written = excerptOf(tree.text, statement);
    if (isProblem(statement))
      return [{ ...places, kind: 'problem', name: statement.name?.text ?? written, detail: 'problem' }];
    if (statement.kind === 'assume') return [{ ...places, kind: 'assumption', name: written, detail: '' }];
    if (!statement.name) return [];
    const value = scope.get(statement.name.text)?.value;
    const kind = keyword.kind === 'ground' ? 'ground' : value?.type === 'function' ? 'function' : 'value';
    return [
      {
        ...places,
        kind,
        name: statement.name.text,
        detail: kind === 'ground' ? 'a ground set' : value ? TYPE_WORDS[typeOf(value)] : '',
      },
    ];
  });
}

/** Each path in a `load` that names a file which is there. */
export const dataLinks = ({ loads }: Analysis): { span: Span; file: string }[] =>
  loads.flatMap(({ span, outline: found }) =>
    found?.file && found.stamp !== 'missing' && !found.file.includes('*') ? [{ span, file: found.file }] : [],
  );

/** The class of each `let` that names a set function. */
export function inlayHints(view: View): { offset: number; label: string }[] {
  const { analysis } = view;
  return analysis.tree.statements.flatMap((statement) => {
    const known =
      statement.kind === 'let' ? factsOn(view, analysis.values.get(statement.value), statement.value) : undefined;
    return known && statement.name ? [{ offset: statement.name.end, label: `: ${known.className}` }] : [];
  });
}
