/** UTF-16 offsets into a `.wsm` text. `end` is exclusive. */
export interface Span {
  start: number;
  end: number;
}

export interface Edit {
  span: Span;
  text: string;
}

export interface Fix {
  title: string;
  edits: Edit[];
}

export interface Advice {
  hint?: string;
  fixes?: Fix[];
  related?: { span: Span; message: string };
}

export interface Diagnostic extends Advice {
  severity: 'error' | 'warning' | 'info';
  code: string;
  message: string;
  span: Span;
  /** A warning that is repeated beside each answer that rests on that data. */
  isAboutData?: boolean;
}

/** A mistake in a user's file or data. Code that knows no source text leaves the span for `blame` to fill. */
export class Fault extends Error {
  constructor(
    readonly code: string,
    message: string,
    /** `column` is the header over a cell that is at fault. */
    readonly details: Advice & { span?: Span; column?: string } = {},
  ) {
    super(message);
  }

  get fullMessage(): string {
    return fullMessage({ message: this.message, hint: this.details.hint });
  }

  toDiagnostic(fallback: Span): Diagnostic {
    const { start, end } = this.details.span ?? fallback;
    const { column: _, ...advice } = this.details;
    return { ...advice, severity: 'error', code: this.code, message: this.message, span: { start, end } };
  }
}

/** Runs `work`, and places at `span` any fault that has no place yet. */
export function blame<T>(span: Span, work: () => T): T {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof Fault) || error.details.span) throw error;
    throw new Fault(error.code, error.message, { ...error.details, span });
  }
}

/** Runs `work`, and turns a fault into a diagnostic, once however often it is met. */
export function attempt<T>(diagnostics: Diagnostic[], span: Span, work: () => T): T | undefined {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof Fault)) throw error;
    addOnce(diagnostics, error.toDiagnostic(span));
    return undefined;
  }
}

/** Runs `work`, or gives undefined on a fault that something else reports or that does not matter here. */
export function unlessFault<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch (error) {
    if (error instanceof Fault) return undefined;
    throw error;
  }
}

export const spanOf = (first: Span, last: Span = first): Span => ({ start: first.start, end: last.end });

export const touches = (span: Span, offset: number): boolean => span.start <= offset && offset <= span.end;

/** A text that is read at several values would say the same thing at each. */
export function addOnce(diagnostics: Diagnostic[], added: Diagnostic): void {
  if (!diagnostics.some(({ span, message }) => span.start === added.span.start && message === added.message))
    diagnostics.push(added);
}

export const hasErrors = (diagnostics: readonly { severity: string }[]): boolean =>
  diagnostics.some(({ severity }) => severity === 'error');

export const fullMessage = ({ message, hint }: { message: string; hint?: string }): string =>
  hint ? `${message} ${hint}` : message;

export const replaceWith = (span: Span, text: string): Fix => ({
  title: `Change to ${text}`,
  edits: [{ span: spanOf(span), text }],
});

export const insertAt = (offset: number, text: string): Edit => ({ span: { start: offset, end: offset }, text });

export const wrapWith = (title: string, span: Span, before: string, after: string): Fix => ({
  title,
  edits: [insertAt(span.start, before), insertAt(span.end, after)],
});

/** The same error, with one more sentence in its hint if it is a fault. */
export function withFurtherHint(error: unknown, hint: string | undefined): unknown {
  if (error instanceof Fault && hint) error.details.hint = [error.details.hint, hint].filter(Boolean).join(' ');
  return error;
}
