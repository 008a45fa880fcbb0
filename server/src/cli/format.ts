import { attempt, type Diagnostic } from '../base/diagnostic';
import { encodeLike } from '../data/decode';
import { readSource, writeWhole } from '../data/files';
import { format } from '../syntax/format';
import { parse } from '../syntax/parse';
import { onlyDiagnostics, WHOLE_FILE } from './commands';
import { EXIT, printDiagnostics, write } from './terminal';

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
    const formatted = format(tree);
    if (formatted === text) return true;
    if (!onlyChecks) writeWhole(file, encodeLike(formatted, source));
    write('stdout', `${file}: ${onlyChecks ? 'not formatted' : 'formatted'}\n`);
    return !onlyChecks;
  });
  printDiagnostics({ file, text, result: onlyDiagnostics(diagnostics) });
  return isFormatted === true;
}

export function formatFiles(files: string[], { check = false }: { check?: boolean }): number {
  const outcomes = files.map((file) => formatFile(file, check));
  return outcomes.every(Boolean) ? EXIT.success : EXIT.failure;
}
