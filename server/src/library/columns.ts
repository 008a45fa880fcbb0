import { Fault, replaceWith, type Span, withFurtherHint } from '../base/diagnostic';
import { misspelt } from '../base/slips';
import { listed, nearMiss, quoted } from '../base/wording';
import { asColumn } from '../syntax/words';

/** NumPy's "# " is no part of the first column's name, though a file may be written as if it were. */
const loosely = (name: string): string =>
  name
    .trim()
    .replace(/^#\s*(?=\S)/, '')
    .toLowerCase();

/** The position of a column. Where no header matches exactly, one that differs in case or outer spaces does. */
export function findColumn(
  { names, sheetHint }: { names: string[]; sheetHint?: string },
  wanted: string,
  span: Span,
  write = asColumn,
): number {
  const matching = (isSame: (name: string) => boolean): number[] =>
    names.flatMap((name, position) => (isSame(name) ? [position] : []));
  const exact = matching((name) => name === wanted);
  const found = exact.length > 0 ? exact : matching((name) => loosely(name) === loosely(wanted));
  if (found.length === 1) return found[0];
  if (found.length > 1) {
    throw new Fault(
      'ambiguous-column',
      `The headers of columns ${listed(found.map((position) => String(position + 1)))} are alike: each could be ${quoted(wanted)}.`,
      {
        span,
        hint: 'Rename one, or write header: "skip" in load to call the columns c1, c2, …. Before a join, cut one away with t[…].',
      },
    );
  }
  const [meant, alike] = [misspelt(wanted, names), nearMiss(wanted, names)];
  const known = names.length > 0 ? `The columns are ${listed(names.map(quoted))}.` : 'These items have no columns.';
  const advice = meant
    ? { hint: `Did you mean ${quoted(meant)}?`, fixes: [replaceWith(span, write(meant))] }
    : { hint: alike ? `The nearest is ${quoted(alike)}.` : known };
  const fault = new Fault('unknown-column', `There is no column ${quoted(wanted)}.`, { span, ...advice });
  throw withFurtherHint(fault, sheetHint);
}
