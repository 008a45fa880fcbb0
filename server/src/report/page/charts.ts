import * as Plot from '@observablehq/plot';
import type { ChartData, ChartName } from '../page-data';

const [ACCENT, MUTED, PAPER] = ['var(--accent)', 'var(--dot)', 'var(--paper)'];
const MOST_LABELS = 60;
const SMALL_CHART = { height: 220, marginLeft: 58, marginBottom: 38, marginTop: 24 };

const short = (value: number): string =>
  value.toLocaleString('en-US', {
    maximumSignificantDigits: 6,
    notation: Math.abs(value) >= 1e5 ? 'compact' : 'standard',
  });

const wholeTicks = (label: string): Plot.ScaleOptions => ({
  label,
  labelArrow: 'none',
  ticks: 6,
  tickFormat: (tick: number) => (Number.isInteger(tick) ? String(tick) : ''),
  tickSize: 0,
});

/** The longitude at which a map starts: after the widest gap, so that a region across 180° stays in one piece. */
function seamOf(longitudes: number[]): number {
  const sorted = longitudes.sort((a, b) => a - b);
  const gapBefore = (at: number): number => sorted[at] - (at > 0 ? sorted[at - 1] : sorted[sorted.length - 1] - 360);
  const widest = sorted.reduce((best, _, at) => (gapBefore(at) > gapBefore(best) ? at : best), 0);
  // The whole world keeps its usual seam.
  return sorted[gapBefore(widest) > 90 ? widest : 0];
}

function picture({ picture: drawn, ids }: ChartData, width: number): Plot.PlotOptions {
  const { others, picks: placed, axes, kind } = drawn as NonNullable<ChartData['picture']>;
  const sample = Array.from({ length: others.length / 2 }, (_, at) => [others[2 * at], others[2 * at + 1]]);
  const seam =
    kind === 'globe' ? seamOf([...sample, ...placed].map(([longitude]) => longitude)) : Number.NEGATIVE_INFINITY;
  const [all, picks] = [sample, placed].map((points) => points.map(([x, y]) => [x < seam ? x + 360 : x, y]));
  const extent = (axis: number): [number, number] => {
    const values = [...all, ...picks].map((point) => point[axis]);
    return [values.reduce((a, b) => Math.min(a, b)), values.reduce((a, b) => Math.max(a, b))];
  };
  const [[west, east], [south, north]] = [extent(0), extent(1)];
  // On a map, a degree of longitude is shorter than one of latitude.
  const stretch = kind === 'globe' ? 1 / Math.max(0.2, Math.cos(((south + north) * Math.PI) / 360)) : 1;
  const trueShape = (stretch * (north - south)) / (east - west);
  const shape = kind === 'globe' || (trueShape > 0.3 && trueShape < 3) ? trueShape : 0.6;
  const isLabelled = picks.length <= MOST_LABELS;
  return {
    height: Math.max(260, Math.min(520, (width - 90) * (shape || 0.6) + 70)),
    marginLeft: 58,
    marginBottom: 38,
    marginTop: 26,
    inset: 14,
    grid: true,
    x: {
      label: axes[0],
      labelArrow: 'none',
      tickFormat: (x: number) => short(kind === 'globe' && x > 180 ? x - 360 : x),
      ticks:
        kind === 'globe' && east - west > 90
          ? [-180, -120, -60, 0, 60, 120, 180, 240, 300, 360].filter((x) => x >= west && x <= east)
          : 6,
    },
    y: { label: axes[1], labelArrow: 'none', tickFormat: short, ticks: 6 },
    marks: [
      Plot.dot(all, { r: all.length > 500 ? 1.5 : 3, fill: MUTED, fillOpacity: 0.7, ariaHidden: 'true' }),
      Plot.dot(picks, {
        r: isLabelled ? 9 : 4,
        fill: ACCENT,
        stroke: PAPER,
        title: (_, at) => `${at + 1}. ${ids[at]}`,
      }),
      isLabelled
        ? Plot.text(picks, {
            text: (_, at) => String(at + 1),
            fill: PAPER,
            fontWeight: 700,
            fontSize: 10,
            pointerEvents: 'none',
          })
        : null,
    ],
  };
}

