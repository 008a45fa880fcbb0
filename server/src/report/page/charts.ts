import * as Plot from '@observablehq/plot';
import type { ChartData, ChartName } from '../page-data';
import { short } from './numbers';

const [ACCENT, MUTED] = ['var(--accent)', 'var(--dot)'];
const MOST_LABELS = 60;
const SMALL_CHART = { height: 220, marginLeft: 58, marginBottom: 38, marginTop: 24 };

const wholeTicks = (label: string): Plot.ScaleOptions => ({
  label,
  labelArrow: 'none',
  ticks: 6,
  tickFormat: (tick: number) => (Number.isInteger(tick) ? String(tick) : ''),
  tickSize: 0,
});

function spread({ spread: drawn }: ChartData): Plot.PlotOptions {
  const { bins, unit, weightLabel } = drawn as NonNullable<ChartData['spread']>;
  return {
    ...SMALL_CHART,
    x: {
      label: `distance${unit ? ` (${unit})` : ''}`,
      labelArrow: 'none',
      tickFormat: short,
      ticks: 6,
    },
    y: { label: weightLabel, labelArrow: 'none', grid: true, tickFormat: short, ticks: 5 },
    marks: [
      Plot.rectY(bins, {
        x1: 'from',
        x2: 'to',
        y: 'weight',
        fill: ({ isTail }) => (isTail ? MUTED : ACCENT),
        insetLeft: 1,
        title: ({ from, to, weight, isTail }) =>
          `${short(from)} ${isTail ? 'or more' : `to ${short(to)}`}: ${short(weight)}`,
      }),
      Plot.text(
        bins.filter(({ isTail }) => isTail),
        { x: 'to', y: 'weight', text: ({ from }) => `${short(from)}+`, textAnchor: 'end', dy: -8 },
      ),
      Plot.ruleY([0]),
    ],
  };
}

/** A bound holds for its own value alone, so bounds are marks and never a line. */
function sweep({ sweep: drawn }: ChartData): Plot.PlotOptions {
  const { points, name, isOfK, label } = drawn as NonNullable<ChartData['sweep']>;
  const bounded = points.filter(({ bound }) => bound !== null);
  return {
    ...SMALL_CHART,
    height: 260,
    inset: 12,
    x: isOfK
      ? { ...wholeTicks('k, the number of picks allowed'), ticks: Math.min(12, points.length) }
      : {
          label: name,
          labelArrow: 'none',
          tickFormat: short,
          ticks: points.length <= 12 ? points.map(({ at }) => at) : 8,
        },
    y: { label, labelArrow: 'none', grid: true, tickFormat: short, nice: true, ticks: 5 },
    marks: [
      Plot.ruleX(bounded, { x: 'at', y1: 'value', y2: 'bound', stroke: MUTED, strokeDasharray: '2 3' }),
      Plot.dot(
        points.filter(({ value }) => value === null),
        { x: 'at', frameAnchor: 'bottom', dy: -8, symbol: 'times', r: 5, stroke: 'currentColor' },
      ),
      Plot.dot(bounded, { x: 'at', y: 'bound', r: 6, stroke: 'currentColor', strokeWidth: 1.2 }),
      Plot.line(points, { x: 'at', y: ({ value }) => value ?? Number.NaN, stroke: ACCENT, strokeWidth: 2 }),
      Plot.dot(points, {
        x: 'at',
        y: 'value',
        r: 3.5,
        fill: ACCENT,
        title: ({ at, value }) => `${name} = ${at}: ${short(value ?? 0)}`,
      }),
    ],
  };
}

function steps({ steps: drawn }: ChartData): Plot.PlotOptions {
  const { values, bound, boundLabel, ids } = drawn as NonNullable<ChartData['steps']>;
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

function terms({ terms: all = [] }: ChartData): Plot.PlotOptions {
  const whole = all.reduce((sum, { value }) => sum + value, 0);
  const hasShares = whole > 0 && all.every(({ value }) => value >= 0);
  const label = ({ expression, value }: (typeof all)[number]): string =>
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

const trials = ({ trialValues = [] }: ChartData): Plot.PlotOptions => ({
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

const schedule = ({ schedule: points = [] }: ChartData): Plot.PlotOptions => ({
  ...SMALL_CHART,
  x: wholeTicks('step'),
  y: { label: 'γ', labelArrow: 'none', domain: [0, 1], grid: true, ticks: 5 },
  marks: [Plot.line(points, { stroke: ACCENT, strokeWidth: 2 })],
});

const CHARTS: Record<ChartName, (data: ChartData) => Plot.PlotOptions> = {
  spread,
  sweep,
  steps,
  terms,
  trials,
  schedule,
};

export function drawChart(name: ChartName, data: ChartData, width: number, description: string): Element {
  const chart = Plot.plot({ ...CHARTS[name](data), width, ariaLabel: description });
  // The page's policy allows only its own stylesheet, which has what these rules would set.
  for (const style of chart.querySelectorAll('style')) style.remove();
  chart.setAttribute('role', 'img');
  return chart;
}
