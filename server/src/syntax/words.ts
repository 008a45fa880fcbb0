import type { Span } from '../base/diagnostic';
import { shortened } from '../base/wording';
import { isKeyword, isName, type Token } from './lexer';
import type { Word } from './tree';

export const unquote = (written: string): string => written.slice(1, -1).replaceAll('""', '"');

export const asString = (text: string): string => `"${text.replaceAll('"', '""')}"`;

/** A column name as it is written in a file: quoted only where it must be. */
export const asColumn = (name: string): string => (isName(name) && !isKeyword(name) ? name : asString(name));

export const asId = (id: string): string => (/^\d+$/.test(id) ? id : asColumn(id));

/** A piece of source on one line, without its comments. */
export function excerptOf(text: string, { start, end }: Span, longest?: number): string {
  const written = text.slice(start, Math.min(end, start + 1000));
  if (!written.includes('#')) return shortened(written, longest);
  return shortened(
    written.replace(/("[^"\r\n]*")|#.*/g, (_, quoted = '') => quoted),
    longest,
  );
}

export function wordOf(token: Token): Word {
  const { start, end, kind, image } = token;
  return { start, end, text: (kind === 'string' ? unquote(image) : image).normalize() };
}
