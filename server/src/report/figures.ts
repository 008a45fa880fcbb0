import { createHash } from 'node:crypto';
import { gzipSync } from 'node:zlib';
import { html, type Markup } from './markup';
import type { ChartData, ChartName, Packed, PageData } from './page-data';

/** Collects what the page's script needs, while the page is written. */
export class Figures {
  readonly data: PageData = { packed: [], charts: [], maps: [], exports: [] };
  private readonly known = new Map<string, Packed>();
  private packedWorld: Packed | undefined;

  constructor(
    private readonly readAsset: (name: string) => string,
    /** There the page can ask why an item is picked or not, and the extension copies and saves. */
    readonly isInEditor = false,
  ) {}

  /** The entries of a sweep have the same points, which are kept once. */
  pack(content: string | NodeJS.ArrayBufferView): Packed {
    const digest = createHash('sha256').update(content).digest('base64');
    const place =
      this.known.get(digest) ?? this.data.packed.push(gzipSync(content, { level: 3 }).toString('base64')) - 1;
    this.known.set(digest, place);
    return place;
  }

  world(): Packed {
    this.packedWorld ??= this.data.packed.push(this.readAsset('world.txt')) - 1;
    return this.packedWorld;
  }

  chart(name: ChartName, title: string, note: string, data: ChartData): Markup {
    return html`<figure class="${name}"><figcaption><h3>${title}</h3><p>${note}</p></figcaption><div data-chart="${name}" data-at="${this.data.charts.push(data) - 1}"></div></figure>`;
  }
}
