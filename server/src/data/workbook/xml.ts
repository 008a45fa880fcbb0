import { Parser } from 'saxen';
import { countWork } from '../../base/work';
import { damaged } from './archive';

type Attributes = Record<string, string | undefined>;

export interface XmlVisitor {
  /** An attribute's value is as written: `decode` resolves its entities. */
  open?(tag: string, attributes: () => Attributes, decode: (text: string) => string): void;
  /** `text` is what stood since the last tag opened. */
  close?(tag: string, text: string): void;
}

export const isTrue = (attribute: string | undefined): boolean => attribute === '1' || attribute === 'true';

const withoutPrefix = (tag: string): string => tag.slice(tag.indexOf(':') + 1);

/** saxen cuts a reference to a character beyond U+FFFF down to 16 bits. */
const withWideCharacters = (xml: string): string =>
  xml.replace(/&#(x[\da-f]{5,}|\d{5,});/gi, (reference, digits: string) => {
    const code = Number(digits.replace(/^x/i, '0x'));
    return code > 0xffff && code <= 0x10ffff ? String.fromCodePoint(code) : reference;
  });

/** saxen knows no document types, so no entity of a file's own is ever expanded. */
export function visitXml(xml: string, file: string, { open, close }: XmlVisitor): void {
  const parser = new Parser();
  let text = '';
  parser.on('openTag', (tag, attributes, decode) => {
    text = '';
    open?.(withoutPrefix(tag), attributes, decode);
    countWork(100);
  });
  parser.on('text', (more, decode) => {
    text += decode(more);
  });
  parser.on('cdata', (more) => {
    text += more;
  });
  parser.on('closeTag', (tag) => close?.(withoutPrefix(tag), text));
  parser.on('error', () => {
    throw damaged(file);
  });
  parser.parse(withWideCharacters(xml.replace(/^\ufeff/, '')));
}

/** The attributes of each element with this tag, without their prefixes. */
export function elementsOf(xml: string, file: string, wanted: string): Attributes[] {
  const found: Attributes[] = [];
  visitXml(xml, file, {
    open(tag, attributes, decode) {
      if (tag !== wanted) return;
      const entries = Object.entries(attributes()).map(([name, value]) => [withoutPrefix(name), decode(value ?? '')]);
      found.push(Object.fromEntries(entries));
    },
  });
  return found;
}
