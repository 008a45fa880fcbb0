import type { Diagnostic, Span } from '../base/diagnostic';
import type { Lines } from '../base/lines';
import { displayWidth, printable } from '../base/wording';

const LONGEST_SOURCE_LINE = 160;

function excerpt(span: Span, lines: Lines, mark: string, note = ''): string[] {
  const { line, column } = lines.place(span.start);
  const whole = lines.lineText(line);
  const from = whole.length > LONGEST_SOURCE_LINE ? Math.max(0, column - 1 - LONGEST_SOURCE_LINE / 2) : 0;
  const text = printable(whole.slice(from, from + LONGEST_SOURCE_LINE).replaceAll('\t', ' '));
  const start = column - 1 - from;
  const underline = mark.repeat(Math.max(1, displayWidth(text.slice(start, start + span.end - span.start))));
  return [
    `${String(line).padStart(5)} | ${text}`,
    `      | ${' '.repeat(displayWidth(text.slice(0, start)))}${underline}${note && ` ${note}`}`,
  ];
}

/** A diagnostic with its source line, the place underlined, and its hint. */
export function diagnosticText(
  { severity, code, message, hint, span, related }: Diagnostic,
  file: string,
  lines: Lines,
): string {
  const { line, column } = lines.place(span.start);
  const isAboutFile = span.end === 0;
  return [
    `${printable(file)}${isAboutFile ? '' : `:${line}:${column}`}: ${severity}: ${printable(message)} [${code}]`,
    ...(isAboutFile ? [] : excerpt(span, lines, '^')),
    ...(related ? excerpt(related.span, lines, '-', related.message) : []),
    ...(hint ? [`      = ${printable(hint)}`] : []),
  ].join('\n');
}
