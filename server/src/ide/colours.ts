import type { Span } from '../base/diagnostic';
import type { Analysis } from '../model/analyze';
import { type Occurrence, occurrencesOf, type Role } from './roles';

export const COLOUR_KINDS = [
  'class',
  'function',
  'variable',
  'property',
  'enumMember',
  'parameter',
  'type',
  'namespace',
] as const;
export const COLOUR_MODIFIERS = ['declaration', 'defaultLibrary'] as const;

type ColourKind = (typeof COLOUR_KINDS)[number];

const BY_ROLE: Partial<Record<Role, ColourKind>> = {
  builtin: 'function',
  column: 'property',
  id: 'enumMember',
  argument: 'parameter',
  option: 'parameter',
  size: 'parameter',
  property: 'type',
  problem: 'namespace',
};

function kindOf({ role, definition }: Occurrence): ColourKind | undefined {
  if (!definition) return BY_ROLE[role];
  return definition.statement.kind === 'ground'
    ? 'class'
    : definition.value?.type === 'function'
      ? 'function'
      : 'variable';
}

export function colours(
  analysis: Analysis,
): { span: Span; kind: ColourKind; modifier?: (typeof COLOUR_MODIFIERS)[number] }[] {
  return occurrencesOf(analysis).flatMap((occurrence) => {
    const { role, token } = occurrence;
    const kind = kindOf(occurrence);
    return kind
      ? [
          {
            span: token,
            kind,
            modifier: role === 'definition' ? 'declaration' : role === 'builtin' ? 'defaultLibrary' : undefined,
          },
        ]
      : [];
  });
}
