import { onlyDiagnostics, WHOLE_FILE } from '../api/request';
import { attempt, type Diagnostic } from '../base/diagnostic';
import { printable } from '../base/wording';
import type { Decoded } from '../data/encodings/decode';
import { encodeLike } from '../data/encodings/encode';
import { readSource, writeWhole } from '../data/files';
import { format } from '../syntax/format';
import { parse } from '../syntax/parse';
import type { SyntaxTree } from '../syntax/tree';
import { EXIT, printDiagnostics, write } from './terminal';

/** A letter that Windows-1252 lacks. */
const STAND_IN = '\u02b0';

/** Windows-1252 is a guess, and its no-break space may be the end of another encoding's letter: it is not trimmed. */
function formatSource({ text, encoding }: Decoded, tree: SyntaxTree): string {
  if (encoding !== 'Windows-1252' || !text.includes('\xa0')) return format(tree);
  const masked = text.replace(/\xa0/g, (space, at: number) => (/^\s*$/.test(text[at - 1] ?? '') ? space : STAND_IN));
  return format(parse(masked)).replaceAll(STAND_IN, '\xa0');
}

/** Tells whether the file is as it should be, or now is. One with a syntax error is left alone. */
function formatFile(file: string, onlyChecks: boolean): boolean {
  const diagnostics: Diagnostic[] = [];
  let text = '';
  const isFormatted = attempt(diagnostics, WHOLE_FILE, () => {
    const source = readSource(file);
    const tree = parse(source.text);
    text = source.text;
    diagnostics.push(...tree.diagnostics);
    if (diagnostics.length > 0) return false;
    const formatted = formatSource(source, tree);
    if (formatted === text) return true;
    if (!onlyChecks) writeWhole(file, encodeLike(formatted, source));
    write('stdout', `${printable(file)}: ${onlyChecks ? 'not formatted' : 'formatted'}\n`);
    return !onlyChecks;
  });
  printDiagnostics({ file, text, result: onlyDiagnostics(diagnostics) });
  return isFormatted === true;
}

export function formatFiles(files: string[], { check = false }: { check?: boolean }): number {
  const outcomes = files.map((file) => formatFile(file, check));
  return outcomes.every(Boolean) ? EXIT.success : EXIT.failure;
}
