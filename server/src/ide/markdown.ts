import { printable } from '../base/wording';
import { type Builtin, signatureOf } from '../library/builtin';
import { TYPE_WORDS } from '../library/values';

/** Text that Markdown shows as it is: no link, image, tag, icon or emphasis. */
export const plain = (text: string): string =>
  printable(text).replace(/[\\`*_[\]<>&|~#!$@]|:(?=\/)|(?<=www)\./gi, '\\$&');

export function code(text: string): string {
  const line = printable(text);
  const fence = '`'.repeat(Math.max(0, ...(line.match(/`+/g) ?? []).map(({ length }) => length)) + 1);
  return line === '' || line.includes('`') ? `${fence} ${line} ${fence}` : fence + line + fence;
}

export const paragraphs = (...parts: (string | false | undefined)[]): string => parts.filter(Boolean).join('\n\n');

export function markdownTable([header, ...rows]: string[][]): string {
  const line = (cells: string[]): string => `| ${cells.join(' | ')} |`;
  // The editor leaves no room between a hover's columns.
  const spaced = (cells: string[]): string => line(cells.map((cell) => `${cell}&emsp;`));
  return [spaced(header), line(header.map(() => ':--')), ...rows.map(spaced)].join('\n');
}

/** A heading in the language's own colours. It is for names and signatures, which hold no backtick. */
export const heading = (text: string): string => `\`\`\`wsm\n${text}\n\`\`\``;

export const builtinDocs = (builtin: Builtin): string =>
  paragraphs(plain(builtin.summary), builtin.formula && code(builtin.formula));

export const builtinHeading = (builtin: Builtin): string =>
  heading(`${signatureOf(builtin)}  # ${TYPE_WORDS[builtin.returns]}`);

/** Undoes the Markdown that this folder writes, for an editor that would show its marks. */
export const withoutMarkdown = (markdown: string): string =>
  markdown.replace(
    /^```wsm\n(.*)\n```$|\\(.)|(`+)(.+?)\3(?!`)|\n(?:\| :-- )+\|$|\*|&emsp;/gm,
    (_, line?: string, escaped?: string, _fence?: string, span?: string) => line ?? escaped ?? span?.trim() ?? '',
  );
