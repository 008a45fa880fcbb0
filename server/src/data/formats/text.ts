import { Fault } from '../../base/diagnostic';
import { decode } from '../encodings/decode';
import { readJson } from '../json/json';
import { readJsonDocument } from '../json/json-documents';
import type { Sheet } from '../table';
import { readDelimited } from '../text/delimited';
import type { DataFile, Format } from './format';

/** Data copied from a chat or a README may still be in its Markdown fence. Lines keep their numbers. */
function withoutFence(text: string): string {
  const opener = /^```\w*(?=[\r\n])/.exec(text)?.[0];
  return opener && text.trimEnd().endsWith('```') ? text.trimEnd().slice(opener.length, -3) : text;
}

function readText({ bytes, name, options }: DataFile): Sheet {
  const { text: whole, encoding } = decode(bytes, name, options.encoding);
  const text = withoutFence(whole);
  const head = text.slice(0, 1000);
  if (/^\s*<(\?xml|!doctype|html)/i.test(head)) {
    throw new Fault('unknown-format', `${name} is an HTML or XML page, not a table.`, {
      hint: 'Export the data as CSV.',
    });
  }
  const isJson = /\.(json|jsonl|ndjson|geojson)(\.gz)?$/i.test(name) || /^\s*(\[\s*)?\{\s*"/.test(head);
  const sheet = isJson
    ? (readJsonDocument(text, name, options) ?? readJson(text, name, options))
    : readDelimited(text, name, options);
  return { ...sheet, reading: [`${encoding} text`, ...sheet.reading] };
}

/** Delimited text and JSON, which are told apart once decoded. Text has no mark, so any file may be it. */
export const text: Format = { recognises: () => true, read: readText };
