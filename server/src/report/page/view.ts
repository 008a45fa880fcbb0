/** The map's geometry. Places are on a sheet, where y grows upward; a view puts the sheet on the screen. */

export interface Box {
  west: number;
  east: number;
  south: number;
  north: number;
}

const RADIANS = Math.PI / 180;
/** It keeps a pick clear of the buttons. */
const PADDING = 46;
const OUTLYING_SHARE = 0.01;

/** Mercator's, in degrees at the equator. It keeps shapes at every zoom. */
export const sheetY = (latitude: number): number =>
  Math.asinh(Math.tan(Math.max(-88, Math.min(88, latitude)) * RADIANS)) / RADIANS;

/** How long a unit of the sheet is at this height. */
export const kilometresAt = (y: number): number => 111.195 / Math.cosh(y * RADIANS);

export const wrapped = (longitude: number, seam: number): number =>
  longitude - 360 * Math.floor((longitude - seam) / 360);

/** The longitude at which a map starts: in the widest gap, so that a region across 180° stays in one piece. */
export function seamOf(longitudes: Float64Array): number {
  const sorted = longitudes.map((longitude) => wrapped(longitude, -180)).sort();
  const gapBefore = (at: number): number => sorted[at] - (at > 0 ? sorted[at - 1] : sorted[sorted.length - 1] - 360);
  const widest = sorted.reduce((best, _, at) => (gapBefore(at) > gapBefore(best) ? at : best), 0);
  // The whole world keeps its usual seam.
  return gapBefore(widest) > 60 ? sorted[widest] - gapBefore(widest) / 2 : -180;
}

/** The box of all the points, and the one to start with: it has every pick, but not a few points that lie far out. */
export function boxesOf(layers: Float64Array[], picks: Float64Array): { all: Box; home: Box } {
  const [across, up] = [0, 1].map((axis) => {
    const values = Float64Array.from(
      [...layers, picks].flatMap((xy) => [...xy.filter((_, at) => at % 2 === axis)]),
    ).sort();
    const cut = Math.floor(OUTLYING_SHARE * values.length);
    let [low, high] = [values[cut], values[values.length - 1 - cut]];
    for (let at = axis; at < picks.length; at += 2) [low, high] = [Math.min(low, picks[at]), Math.max(high, picks[at])];
    const margin = 0.15 * (high - low);
    const near = margin > 0 ? values.filter((value) => value >= low - margin && value <= high + margin) : values;
    return { all: [values[0], values[values.length - 1]], home: [near[0], near[near.length - 1]] };
  });
  const box = (name: 'all' | 'home'): Box => ({
    west: across[name][0],
    east: across[name][1],
    south: up[name][0],
    north: up[name][1],
  });
  return { all: box('all'), home: box('home') };
}

export class View {
  width = 1;
  height = 1;
  /** The place in the middle. */
  x = 0;
  y = 0;
  /** Pixels to a unit. */
  scaleX = 1;
  scaleY = 1;
  private fitted = 1;

  constructor(private readonly isStretched: boolean) {}

  screenX = (x: number): number => this.width / 2 + (x - this.x) * this.scaleX;
  screenY = (y: number): number => this.height / 2 - (y - this.y) * this.scaleY;

  get box(): Box {
    const [across, up] = [this.width / 2 / this.scaleX, this.height / 2 / this.scaleY];
    return { west: this.x - across, east: this.x + across, south: this.y - up, north: this.y + up };
  }

  fit({ west, east, south, north }: Box): void {
    const scales = [(this.width - 2 * PADDING) / (east - west), (this.height - 2 * PADDING) / (north - south)];
    const [scaleX, scaleY] = (this.isStretched ? scales : scales.map(() => Math.min(...scales))).map((scale) =>
      scale > 0 && scale < Infinity ? scale : 100,
    );
    Object.assign(this, { x: (west + east) / 2, y: (south + north) / 2, scaleX, scaleY, fitted: scaleX });
  }

  /** Moves the sheet by so many pixels. */
  pan(right: number, down: number): void {
    this.x -= right / this.scaleX;
    this.y += down / this.scaleY;
  }

  /** The place under the given pixel stays there. */
  zoom(wanted: number, left = this.width / 2, top = this.height / 2): void {
    // However near the start is, the whole earth can be brought into view.
    const least = Math.min(this.fitted / 8, 1);
    const factor = Math.max(least, Math.min(this.fitted * 1e5, this.scaleX * wanted)) / this.scaleX;
    this.pan(this.width / 2 - left, this.height / 2 - top);
    this.scaleX *= factor;
    this.scaleY *= factor;
    this.pan(left - this.width / 2, top - this.height / 2);
  }
}
