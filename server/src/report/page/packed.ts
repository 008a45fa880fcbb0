import type { Packed, PageData } from '../page-data';

export const PAGE: PageData = JSON.parse(document.getElementById('data')?.textContent ?? '{}');

export function unpack(place: Packed): Response {
  const text = atob(PAGE.packed[place]);
  const bytes = new Uint8Array(text.length);
  for (let at = 0; at < bytes.length; at++) bytes[at] = text.charCodeAt(at);
  return new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream('gzip')));
}
