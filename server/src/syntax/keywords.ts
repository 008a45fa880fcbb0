import type { TokenKind } from './lexer';

/** A keyword as an editor offers it. The ‹marked› parts of its template are for the user to fill in. */
export interface Keyword {
  word: TokenKind;
  template: string;
  purpose: string;
}

export const STARTING_KEYWORDS: Keyword[] = [
  { word: 'ground', template: 'ground ‹items› = load("‹›")', purpose: 'The items to pick from' },
  { word: 'let', template: 'let ‹name› = ‹›', purpose: 'Name a value' },
  { word: 'assume', template: 'assume ‹f› is ‹›', purpose: 'A claim about a set function, which is checked' },
  { word: 'maximize', template: 'maximize ‹› with k = ‹5›', purpose: 'A problem to run: the most of a value' },
  { word: 'minimize', template: 'minimize ‹› with k = ‹5›', purpose: 'A problem to run: the least of a cost' },
];

/** Those inside a statement. The grammar says where each fits. */
export const CONTINUING_KEYWORDS: Keyword[] = [
  { word: 'is', template: 'is ‹›', purpose: 'The properties that it has' },
  { word: 'with', template: 'with k = ‹5›', purpose: 'How many to pick, other options, and constraints' },
];

/** After the left side of a constraint. */
export const CONSTRAINT_SIGNS: Keyword[] = [
  { word: '<=', template: '<= ‹›', purpose: 'At most' },
  { word: '>=', template: '>= ‹›', purpose: 'At least' },
  { word: '==', template: '== ‹›', purpose: 'Exactly' },
];

/** They fit after any value, but make sense only after a comparison. */
export const CONNECTING_KEYWORDS: Keyword[] = [
  { word: 'and', template: 'and ‹›', purpose: 'Both conditions hold' },
  { word: 'or', template: 'or ‹›', purpose: 'At least one condition holds' },
];
