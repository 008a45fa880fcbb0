import type { Box, View } from './view';

/** Above this many in view, dots are written straight into pixels, which is many times quicker than shapes. */
const MOST_SHAPES = 4000;

export interface Style {
  colour: string;
  shape: 'disc' | 'square' | 'cross';
  isFaint?: boolean;
}

function dotsIn({ west, east, south, north }: Box, xy: Float64Array): Int32Array {
  const seen = new Int32Array(xy.length / 2);
  let count = 0;
  for (let at = 0; at < xy.length; at += 2)
    if (xy[at] >= west && xy[at] <= east && xy[at + 1] >= south && xy[at + 1] <= north) seen[count++] = at >> 1;
  return seen.subarray(0, count);
}

export class DotPainter {
  private readonly sheet = document
    .createElement('canvas')
    .getContext('2d', { willReadFrequently: true }) as CanvasRenderingContext2D;
  private readonly pixelValues = new Map<string, number>();
  private image = new ImageData(1, 1);

  /** `styleAt` has each dot's place in `styles`. Returns how many dots are out of view. */
  paint(context: CanvasRenderingContext2D, view: View, xy: Float64Array, styles: Style[], styleAt: Uint8Array): number {
    const seen = dotsIn(view.box, xy);
    if (seen.length > MOST_SHAPES) this.paintPixels(context, view, xy, seen, styles, styleAt);
    else {
      const radius = seen.length > 1500 ? 1.7 : seen.length > 400 ? 2.5 : 3.5;
      for (const dot of seen) {
        const { colour, shape, isFaint } = styles[styleAt[dot]];
        const [x, y] = [view.screenX(xy[2 * dot]), view.screenY(xy[2 * dot + 1])];
        context.globalAlpha = isFaint ? 0.2 : 1;
        context.fillStyle = colour;
        context.beginPath();
        if (shape === 'disc') context.arc(x, y, radius, 0, 2 * Math.PI);
        else if (shape === 'square') context.rect(x - radius, y - radius, 2 * radius, 2 * radius);
        else {
          context.rect(x - radius - 1, y - 0.6, 2 * radius + 2, 1.2);
          context.rect(x - 0.6, y - radius - 1, 1.2, 2 * radius + 2);
        }
        context.fill();
      }
      context.globalAlpha = 1;
    }
    return xy.length / 2 - seen.length;
  }

  private pixelOf({ colour, isFaint }: Style): number {
    if (!this.pixelValues.has(colour)) {
      this.sheet.fillStyle = colour;
      this.sheet.fillRect(0, 0, 1, 1);
      this.pixelValues.set(colour, new Uint32Array(this.sheet.getImageData(0, 0, 1, 1).data.buffer)[0]);
    }
    return (this.pixelValues.get(colour) as number) & (isFaint ? 0x33ffffff : 0xffffffff);
  }

  private paintPixels(
    context: CanvasRenderingContext2D,
    view: View,
    xy: Float64Array,
    seen: Int32Array,
    styles: Style[],
    styleAt: Uint8Array,
  ): void {
    const { width, height } = context.canvas;
    if (this.image.width !== width || this.image.height !== height) {
      this.image = new ImageData(width, height);
      Object.assign(this.sheet.canvas, { width, height });
    }
    const pixels = new Int32Array(this.image.data.buffer).fill(0);
    const values = Int32Array.from(styles, (style) => this.pixelOf(style));
    const ratio = width / view.width;
    const side = Math.round(ratio * (seen.length > 20_000 ? 2 : 3));
    const { west, north } = view.box;
    const [across, down, shift] = [ratio * view.scaleX, ratio * view.scaleY, 0.5 - side / 2];
    for (let at = 0; at < seen.length; at++) {
      const dot = seen[at];
      const left = ((xy[2 * dot] - west) * across + shift) | 0;
      const top = ((north - xy[2 * dot + 1]) * down + shift) | 0;
      if (left < 0 || top < 0 || left + side > width || top + side > height) continue;
      const value = values[styleAt[dot]];
      for (let row = top; row < top + side; row++)
        for (let column = left; column < left + side; column++) pixels[row * width + column] = value;
    }
    this.sheet.putImageData(this.image, 0, 0);
    context.drawImage(this.sheet.canvas, 0, 0, view.width, view.height);
  }
}

/** The dot that is nearest to a pixel and within reach of it, or −1. */
export function dotAt(view: View, xy: Float64Array, left: number, top: number, reach: number): number {
  let [nearest, least] = [-1, reach ** 2];
  for (let at = 0; at < xy.length; at += 2) {
    const gap = (view.screenX(xy[at]) - left) ** 2 + (view.screenY(xy[at + 1]) - top) ** 2;
    if (gap < least) [nearest, least] = [at / 2, gap];
  }
  return nearest;
}
