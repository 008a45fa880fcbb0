import { contentKey } from '../../base/cache';
import type { Fix } from '../../base/diagnostic';
import { Fault, replaceWith } from '../../base/diagnostic';
import { plural } from '../../base/wording';
import type { ReadOptions, Sheet } from '../../data/table';
import { asString } from '../../syntax/words';
import { type Argument, reject } from '../call';
import { findColumn } from '../columns';
import { defineBuiltin } from '../define';
import { tableOf } from './outside-rows';

function separatorOf(argument: Argument<string>): string {
  const separator = argument.value === '\\t' || argument.value === 'tab' ? '\t' : argument.value;
  if (separator.length !== 1 || separator === '"')
    reject(argument, 'bad-argument', 'A separator is one character, other than a quote.', 'For a tab, write "tab".');
  return separator;
}

export const load = defineBuiltin({
  name: 'load',
  returns: 'table',
  summary: 'A table from a CSV, TSV, Excel, Parquet, JSON, JSON Lines, GeoJSON or .npy file, or from text inside .gz.',
  parameters: [
    { name: 'file', type: 'text', doc: 'A path, relative to the .wsm file.' },
    {
      name: 'id',
      type: 'text',
      named: true,
      optional: true,
      doc: "The column of ids. Without it, ids are the rows' numbers, from 1.",
    },
    {
      name: 'separator',
      type: 'text',
      named: true,
      optional: true,
      doc: 'One character, or "tab". By default it is detected.',
    },
    {
      name: 'decimal',
      type: 'text',
      named: true,
      optional: true,
      choices: ['.', ','],
      doc: 'The decimal mark. By default it is detected for each column.',
    },
    {
      name: 'encoding',
      type: 'text',
      named: true,
      optional: true,
      doc: 'Such as "windows-1250". By default it is detected.',
    },
    {
      name: 'header',
      type: 'text',
      named: true,
      optional: true,
      choices: ['none', 'first', 'skip'],
      doc: '"none": every row is data, in columns c1, c2, …. "first": the first row is the header. "skip": ignore the header, and use c1, c2, ….',
    },
    {
      name: 'sheet',
      type: 'text',
      named: true,
      optional: true,
      doc: "A workbook's sheet, by name. By default, the first with data.",
    },
    {
      name: 'range',
      type: 'text',
      named: true,
      optional: true,
      doc: 'Part of a sheet, such as "B4:F60", or the name of a workbook\'s table or range. Its first row is the header.',
    },
  ],
  make({ file, id, separator, decimal, encoding, header, sheet, range }, call) {
    const { source, loads } = call.environment;
    const options: ReadOptions = {
      separator: separator && separatorOf(separator),
      decimal: decimal?.value,
      encoding: encoding?.value,
      header: header?.value,
      sheet: sheet?.value || undefined,
      range: range?.value || undefined,
    };
    const request = { path: file.value, options };
    const outline = source.outline(request);
    loads.push({ request, outline, span: file.span });
    if (outline && 'fault' in outline) {
      const { code, message, hint, meant } = outline.fault;
      if (meant)
        throw new Fault(code, message, {
          span: file.span,
          hint: `Did you mean ${meant}?`,
          fixes: [replaceWith(file.span, asString(meant))],
        });
      reject((code === 'bad-range' && range) || file, code, message, hint);
    }
    const readingOnly = (part: string | undefined): Fix[] =>
      part ? [call.fixArgument(range ?? { name: 'range', isDefault: true, span: file.span }, asString(part))] : [];
    if (outline?.doubts?.mainTable) {
      call.warnAtOnce({
        code: 'cells-around-table',
        message: `This sheet has a table in ${outline.doubts.mainTable}, and other cells around it, which are read as its rows and columns.`,
        hint: 'To read the table alone, give its range:.',
        span: file.span,
        fixes: readingOnly(outline.doubts.mainTable),
      });
    }
    if (outline?.totalsRow) {
      const message = `${outline.totalsRow} looks like a row of totals, but it is read as data.`;
      call.warnAtOnce({
        code: 'totals-row',
        message,
        hint: outline.doubts?.totalledTable
          ? 'To leave it out, name its table with range:.'
          : 'If it is one, remove it from the file.',
        span: file.span,
        fixes: readingOnly(outline.doubts?.totalledTable),
      });
    }
    if (outline?.doubts?.hiddenRows) {
      call.warnAtOnce({
        code: 'hidden-rows',
        message: `${plural(outline.doubts.hiddenRows, 'row of this sheet is', 'rows of this sheet are')} hidden, by a filter or by hand. Hidden rows are read like the others.`,
        hint: 'To leave rows out, use filter(…), or delete them. If they belong, show them again.',
        span: file.span,
      });
    }
    const { columns: names, sheetHint } = outline ?? {};
    const idPosition = names && id ? findColumn({ names, sheetHint }, id.value, id.span, asString) : undefined;
    if (outline?.doubts?.joinedLines) {
      call.warnAtOnce({
        code: 'joined-lines',
        message: `A quoted cell joins ${outline.doubts.joinedLines} into one row, though they look like rows of their own.`,
        hint: 'If the quotes are text, put each such cell in quotes, and write its own quote as "".',
        span: file.span,
      });
    }
    if (id && idPosition === 1 && outline?.doubts?.hasGuessedRowNames) {
      call.warnAtOnce({
        code: 'guessed-row-names',
        message:
          "The header is one cell short, so each row's first cell is taken for R's row name, and its second is the id.",
        hint: 'Add the missing name to the header. For the row names as ids, write id: "".',
        span: id.span,
      });
    }
    const rows = contentKey(outline?.file, outline?.stamp, ...Object.values(options));
    const read = (): Sheet => source.sheet(request);
    const outside = { key: rows, names, count: outline?.rowCount, idPosition, index: outline?.index, sheet: read };
    return {
      ...tableOf(outside, call.origin.span, (compute) => call.defer(compute, rows)),
      reading: outline?.reading,
      sheetHint,
      numbered: id ? undefined : { rows, argumentsEnd: call.argumentsEnd },
    };
  },
});
