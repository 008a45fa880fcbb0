import { isUtf8 } from 'node:buffer';
import { Fault } from '../../base/diagnostic';
import { quoted } from '../../base/wording';
import { bufferOf } from '../bytes';
import { type Decoder, decodeAll, decoderFor } from './decoders';
import { legacyEncoding } from './legacy-encoding';

export interface Decoded {
  text: string;
  encoding: string;
  bytes: Uint8Array;
  /** What stood around the text: byte-order marks, and Ctrl-Z. */
  before: string;
  after: string;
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

function decodeAs(bytes: Uint8Array, encoding: string, name: string): string {
  let decoder: Decoder;
  try {
    decoder = decoderFor(encoding);
  } catch {
    const hint = 'Use a name such as "utf-8", "utf-16", "windows-1252" or "shift_jis", or save the file as UTF-8.';
    throw new Fault('unknown-encoding', `The encoding ${quoted(encoding)} cannot be read.`, { hint });
  }
  try {
    return encoding === 'UTF-8' && isUtf8(bytes) ? bufferOf(bytes).toString() : decodeAll(decoder, bytes);
  } catch {
    throw new Fault('unknown-encoding', `${name} is not valid ${encoding}.`, { hint: 'Save it again as UTF-8.' });
  }
}

export function decode(bytes: Uint8Array, name: string, named?: string): Decoded {
  const marked = MARKS.find(([mark]) => mark.every((byte, at) => bytes[at] === byte))?.[1];
  const encoding = marked ?? named ?? unmarkedUtf16(bytes) ?? (isUtf8(bytes) ? 'UTF-8' : legacyEncoding(bytes, name));
  const whole = decodeAs(bytes, encoding, name);
  // A twice-saved file may have a second mark.
  const before = /^\ufeff*/.exec(whole)?.[0] ?? '';
  // Old DOS tools end a file with Ctrl-Z, which Node's Shift_JIS decoder takes for another control character.
  const after = whole.endsWith('\x1a') || (bytes.at(-1) === 0x1a && whole.endsWith('\x1c')) ? '\x1a' : '';
  const text = whole.slice(before.length, whole.length - after.length);
  if (text.includes('\0')) {
    throw new Fault('unknown-format', `${name} is not a text file.`, { hint: 'Save the data as CSV.' });
  }
  return { text, encoding, bytes, before, after };
}
