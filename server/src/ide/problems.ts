import { contentKey } from '../base/cache';
import { type Span, spanOf } from '../base/diagnostic';
import type { Analysis } from '../model/analyze';
import { isProblem } from '../syntax/tree';
import { excerptOf } from '../syntax/words';
import { occurrencesOf } from './roles';

export interface ProblemPlace {
  index: number;
  name: string | undefined;
  /** Its own statement, without the layout. */
  words: string;
  title: string;
  span: Span;
}

/** Every problem, also one with a mistake. */
export function problemPlaces({ tree }: Analysis): ProblemPlace[] {
  return tree.statements.filter(isProblem).map((statement, index) => ({
    index,
    name: statement.name?.text,
    words: statement.tokens.map(({ image }) => image).join(' '),
    title: statement.name?.text ?? excerptOf(tree.text, statement),
    span: spanOf(statement),
  }));
}

/** Changes when the problem, any assumption, or a definition that one of them uses, changes in more than layout. */
export function fingerprint(analysis: Analysis, { span }: ProblemPlace): string {
  const { statements } = analysis.tree;
  // An assumption about another function counts too: if it is refuted, nothing runs.
  const assumptions = statements.filter(({ kind }) => kind === 'assume');
  const needed = new Set([span, ...assumptions].map(({ start }) => start));
  for (const statement of [...statements].reverse()) {
    if (!needed.has(statement.start)) continue;
    for (const { definition } of occurrencesOf(analysis, [statement]))
      if (definition) needed.add(definition.statement.start);
  }
  const words = statements
    .filter(({ start }) => needed.has(start))
    // A problem's name changes no answer.
    .map(({ kind, name, tokens }) => (kind === 'problem' && name ? tokens.toSpliced(1, 2) : tokens))
    .flatMap((tokens) =>
      tokens.map(({ kind, image }) => (kind === 'row' && !image.includes('"') ? image.replace(/ *\| */g, '|') : image)),
    );
  return contentKey(words.join('\n'));
}
