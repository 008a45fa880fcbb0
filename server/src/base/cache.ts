import { createHash } from 'node:crypto';

/** Names a value by what it is made from, in bounded length however deeply keys nest. */
export function contentKey(...parts: (string | number | undefined)[]): string {
  // Each part is led by its length, so that no two lists of parts give one key.
  let key = '';
  for (const part of parts) key += part === undefined ? '?' : `${String(part).length}:${part}`;
  return key.length <= 2000 ? key : createHash('sha256').update(key).digest('base64');
}

/** Results by content key, kept from one version of a text to the next. */
export class Cache {
  private readonly entries = new Map<string, unknown>();
  private readonly wanted = new Set<string>();

  /** Marks a key as still in the text, whether or not its value is asked for. */
  keep(key: string): void {
    this.wanted.add(key);
  }

  get<T>(key: string, compute: () => T): T {
    this.keep(key);
    if (!this.entries.has(key)) this.entries.set(key, compute());
    return this.entries.get(key) as T;
  }

  /** Forgets whatever was not wanted since the last sweep. */
  sweep(): void {
    for (const key of this.entries.keys()) if (!this.wanted.has(key)) this.entries.delete(key);
    this.wanted.clear();
  }
}
