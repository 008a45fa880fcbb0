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

const withoutPrefix = (tag: string): string => tag.slice(tag.indexOf(':') + 1);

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
  parser.parse(xml.replace(/^\ufeff/, ''));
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
