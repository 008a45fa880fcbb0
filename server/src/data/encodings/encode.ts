import { Fault } from '../../base/diagnostic';
import type { Decoded } from './decode';
import { decoderFor } from './decoders';

/** Each character outside ASCII, in order, with the bytes that it was written in. */
function* foreignCharacters({ bytes, encoding }: Decoded): Generator<[string, Uint8Array]> {
  const decoder = decoderFor(encoding);
  for (let start = 0, end = 1; end <= bytes.length; end++) {
    const isAscii = end === start + 1 && bytes[start] < 0x80;
    const character = isAscii ? '' : decoder.write(bytes.subarray(end - 1, end));
    if (character) yield [character, bytes.subarray(start, end)];
    if (character || isAscii) start = end;
  }
}

/** Copies bytes instead of encoding anew, as some characters have two codes and the encoding may be a wrong guess. */
function withOriginalBytes(text: string, like: Decoded): Uint8Array {
  const originals = foreignCharacters(like);
  const parts: Uint8Array[] = [];
  for (const [part] of text.matchAll(/[\0-\x7f]+|./gsu)) {
    if (part < '\x80') {
      parts.push(Buffer.from(part));
      continue;
    }
    let original = originals.next();
    while (!original.done && original.value[0] !== part) original = originals.next();
    if (original.done) {
      throw new Fault('unknown-encoding', `The text cannot be written back as ${like.encoding}.`, {
        hint: 'Save it as UTF-8.',
      });
    }
    parts.push(original.value[1]);
  }
  return Buffer.concat(parts);
}

/** An edit of `like` as bytes in the same form. Outside Unicode, the edit can add only ASCII. */
export function encodeLike(text: string, like: Decoded): Uint8Array {
  const whole = like.before + text + like.after;
  if (like.encoding === 'UTF-8') return Buffer.from(whole);
  if (!like.encoding.startsWith('UTF-16')) return withOriginalBytes(whole, like);
  const bytes = Buffer.from(whole, 'utf16le');
  return like.encoding === 'UTF-16BE' ? bytes.swap16() : bytes;
}
