import { type Cache, contentKey } from '../base/cache';
import { addOnce, blame, type Diagnostic, type Fix, type Span, unlessFault } from '../base/diagnostic';
import { type Lazy, lazy } from '../base/lazy';
import type { DataSource, LoadRequest, Outline } from '../data/source';

/** A doubt about the data. It bears on each problem that uses the statement in which `site` lies. */
export interface DataWarning {
  site: Span;
  find: Lazy<Diagnostic | undefined>;
  /** An id. The warning does not bear on a problem that excludes it. */
  unlessExcluded?: string;
}

/** What a look at the data found. It is kept from one version of a text to the next, so it holds no place. */
export interface WarningText {
  message: string;
  hint?: string;
  /** What a fix would write, such as a column's name. */
  suggestion?: string;
}

export interface WarningCheck extends Pick<DataWarning, 'unlessExcluded'> {
  code: string;
  /** Tells apart two checks of one call that have the same code. */
  part?: string;
  span: Span;
  find(): WarningText | undefined;
  fixes?(suggestion: string | undefined): Fix[];
}

/** What evaluating a file reads from and adds to. */
export interface Environment {
  source: DataSource;
  cache: Cache;
  diagnostics: Diagnostic[];
  /** Checks that need the data, in the order of the text. */
  validations: { span: Span; run: Lazy<unknown> }[];
  warnings: DataWarning[];
  loads: { request: LoadRequest; span: Span; outline: Outline | undefined }[];
}

/** Puts off a computation on data. It is kept by content, run when the file is checked, and its faults go to `span`. */
export function deferred<T>(environment: Environment, key: string, span: Span, compute: () => T): Lazy<T> {
  environment.cache.keep(key);
  const run = lazy(() => blame(span, () => environment.cache.get(key, compute)));
  environment.validations.push({ span, run });
  return run;
}

/** A warning that needs no data, so the editor shows it without waiting. It is repeated beside the answers that use `site`. */
export function warnAtOnce(environment: Environment, site: Span, warning: Omit<Diagnostic, 'severity'>): void {
  const diagnostic: Diagnostic = { ...warning, severity: 'warning', isAboutData: true };
  addOnce(environment.diagnostics, diagnostic);
  environment.warnings.push({ site, find: () => diagnostic });
}

/** Puts off a look at the data. What it finds is kept by `keys`; its place and its fixes come from today's text. */
export function warn(environment: Environment, keys: string[], site: Span, check: WarningCheck): void {
  const { code, part, span, unlessExcluded } = check;
  const key = contentKey('warning', code, part, ...keys);
  environment.cache.keep(key);
  const find = lazy((): Diagnostic | undefined => {
    // Whatever needs that data reports its faults.
    const text = unlessFault(() => environment.cache.get(key, check.find));
    if (!text) return undefined;
    const { message, hint, suggestion } = text;
    return { severity: 'warning', code, message, hint, span, fixes: check.fixes?.(suggestion), isAboutData: true };
  });
  environment.warnings.push({ site, find, unlessExcluded });
}