function steps({ values, bound, boundLabel, ids }: ChartData): Plot.PlotOptions {
  const points = values.flatMap((value, step) => (value === null ? [] : [[step, value]]));
  const [[, first], [, last]] = [points[0], points[points.length - 1]];
  // A bound far from the values would flatten the line that matters.
  const bounds = bound !== null && Math.abs(bound - last) <= Math.abs(last - first) ? [bound] : [];
  return {
    ...SMALL_CHART,
    x: wholeTicks('picks'),
    y: { label: 'value', labelArrow: 'none', grid: true, tickFormat: short, nice: true, ticks: 5 },
    marks: [
      Plot.ruleY(bounds, { stroke: 'currentColor', strokeDasharray: '4 3' }),
      Plot.text(bounds, {
        y: (level) => level,
        text: () => boundLabel,
        frameAnchor: 'left',
        dx: 4,
        dy: (bound ?? 0) > first ? 9 : -9,
      }),
      Plot.line(points, { stroke: ACCENT, strokeWidth: 2 }),
      points.length <= MOST_LABELS
        ? Plot.dot(
            points.filter(([step]) => step > 0),
            {
              fill: ACCENT,
              r: 3,
              title: ([step, value]) => `${step}. ${ids[step - 1]}: ${short(value)}`,
            },
          )
        : null,
    ],
  };
}

function terms({ terms: all }: ChartData): Plot.PlotOptions {
  const whole = all.reduce((sum, { value }) => sum + value, 0);
  const hasShares = whole > 0 && all.every(({ value }) => value >= 0);
  const label = ({ expression, value }: ChartData['terms'][number]): string =>
    `${short(value)}${hasShares ? ` (${((100 * value) / whole).toFixed(1)}%)` : ''}   ${expression}`;
  const row = (_: unknown, at: number): number => at;
  return {
    height: 46 * all.length + 10,
    margin: 4,
    x: { axis: null },
    y: { axis: null, type: 'band', padding: 0 },
    marks: [
      Plot.barX(all, {
        x: 'value',
        y: row,
        fill: ({ value }) => (value < 0 ? MUTED : ACCENT),
        insetTop: 22,
        insetBottom: 8,
      }),
      Plot.text(all, { y: row, text: label, frameAnchor: 'left', dy: -11 }),
    ],
  };
}

const trials = ({ trialValues }: ChartData): Plot.PlotOptions => ({
  ...SMALL_CHART,
  x: { label: 'value', labelArrow: 'none', tickFormat: short, ticks: 5 },
  y: { ...wholeTicks('trials'), grid: true },
  marks: [
    Plot.rectY(
      trialValues,
      Plot.binX<Plot.RectYOptions>({ y: 'count' }, {
        fill: ACCENT,
        thresholds: 15,
      } as Plot.BinXInputs<Plot.RectYOptions>),
    ),
    Plot.ruleY([0]),
  ],
});

const schedule = ({ schedule: points }: ChartData): Plot.PlotOptions => ({
  ...SMALL_CHART,
  x: wholeTicks('step'),
  y: { label: 'γ', labelArrow: 'none', domain: [0, 1], grid: true, ticks: 5 },
  marks: [Plot.line(points, { stroke: ACCENT, strokeWidth: 2 })],
});

const CHARTS: Record<ChartName, (data: ChartData, width: number) => Plot.PlotOptions> = {
  picture,
  steps,
  terms,
  trials,
  schedule,
};

export function drawChart(name: ChartName, data: ChartData, width: number, description: string): Element {
  const chart = Plot.plot({ ...CHARTS[name](data, width), width, ariaLabel: description });
  // The page's policy allows only its own stylesheet, which has what these rules would set.
  for (const style of chart.querySelectorAll('style')) style.remove();
  chart.setAttribute('role', 'img');
  return chart;
}
