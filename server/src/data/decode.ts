import { isUtf8 } from 'node:buffer';
import { Fault } from '../base/diagnostic';
import { quoted } from '../base/wording';

export interface Decoded {
  text: string;
  encoding: string;
  hasByteOrderMark: boolean;
}

const MARKS: [number[], string][] = [
  [[0xff, 0xfe, 0, 0], 'UTF-32'],
  [[0, 0, 0xfe, 0xff], 'UTF-32'],
  [[0xef, 0xbb, 0xbf], 'UTF-8'],
  [[0xff, 0xfe], 'UTF-16LE'],
  [[0xfe, 0xff], 'UTF-16BE'],
];

function unmarkedUtf16(bytes: Uint8Array): string | undefined {
  const zeros = [0, 0];
  const sample = bytes.subarray(0, 2000);
  sample.forEach((byte, at) => {
    if (byte === 0) zeros[at % 2]++;
  });
  if (Math.max(...zeros) < sample.length / 8 || Math.min(...zeros) >= Math.max(...zeros) / 8) return undefined;
  return zeros[1] > zeros[0] ? 'UTF-16LE' : 'UTF-16BE';
}

/** Bytes that are not UTF-8 are taken as Windows-1252 only where that gives plausible Western text. */
function legacyEncoding(bytes: Uint8Array, name: string): string {
  const raw = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length).toString('latin1');
  const isMixed = /\xc3[\x80-\xbf]|\xe2\x80[\x80-\xbf]/.test(raw);
  const isForeign = /[\x81\x8d\x8f\x90\x9d]|[\xc0-\xff]{4}|[a-z][\x82-\x84\x86-\x89][a-z]/.test(raw);
  if (!isMixed && !isForeign) return 'Windows-1252';
  const problem = isMixed ? 'mixes UTF-8 with another encoding' : 'is not UTF-8, and its encoding cannot be told';
  throw new Fault('unknown-encoding', `${name} ${problem}.`, {
    hint: 'Save it as UTF-8, or name the encoding in load, as in encoding: "windows-1250".',
  });
}

function decodeAs(bytes: Uint8Array, encoding: string, name: string): string {
  let decoder: InstanceType<typeof TextDecoder>;
  try {
    decoder = new TextDecoder(encoding, { fatal: true });
  } catch {
    const hint = 'Use a name such as "utf-8", "utf-16", "windows-1252" or "shift_jis", or save the file as UTF-8.';
    throw new Fault('unknown-encoding', `The encoding ${quoted(encoding)} cannot be read.`, { hint });
  }
  try {
    // Unless it streams, Node's decoder takes Windows-1252 for Latin-1 and loses € and the curly quotes.
    return decoder.encoding === 'utf-8'
      ? decoder.decode(bytes)
      : decoder.decode(bytes, { stream: true }) + decoder.decode();
  } catch {
    throw new Fault('unknown-encoding', `${name} is not valid ${encoding}.`, { hint: 'Save it again as UTF-8.' });
  }
}

export function decode(bytes: Uint8Array, name: string, named?: string): Decoded {
  const marked = MARKS.find(([mark]) => mark.every((byte, at) => bytes[at] === byte))?.[1];
  const encoding = marked ?? named ?? unmarkedUtf16(bytes) ?? (isUtf8(bytes) ? 'UTF-8' : legacyEncoding(bytes, name));
  // Old DOS tools end a file with Ctrl-Z, and a twice-saved file may have a second mark.
  let text = decodeAs(bytes, encoding, name);
  if (text.startsWith('\ufeff')) text = text.slice(1);
  if (text.endsWith('\x1a')) text = text.slice(0, -1);
  if (text.includes('\0')) {
    throw new Fault('unknown-format', `${name} is not a text file.`, { hint: 'Save the data as CSV.' });
  }
  return { text, encoding, hasByteOrderMark: marked !== undefined };
}

/** Text as bytes, in the form that `like` was found in. Windows-1252 becomes UTF-8. */
export function encodeLike(text: string, like: Decoded): Uint8Array {
  const marked = like.hasByteOrderMark ? `\ufeff${text}` : text;
  if (!like.encoding.startsWith('UTF-16')) return Buffer.from(marked);
  const bytes = Buffer.from(marked, 'utf16le');
  return like.encoding === 'UTF-16BE' ? bytes.swap16() : bytes;
}
