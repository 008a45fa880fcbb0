import type { Span } from '../base/diagnostic';
import type { Token } from './lexer';

/** What the grammar takes a word for. A `value` is a name, whatever it turns out to stand for. */
export type WordRole =
  'definition' | 'value' | 'callee' | 'column' | 'id' | 'argument' | 'option' | 'property' | 'problem' | 'size';

/** In the brackets of `local_ratio`, these are the sizes of the two sets, and hide other names. */
export const SIZE_NAMES = ['a', 'b'];

/** What a word stands in. It holds what the parser has read of it, which at a cursor is what lies before. */
export type Construct = { outer?: Construct } & (
  | { kind: 'definition'; isGround: boolean }
  /** The name after `assume`, and the properties after it. */
  | { kind: 'subject' | 'claims' }
  /** In the brackets of `local_ratio`. */
  | { kind: 'ratio' }
  | { kind: 'problem'; objective?: Span }
  | { kind: 'option'; name: string }
  /** The name after `set`. */
  | { kind: 'target' }
  | { kind: 'constraint' }
  /** `first` is the first token of an argument's value. */
  | { kind: 'call'; callee: string; args: { name?: string; first: Token }[] }
  | { kind: 'group' }
  /** After the sign of a comparison. */
  | { kind: 'comparison'; left: Span }
  /** After the `.` or `[` of a table. */
  | { kind: 'columns'; table: Span }
  | { kind: 'set'; ids: string[] }
);

export type ConstructOf<Kind extends Construct['kind']> = Construct & { kind: Kind };

export interface ParsedWord {
  token: Token;
  role: WordRole;
  /** The innermost construct. */
  within?: Construct;
  /** It is the first token of the value of a definition, an option or an argument, or of a comparison's right side. */
  startsValue: boolean;
}

/** The constructs of one kind among `within` and those around it, the innermost first. */
export function enclosing<Kind extends Construct['kind']>(
  within: Construct | undefined,
  kind: Kind,
): ConstructOf<Kind>[] {
  const found: ConstructOf<Kind>[] = [];
  for (let at = within; at; at = at.outer) if (at.kind === kind) found.push(at as ConstructOf<Kind>);
  return found;
}
