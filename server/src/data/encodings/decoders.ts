import { bufferOf } from '../bytes';

/** Node's own decoders lack the characters that CP949 and HKSCS add, which browsers read under these names. */
const EXTENDED: Record<string, string | undefined> = { 'euc-kr': 'cp949', big5: 'big5hkscs' };

/** Takes bytes in as many parts as they come. `end` gives what was left over. */
export interface Decoder {
  write(bytes: Uint8Array): string;
  end(): string;
}

/** For an encoding that browsers know, or else it throws. So does the decoder, on bytes that are not valid in it. */
export function decoderFor(encoding: string): Decoder {
  const own = new TextDecoder(encoding, { fatal: true, ignoreBOM: true });
  const extended = EXTENDED[own.encoding];
  // Unless it streams, Node's decoder takes Windows-1252 for Latin-1 and loses € and the curly quotes.
  if (!extended) return { write: (bytes) => own.decode(bytes, { stream: true }), end: () => own.decode() };
  const decoder = (require('iconv-lite') as typeof import('iconv-lite')).getDecoder(extended);
  const valid = (text = ''): string => {
    if (text.includes('\ufffd')) throw new TypeError(`The bytes are not valid ${encoding}.`);
    return text;
  };
  return { write: (bytes) => valid(decoder.write(bufferOf(bytes))), end: () => valid(decoder.end()) };
}

export const decodeAll = (decoder: Decoder, bytes: Uint8Array): string => decoder.write(bytes) + decoder.end();
